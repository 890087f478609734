# SPDX-License-Identifier: GPL-2.0-only

KVER ?= $(shell uname -r)
KDIR ?= /lib/modules/$(KVER)/build

# Debian's modules are installed for Debian's interpreter.
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
RUN_MODULE = PYTHONPATH=tests:tools $(PYTHON) -B -m
PYTEST = $(RUN_MODULE) pytest

KERNEL_PACKAGES = bc bison flex gcc libc6-dev make python3 xz-utils \
	device-tree-compiler $(if $(KSRC),,linux-source-6.12)
UML_PACKAGES = $(KERNEL_PACKAGES) busybox-static libdrm-tests
PYTEST_PACKAGES = python3-pytest python3-pytest-xdist

.PHONY: modules clean help

modules: ## Build the module against KDIR, by default the running kernel's headers
	@packaging/check-kernel $(KDIR)
	$(MAKE) -C $(KDIR) M=$(CURDIR) modules

clean: ## Remove what was built in the checkout; the cached kernels stay
	[ ! -e $(KDIR)/Makefile ] || $(MAKE) -C $(KDIR) M=$(CURDIR) clean
	rm -rf out

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "%-16s%s\n", $$1, $$2 }' $(MAKEFILE_LIST)

include $(sort $(wildcard dts/*.mk packaging/*.mk tests/*.mk tests/*/*.mk))
