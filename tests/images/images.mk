# SPDX-License-Identifier: GPL-2.0-only

.PHONY: test-images test-in-tree

test-images: ## Make the calls of Yocto and Buildroot, cross-compiling, and copy into a kernel tree
	@packaging/need-packages $(DEBIAN_HEADERS_PACKAGES) $(UML_PACKAGES) $(PYTEST_PACKAGES) cpp
	@$(RUN_MODULE) machines.kernel um-6.12
	$(PYTEST) -q tests/images --ignore tests/images/test_in_tree.py

test-in-tree: ## Build a kernel with the driver in its tree, boot it, and run KUnit there
	@packaging/need-packages $(UML_PACKAGES) $(PYTEST_PACKAGES)
	$(PYTEST) -q tests/images/test_in_tree.py
