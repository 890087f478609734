# SPDX-License-Identifier: GPL-2.0-only

TEST_PACKAGES = $(UML_PACKAGES) $(PYTEST_PACKAGES) edid-decode
LINT_PACKAGES = $(SCHEMA_PACKAGES) flake8 git mypy perl python3-docutils python3-git \
	python3-ply shellcheck sparse yamllint

test_files = $(patsubst %,tests/test_%.py,$1)
# Those that depend on the kernel's version, or on the guards
ON_EACH_BUILD = $(call test_files,panels hosts life_cycle claim)
END_TO_END = $(ON_EACH_BUILD) $(call test_files,nodes check check_cases corpus)
RUN_TESTS = $(PYTEST) -q -n auto --dist loadgroup $(if $(K),-k '$(K)')

export EDID_CORPUS

.PHONY: test test-core coverage test-kernels

test: ## KUnit, end-to-end runs and linters [K=PATTERN] [EDID_CORPUS=DIR]
	@packaging/need-packages $(TEST_PACKAGES) $(LINT_PACKAGES)
	@$(RUN_MODULE) machines.kernel um-6.12
	$(RUN_TESTS) tests/test_*.py

test-core: ## KUnit and the driver's end-to-end runs, with the guards in out-of-tree/ built out
	@packaging/need-packages $(TEST_PACKAGES)
	@$(RUN_MODULE) machines.kernel um-6.12
	AUO_LVDS_GUARDS=n $(RUN_TESTS) tests/test_kunit.py $(ON_EACH_BUILD)

coverage: ## Which of the driver's lines the tests run; fails under 95%
	@packaging/need-packages $(TEST_PACKAGES)
	@$(RUN_MODULE) machines.kernel um-6.12
	$(RUN_MODULE) reports.coverage env $(RUN_TESTS) tests/test_kunit.py $(END_TO_END)

test-kernels: ## Build against Debian's headers for three architectures, and run on 6.1 [KDIR=DIR]
	@packaging/need-packages $(TEST_PACKAGES) $(DEBIAN_HEADERS_PACKAGES) \
		$(if $(KSRC_6_1),,linux-source-6.1)
	@$(RUN_MODULE) machines.kernel um-6.1
	AUO_LVDS_KERNEL=6.1 AUO_LVDS_KDIR='$(if $(filter file,$(origin KDIR)),,$(KDIR))' \
	AUO_LVDS_KFLAGS='$(foreach v,ARCH CROSS_COMPILE LLVM,$(if $($v),$v=$($v)))' \
	$(RUN_TESTS) tests/kernels $(ON_EACH_BUILD) $(call test_files,check corpus)
