# SPDX-License-Identifier: GPL-2.0-only
"""The simulator's settings for each kind of real host."""

from dataclasses import dataclass

LOAD_BRIDGE = ("insmod $KERNEL/drivers/base/regmap/regmap-i2c.ko; "
               "insmod $KERNEL/drivers/gpu/drm/bridge/ti-sn65dsi83.ko")


@dataclass(frozen=True)
class Host:
    name: str
    quirks: str = ""
    sim: str = ""       # further parameters of the simulator
    changes: str = ""   # to the simulated board's tree
    board: str = ""     # or else the Pi whose overlay makes the tree


DIRECT = Host("i.MX, Rockchip", sim="video_delay_ms=10")
ALLWINNER = Host("Allwinner", "host-video-first", changes="""&host {
    compatible = "allwinner,sun7i-a20-tcon0", "test,auo-lvds-host"; };""")
# With the bridge driver's own sleeps, these give the times of a real Pi.
PI_4 = Host("Raspberry Pi 4", "pwm-unreadable",
            "video_delay_ms=5 stop_delay_ms=20", board="rpi4")
PI_5 = Host("Raspberry Pi 5", "pwm-unreadable,host-cuts-video",
            "video_delay_ms=4", board="rpi5")
ALL = (DIRECT, ALLWINNER, PI_5, PI_4)
