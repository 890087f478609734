# SPDX-License-Identifier: GPL-2.0-only

PREFIX ?= /usr/local

.PHONY: install uninstall deb test-install

install: ## Install the DKMS module, the overlays and auo-lvds; takes PREFIX, DESTDIR and KVER
	@DESTDIR="$(DESTDIR)" PREFIX="$(PREFIX)" packaging/install "$(KVER)"

uninstall: ## Remove what install installed; takes PREFIX and DESTDIR
	@DESTDIR="$(DESTDIR)" PREFIX="$(PREFIX)" packaging/uninstall

deb: ## Build the DKMS package into out/
	packaging/need-packages build-essential debhelper device-tree-compiler dh-dkms python3
	packaging/build-deb out

test-install: ## Install and remove on throw-away copies of this system; needs root
	packaging/need-packages build-essential cpio debhelper device-tree-compiler dh-dkms git kmod \
		lintian man-db python3-libfdt gcc-aarch64-linux-gnu $(PYTEST_PACKAGES)
	$(PYTEST) -q -n 3 --dist loadfile tests/install
