# SPDX-License-Identifier: GPL-2.0-only

ifneq ($(KBUILD_EXTMOD),)
CONFIG_DRM_PANEL_AUO_LVDS := m
endif

obj-$(CONFIG_DRM_PANEL_AUO_LVDS) += panel_auo_lvds.o
obj-$(CONFIG_DRM_PANEL_AUO_LVDS_KUNIT_TEST) += kunit/

panel_auo_lvds-y := \
	panel-auo-lvds.o \
	$(patsubst %.c,panels/%.o,$(notdir $(sort $(wildcard $(src)/panels/*.c))))

# For panel-auo-lvds-compat.h: stable kernels took this change at differing
# versions, and it brought no macro to test for.
ccflags-y += $(shell grep -qs 'char \*driver_override' \
	$(srctree)/include/linux/platform_device.h && echo -DHAVE_PDEV_DRIVER_OVERRIDE)

# The driver spends its time asleep, so trade speed for size.
ccflags-y += -Os
# Even then GCC copies blocks to save a jump, and ties up registers to speed up
# loops. Unmerged strings can share one base address.
CFLAGS_panel-auo-lvds.o += $(call cc-option,-fno-thread-jumps -fno-guess-branch-probability \
	-fno-shrink-wrap -fno-move-loop-invariants -fno-tree-loop-im -fno-merge-constants)
