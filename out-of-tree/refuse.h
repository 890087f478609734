/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Refusing to unbind a panel that is in use, or to let an overlay take it away.
 */

#ifndef AUO_LVDS_REFUSE_H
#define AUO_LVDS_REFUSE_H

struct device_driver;

int auo_lvds_refuse_init(struct device_driver *drv);
void auo_lvds_refuse_exit(void);

#endif /* AUO_LVDS_REFUSE_H */
