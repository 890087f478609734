# SPDX-License-Identifier: GPL-2.0-only

KVER ?= $(shell uname -r)
# KERNEL_SRC is Yocto's name for it.
KDIR ?= $(or $(KERNEL_SRC),/lib/modules/$(KVER)/build)
# Where the kernel was built, if not in its source. Kbuild takes O only from the command line.
KOUT = $(abspath $(if $(filter command,$(origin O)),$(O),$(KBUILD_OUTPUT)))
KBUILD_ARGS = -C $(KDIR) $(if $(KOUT),O=$(KOUT)) M=$(CURDIR)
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

.PHONY: modules modules_install clean help

modules: ## Build the module against KDIR, by default the running kernel's headers
	$(if $(SPACE_IN_PATH),$(error Kbuild cannot work in "$(CURDIR)", a path with a space; \
		move the checkout, or use "make install", which builds elsewhere))
	@packaging/check-kernel $(or $(KOUT),$(KDIR))
	$(MAKE) $(KBUILD_ARGS) modules

modules_install: ## Install the module that was built, without DKMS; takes INSTALL_MOD_PATH or MODLIB
	$(MAKE) $(KBUILD_ARGS) modules_install

clean: ## Remove what was built in the checkout; the cached kernels stay
	$(if $(SPACE_IN_PATH),,[ ! -e $(KDIR)/Makefile ] || $(MAKE) $(KBUILD_ARGS) clean)
	rm -rf out

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z_-]+:.*## / { printf "%-18s%s\n", $$1, $$2 }' $(MAKEFILE_LIST)

include $(sort $(wildcard dts/*.mk packaging/*.mk tests/*.mk tests/*/*.mk))
