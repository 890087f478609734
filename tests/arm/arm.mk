# SPDX-License-Identifier: GPL-2.0-only

.PHONY: test-arm

test-arm: ## Show a picture in each model's mode on an emulated ARM board
	packaging/need-packages $(KERNEL_PACKAGES) $(PYTEST_PACKAGES) cpio \
		gcc-arm-linux-gnueabihf libc6-dev-armhf-cross qemu-system-arm
	$(RUN_MODULE) machines.kernel arm-6.12
	$(PYTEST) -q tests/arm
