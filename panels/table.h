/* SPDX-License-Identifier: GPL-2.0-only */
/* The descriptors that table.c lists. Each is in panels/MODEL.c. */

#ifndef AUO_LVDS_TABLE_H
#define AUO_LVDS_TABLE_H

#include "../panel-auo-lvds.h"

extern const struct auo_lvds_desc auo_lvds_b101evn02;
extern const struct auo_lvds_desc auo_lvds_b101ew02;
extern const struct auo_lvds_desc auo_lvds_b101ew05;
extern const struct auo_lvds_desc auo_lvds_b101xan01;
extern const struct auo_lvds_desc auo_lvds_b116xw03v0;
extern const struct auo_lvds_desc auo_lvds_b140rw03;
extern const struct auo_lvds_desc auo_lvds_g121ean012;

#endif /* AUO_LVDS_TABLE_H */
