# SPDX-License-Identifier: GPL-2.0-only

KVER ?= $(shell uname -r)
KDIR ?= /lib/modules/$(KVER)/build

# Debian's modules are installed for Debian's interpreter.
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
BED = PYTHONPATH=tools $(PYTHON) -B -m
PYTEST = $(BED) pytest

KERNEL_PACKAGES = bc bison flex gcc libc6-dev make python3 xz-utils \
	device-tree-compiler $(if $(KSRC),,linux-source-6.12)
PYTEST_PACKAGES = python3-pytest python3-pytest-xdist

-include tools/overlays.mk tools/install.mk
