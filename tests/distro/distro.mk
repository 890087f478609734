# SPDX-License-Identifier: GPL-2.0-only

.PHONY: test-distro

test-distro: ## Light panels on Debian's own kernels, under QEMU [K=PATTERN]
	@packaging/need-packages $(DEBIAN_HEADERS_PACKAGES) $(PYTEST_PACKAGES) cpio cpp \
		device-tree-compiler e2fsprogs qemu-system-arm $(if $(KSRC),,linux-source-6.12)
	AUO_LVDS_KERNEL=newest $(RUN_TESTS) tests/distro tests/test_claim.py tests/test_life_cycle.py
