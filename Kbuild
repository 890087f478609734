# SPDX-License-Identifier: GPL-2.0-only

# Not $(src), which before Linux 6.10 misses the source in a build with O=.
auo-lvds-src := $(dir $(lastword $(MAKEFILE_LIST)))

# Outside the kernel's tree, the command line stands in for Kconfig.
ifneq ($(KBUILD_EXTMOD),)
CONFIG_DRM_PANEL_AUO_LVDS := m
CONFIG_DRM_PANEL_AUO_LVDS_GUARDS ?= y
subdir-ccflags-$(CONFIG_DRM_PANEL_AUO_LVDS_GUARDS) += -DCONFIG_DRM_PANEL_AUO_LVDS_GUARDS
endif

obj-$(CONFIG_DRM_PANEL_AUO_LVDS) += panel_auo_lvds.o
obj-$(CONFIG_DRM_PANEL_AUO_LVDS_KUNIT_TEST) += kunit/

panel_auo_lvds-y := \
	panel-auo-lvds.o \
	driver/backlight.o \
	driver/ddc.o \
	driver/debugfs.o \
	driver/dimmer.o \
	driver/edid.o \
	driver/fit.o \
	driver/host.o \
	driver/interval.o \
	driver/line.o \
	driver/model.o \
	driver/modes.o \
	driver/node.o \
	driver/power.o \
	driver/warnings.o \
	driver/waveform.o \
	driver/wiring.o \
	$(patsubst %.c,panels/%.o,$(notdir $(sort $(wildcard $(auo-lvds-src)panels/*.c))))

panel_auo_lvds-$(CONFIG_DRM_PANEL_AUO_LVDS_GUARDS) += \
	out-of-tree/claim.o \
	out-of-tree/guard.o \
	out-of-tree/refuse.o \
	out-of-tree/users.o

# The sources are written for the newest kernel.
ccflags-y += -include $(auo-lvds-src)out-of-tree/compat.h

# For compat.h: stable kernels took this change at differing
# versions, and it brought no macro to test for.
ccflags-y += $(shell grep -qs 'char \*driver_override' \
	$(srctree)/include/linux/platform_device.h && echo -DHAVE_PDEV_DRIVER_OVERRIDE)
