# SPDX-License-Identifier: GPL-2.0-only

BOOT_PACKAGES = $(PYTEST_PACKAGES) cpp debian-archive-keyring device-tree-compiler e2fsprogs \
	kmod perl qemu-system-arm rsync u-boot-tools xz-utils $(if $(KSRC),,linux-source-6.12)

.PHONY: test-boot test-boot-whole

test-boot: ## Enable and disable, with Debian's boot tools and U-Boot; needs root [K=PATTERN]
	@packaging/need-packages $(BOOT_PACKAGES)
	$(RUN_TESTS) tests/boot --ignore tests/boot/test_boot_whole.py

test-boot-whole: ## From U-Boot to a lit panel on QEMU's SABRE Lite; needs root
	@packaging/need-packages $(BOOT_PACKAGES) $(DEBIAN_HEADERS_PACKAGES) cpio
	$(PYTEST) -q tests/boot/test_boot_whole.py
