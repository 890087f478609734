# SPDX-License-Identifier: GPL-2.0-only

ifneq ($(KBUILD_EXTMOD),)
CONFIG_DRM_PANEL_AUO_LVDS := m
endif

obj-$(CONFIG_DRM_PANEL_AUO_LVDS) += panel_auo_lvds.o
obj-$(CONFIG_DRM_PANEL_AUO_LVDS_KUNIT_TEST) += kunit/

panel_auo_lvds-y := \
	panel-auo-lvds.o \
	panel-auo-lvds-backlight.o \
	panel-auo-lvds-claim.o \
	panel-auo-lvds-ddc.o \
	panel-auo-lvds-edid.o \
	panel-auo-lvds-host.o \
	panel-auo-lvds-lines.o \
	panel-auo-lvds-of.o \
	panel-auo-lvds-power.o \
	$(patsubst %.c,panels/%.o,$(notdir $(sort $(wildcard $(src)/panels/*.c))))
panel_auo_lvds-$(CONFIG_DEBUG_FS) += panel-auo-lvds-debugfs.o

# For panel-auo-lvds-compat.h: stable kernels took this change at differing
# versions, and it brought no macro to test for.
ccflags-y += $(shell grep -qs 'char \*driver_override' \
	$(srctree)/include/linux/platform_device.h && echo -DHAVE_PDEV_DRIVER_OVERRIDE)

# The driver spends its time asleep, so trade speed for size.
ccflags-y += -Os
