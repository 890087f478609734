# SPDX-License-Identifier: GPL-2.0-only
"""What the panel's node needs on a given host, and what to warn of."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import Iterator

from . import Error, edid, timing
from .hosts import MAPPINGS, Host
from .mode import Mode
from .panel import Panel

Options = dict[str, str]


class Unfit(Error):
    """This host cannot drive this panel, whatever the options."""


@dataclass
class Plan:
    panel: Panel
    host: Host
    # The mode on the wire, if it is known, and whether the node must give it
    mode: Mode | None = None
    has_timing: bool = False
    khz: int = 0
    mapping: str = ""
    has_mapping: bool = False
    has_size: bool = False
    rotation: str | None = None
    boot_on: bool = False
    cautions: list[str] = field(default_factory=list)

    def values(self) -> dict[str, object]:
        """For the templates."""
        panel, mode = self.panel, self.mode
        names = filter(None, (panel.compatible, self.host.fallback))
        width, height = panel.size_mm if self.has_size else (None, None)
        values: dict[str, object] = dict(
            compatible=", ".join(f'"{name}"' for name in names),
            model=panel.key, auto=panel.auto, dual=panel.links == 2,
            mapping=self.mapping if self.has_mapping else None,
            rotation=self.rotation, width_mm=width, height_mm=height,
            pwm_period_ns=panel.limits.pwm_period_ns, boot_on=self.boot_on,
            off_on_delay_us=panel.off_on_delay_us, pll_hz=7000 * self.khz,
            # Video then never starts within the rise time of VDD.
            video_is_late=self.host.video_delay_ms > 10,
            timing=self.has_timing)
        if mode:
            values.update(clock_hz=1000 * mode.khz,
                          hsync_high=int(mode.hsync_high),
                          vsync_high=int(mode.vsync_high))
            for name, axis in ("h", mode.h), ("v", mode.v):
                values.update((name + part, pixels)
                              for part, pixels in axis._asdict().items())
        return values


def _fit_mode(plan: Plan) -> Iterator[str]:
    panel, host = plan.panel, plan.host
    try:
        own, plan.mode = timing.fit(panel, host)
    except Error as error:
        raise Unfit(str(error)) from None
    plan.khz = plan.mode.khz
    plan.has_timing = (panel.needs_timing or plan.mode != panel.modes[0]
                       or host.pll_in_tree and len(panel.modes) > 1)

    if plan.mode.hz < 0.98 * panel.modes[0].hz:
        yield (f"the picture refreshes at {plan.mode.hz:.0f} Hz and not "
               f"{panel.modes[0].hz:.0f}, as the board lacks the clock")
    if not panel.limits.clock_khz.max and abs(plan.khz / own.khz - 1) > 0.05:
        yield (f"the board makes {plan.khz / 1000:g} MHz in place of the "
               f"panel's {own.khz / 1000:g}, and no datasheet here says that "
               "the panel takes it")


def _detect_mode(plan: Plan, clock: str | None) -> Iterator[str]:
    panel, host = plan.panel, plan.host
    limit = host.limit_khz(panel.links)
    if panel.links == 2 and limit < edid.DUAL_LINK_MIN_KHZ:
        raise Unfit(f"dual-link panels ask for {edid.DUAL_LINK_MIN_KHZ} kHz "
                    f"or more and the board stops at {limit}")
    if host.source_khz or host.fixed_khz:
        clocks = sorted({clock for khz in range(50000, 80000, 5000) for clock
                         in host.clocks_near(khz * panel.links, panel.links)})
        yield ("the board makes few pixel clocks ("
               + ", ".join(f"{khz / 1000:.1f}" for khz in clocks)
               + " MHz), and most panels ask for one in between; give --edid "
               "FILE to get a timing that fits, or name the model")
    if not host.pll_in_tree:
        return

    if not clock:
        raise Error(f'the board sets its video PLL before "{panel.key}" can '
                    "read the EDID; name the model, give --edid FILE, or give "
                    "the EDID's clock with --pixel-clock KHZ")
    if not re.fullmatch("[0-9]{5,6}", clock) \
            or not 20000 <= int(clock) < 200000:
        raise Error(f'--pixel-clock: "{clock}" is not valid; use kHz, from '
                    "20000 to 199999")
    plan.khz = int(clock)
    if plan.khz > limit:
        raise Error(f'--pixel-clock: "{clock}" is beyond the {limit} kHz of '
                    + ('one link; use "auto-dual" if the panel has two, or '
                       if panel.links == 1 else "two links; ")
                    + "give --edid FILE for a slower timing")
    yield ("choosing a second mode of the EDID would retune the PLL until the "
           "next boot; with --edid FILE the panel has only one")


def _choose_mapping(plan: Plan, asked: str | None) -> Iterator[str]:
    panel, host = plan.panel, plan.host
    if asked and asked not in MAPPINGS:
        raise Error(f'--data-mapping: "{asked}" is not valid; use jeida-18, '
                    "jeida-24 or vesa-24")
    if asked and asked not in host.mappings:
        raise Error(f'--data-mapping: the board has no "{asked}"; use '
                    + " or ".join(host.mappings))

    # A 6-bit panel finds the same bits in both JEIDA mappings.
    own = panel.mapping if panel.mapping in host.mappings else "jeida-24"
    plan.mapping = asked or own
    plan.has_mapping = (bool(asked) or host.reads_mapping
                        or own != panel.mapping
                        or panel.auto and panel.needs_timing)

    if (plan.mapping == "vesa-24") == (own == "vesa-24"):
        return
    if panel.limits.has_depth_pin:
        yield f"{plan.mapping} needs the panel's depth pin tied high"
    elif panel.limits.mapping:
        yield (f"{plan.mapping} gives wrong colours on the "
               f"{panel.limits.name}, which takes {panel.mapping}")


def _check_delay(plan: Plan) -> Iterator[str]:
    allowed = plan.panel.limits.delay_us["vdd_to_video"]
    ms = allowed.min // 1000 + plan.host.video_delay_ms
    if not allowed.holds(1000 * ms):
        wait = (f"after the {allowed.min // 1000} ms that the driver must "
                "wait, " if allowed.min else "")
        yield (f"{wait}the board takes {plan.host.video_delay_ms} ms to start "
               f"the video, which breaks the panel's limit of "
               f"{allowed.max // 1000} ms from VDD to video")


def make(panel: Panel, host: Host, options: Options) -> Plan:
    if host.unusable:
        raise Unfit(host.unusable)
    if panel.links > host.links:
        raise Unfit("the panel needs two LVDS links and the board has one")

    plan = Plan(panel, host, rotation=options.get("--rotation"),
                boot_on="--boot-on" in options, cautions=list(panel.cautions))
    if plan.rotation not in (None, "0", "90", "180", "270"):
        raise Error(f'--rotation: "{plan.rotation}" is not valid; use 0, 90, '
                    "180 or 270")

    # With a size as well, panel-lvds could take a node that has the fallback.
    plan.has_size = (panel.auto and not panel.has_edid and all(panel.size_mm)
                     and not host.fallback)

    clock = options.get("--pixel-clock")
    plan.cautions += _fit_mode(plan) if panel.modes \
        else _detect_mode(plan, clock)
    if clock and (panel.modes or not host.pll_in_tree):
        raise Error(f"--pixel-clock: {panel.key} on this board has no use for "
                    f'"{clock}"; leave it out')
    plan.cautions += _choose_mapping(plan, options.get("--data-mapping"))
    plan.cautions += _check_delay(plan)

    if not host.clock_is_known:
        wanted = f"{plan.khz / 1000:g} MHz" if plan.khz else "the panel's"
        plan.cautions.append(
            "the pixel clocks that this board can make are unknown; if the "
            "picture is unsteady, see whether /sys/kernel/debug/clk/"
            f"clk_summary has {wanted}, and give --modeline a clock it has")
    if plan.boot_on:
        plan.cautions.append(
            "with --boot-on the kernel switches VDD and VLED on as it starts, "
            "even if no bootloader did; and most hosts reset the video when "
            "they bind, which ends a bootloader's picture all the same")
    return plan
