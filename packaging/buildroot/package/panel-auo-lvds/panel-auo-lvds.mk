################################################################################
#
# panel-auo-lvds
#
################################################################################

# SPDX-License-Identifier: GPL-2.0-only

# The source is the checkout that this file is in.
PANEL_AUO_LVDS_SITE = $(BR2_EXTERNAL_AUO_LVDS_PATH)/../..
PANEL_AUO_LVDS_SITE_METHOD = local
PANEL_AUO_LVDS_LICENSE = GPL-2.0
PANEL_AUO_LVDS_LICENSE_FILES = LICENSE
PANEL_AUO_LVDS_DTSO = $(call qstrip,$(BR2_PACKAGE_PANEL_AUO_LVDS_OVERLAY))

# DRM_PANEL_SIMPLE selects VIDEOMODE_HELPERS, which has no prompt.
define PANEL_AUO_LVDS_LINUX_CONFIG_FIXUPS
	$(foreach option,BACKLIGHT_CLASS_DEVICE DEBUG_FS DRM DRM_PANEL_SIMPLE GPIOLIB I2C PM \
		PWM REGULATOR REGULATOR_FIXED_VOLTAGE,
		$(call KCONFIG_ENABLE_OPT,CONFIG_$(option)))
endef

define PANEL_AUO_LVDS_CONFIGURE_CMDS
	$(@D)/packaging/check-kernel $(LINUX_DIR)
endef

define PANEL_AUO_LVDS_INSTALL_TARGET_CMDS
	$(MAKE) -C $(@D) install-check DESTDIR=$(TARGET_DIR) PREFIX=/usr
	$(INSTALL) -D -m 644 $(@D)/packaging/modprobe.conf $(TARGET_DIR)/etc/modprobe.d/panel-auo-lvds.conf
	mkdir -p $(TARGET_DIR)/etc/modules-load.d
	echo panel_auo_lvds >$(TARGET_DIR)/etc/modules-load.d/panel-auo-lvds.conf
endef

ifneq ($(PANEL_AUO_LVDS_DTSO),)
PANEL_AUO_LVDS_DEPENDENCIES += host-dtc
PANEL_AUO_LVDS_INSTALL_IMAGES = YES

define PANEL_AUO_LVDS_BUILD_CMDS
	$(HOST_MAKE_ENV) $(MAKE) -C $(@D) dtbo DTSO=$(PANEL_AUO_LVDS_DTSO) KDIR=$(LINUX_DIR)
endef

define PANEL_AUO_LVDS_INSTALL_IMAGES_CMDS
	$(INSTALL) -D -m 644 $(@D)/out/auo-lvds.dtbo $(BINARIES_DIR)/auo-lvds.dtbo
endef
endif

$(eval $(kernel-module))
$(eval $(generic-package))
