# SPDX-License-Identifier: GPL-2.0-only

KVER ?= $(shell uname -r)
KDIR ?= /lib/modules/$(KVER)/build
SPACE_IN_PATH = $(word 2,$(CURDIR))

# Debian's modules are installed for Debian's interpreter.
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
RUN_MODULE = PYTHONPATH=tests:tools $(PYTHON) -B -m
PYTEST = $(RUN_MODULE) pytest

KERNEL_PACKAGES = bc bison flex gcc libc6-dev make python3 xz-utils \
	device-tree-compiler $(if $(KSRC),,linux-source-6.12)
UML_PACKAGES = $(KERNEL_PACKAGES) busybox-static libdrm-tests
DEBIAN_HEADERS_PACKAGES = debian-archive-keyring gcc-12 gcc-12-aarch64-linux-gnu \
	gcc-12-arm-linux-gnueabihf kmod make pahole patchelf python3 qemu-user xz-utils
PYTEST_PACKAGES = python3-pytest python3-pytest-xdist

.PHONY: modules clean help

modules: ## Build the module against KDIR, by default the running kernel's headers
	$(if $(SPACE_IN_PATH),$(error Kbuild cannot work in "$(CURDIR)", a path with a space; \
		move the checkout, or use "make install", which builds elsewhere))
	@packaging/check-kernel $(KDIR)
	$(MAKE) -C $(KDIR) M=$(CURDIR) modules

clean: ## Remove what was built in the checkout; the cached kernels stay
	$(if $(SPACE_IN_PATH),,[ ! -e $(KDIR)/Makefile ] || $(MAKE) -C $(KDIR) M=$(CURDIR) clean)
	rm -rf out

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "%-16s%s\n", $$1, $$2 }' $(MAKEFILE_LIST)

include $(sort $(wildcard dts/*.mk packaging/*.mk tests/*.mk tests/*/*.mk))
