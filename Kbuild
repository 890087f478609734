# SPDX-License-Identifier: GPL-2.0-only

ifneq ($(KBUILD_EXTMOD),)
CONFIG_DRM_PANEL_AUO_LVDS := m
endif

obj-$(CONFIG_DRM_PANEL_AUO_LVDS) += panel_auo_lvds.o
obj-$(CONFIG_DRM_PANEL_AUO_LVDS_KUNIT_TEST) += kunit/

panel_auo_lvds-y := \
	panel-auo-lvds.o \
	$(patsubst %.c,panels/%.o,$(notdir $(sort $(wildcard $(src)/panels/*.c))))

# For out-of-tree/compat.h: stable kernels took this change at differing
# versions, and it brought no macro to test for.
ccflags-y += $(shell grep -qs 'char \*driver_override' \
	$(srctree)/include/linux/platform_device.h && echo -DHAVE_PDEV_DRIVER_OVERRIDE)
