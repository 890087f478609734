# SPDX-License-Identifier: GPL-2.0-only
# What the Yocto recipe and the Buildroot package share. Nothing here needs Python.

.PHONY: install-check dtbo

install-check: ## Install only "auo-lvds check", for an image; takes PREFIX and DESTDIR
	@DESTDIR="$(DESTDIR)" PREFIX="$(PREFIX)" packaging/install-check

# dtc cannot check a graph that is half in the base tree.
dtbo: ## Compile the overlay source DTSO, which may include dts/boards and dt-bindings, into out/auo-lvds.dtbo
	$(if $(wildcard $(DTSO)),,$(error DTSO="$(DTSO)" is not a file; \
		name an overlay source, such as dts/boards/imx8mp-evk.dtso))
	mkdir -p out
	cpp -nostdinc -undef -x assembler-with-cpp -I dts/boards -I $(KDIR)/include \
		-o out/auo-lvds.dts $(DTSO)
	dtc -@ -Wno-graph_nodes -I dts -O dtb -o out/auo-lvds.dtbo out/auo-lvds.dts
