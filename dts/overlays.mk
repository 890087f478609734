# SPDX-License-Identifier: GPL-2.0-only

# Debian 13 has no dt-schema. The tests that need it say so, and are skipped.
SCHEMA_PACKAGES = cpp device-tree-compiler python3-yaml yamllint \
	$(if $(shell grep -sx VERSION_CODENAME=trixie /etc/os-release),,dt-schema)

.PHONY: overlays check-overlays

overlays: ## Build the device-tree overlays into out/overlays
	@packaging/need-packages device-tree-compiler python3
	dts/build out/overlays

check-overlays: ## Apply every overlay to its board's tree, and validate the result [K=PATTERN] [EDID_CORPUS=DIR]
	packaging/need-packages $(SCHEMA_PACKAGES) $(PYTEST_PACKAGES) python3-libfdt xz-utils \
		$(if $(KSRC),,linux-source-6.12)
	$(PYTEST) -q -n auto --dist loadfile $(if $(K),-k '$(K)') tests/overlays
