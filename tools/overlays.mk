# SPDX-License-Identifier: GPL-2.0-only

.PHONY: overlays check-overlays

overlays: ## Build the device-tree overlays into out/overlays
	dts/build out/overlays

check-overlays: ## Apply every overlay to its board's tree, and validate the result
	tools/need-packages cpp device-tree-compiler dt-schema python3-libfdt xz-utils \
		$(PYTEST_PACKAGES) $(if $(KSRC),,linux-source-6.12)
	$(PYTEST) -q tests/overlays
