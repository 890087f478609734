/* SPDX-License-Identifier: GPL-2.0-only */
/* The known models, sorted. Each is panels/MODEL.c and "auo,MODEL". */

AUO_LVDS_MODEL(b101evn02)
AUO_LVDS_MODEL(b101ew02)
AUO_LVDS_MODEL(b101ew05)
AUO_LVDS_MODEL(b101xan01)
AUO_LVDS_MODEL(b140rw03)
