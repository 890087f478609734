# SPDX-License-Identifier: GPL-2.0-only

.PHONY: demo bench

# A file's name is text: make must not expand a $ in it, and the shell takes it
# from the environment.
override EDID := $(value EDID)
export EDID

demo: ## Light a simulated panel and time its pins: [PANEL=b101ew05] or EDID=FILE
	@packaging/need-packages $(UML_PACKAGES)
	@$(RUN_MODULE) reports.demo $${PANEL:+"--panel=$$PANEL"} $${EDID:+"--edid=$$EDID"}

bench: ## Measure speed and size, beside mainline's panel-simple and panel-lvds
	@packaging/need-packages $(UML_PACKAGES) $(DEBIAN_HEADERS_PACKAGES)
	@$(RUN_MODULE) reports.bench
