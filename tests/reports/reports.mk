# SPDX-License-Identifier: GPL-2.0-only

.PHONY: demo bench

# make exports what is set on its command line, so any file name gets through.
demo: ## Light a simulated panel and time its pins: [PANEL=b101ew05] or EDID=FILE
	@packaging/need-packages $(UML_PACKAGES)
	@$(RUN_MODULE) reports.demo $${PANEL:+"--panel=$$PANEL"} $${EDID:+"--edid=$$EDID"}

bench: ## Measure speed and size, beside mainline's panel-simple and panel-lvds
	@packaging/need-packages $(UML_PACKAGES) $(DEBIAN_HEADERS_PACKAGES)
	@$(RUN_MODULE) reports.bench
