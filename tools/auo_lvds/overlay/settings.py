# SPDX-License-Identifier: GPL-2.0-only
"""What the panel's node needs on a given host, and what to warn of."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import Iterator

from .. import Error
from ..devicetree.source import block, cells, strings
from ..edid.block import DUAL_LINK_MIN_KHZ
from ..hardware.hosts import Host
from ..hardware.mode import Mode, timing_names
from . import timing
from .options import Options
from .panel import Panel

TIMING = re.compile(r"clock-frequency|[hv](active|(front|back)-porch|sync-len)"
                    r"|([hv]sync|de|pixelclk|syncclk)-active")


class Unfit(Error):
    """This host cannot drive this panel, whatever the options."""


@dataclass
class Settings:
    panel: Panel
    host: Host
    # The mode on the wire, if it is known, and whether the node must give it
    mode: Mode | None = None
    has_timing: bool = False
    khz: int = 0
    mapping: str = ""
    has_mapping: bool = False
    has_size: bool = False
    rotation: int | None = None
    boot_on: bool = False
    notes: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)

    def properties(self) -> list[str]:
        """Those of the panel's node that do not depend on its wiring."""
        names = filter(None, (self.panel.compatible, self.host.fallback))
        lines = [strings("compatible", *names)]
        if self.has_mapping:
            lines.append(strings("data-mapping", self.mapping))
        if self.rotation is not None:
            lines.append(cells("rotation", self.rotation))
        if self.has_size:
            lines += map(cells, ("width-mm", "height-mm"), self.panel.size_mm)
        return lines

    def timing_node(self) -> str:
        if not self.has_timing or not self.mode:
            return ""
        if own := self.panel.own_timing:
            return block("panel-timing", *(
                cells(name, *own.cells(name)) for name in own.props
                if TIMING.fullmatch(name)))
        return "/* The panel's mode, as the board can make it */\n" + block(
            "panel-timing", cells("clock-frequency", 1000 * self.mode.khz),
            *map(cells, timing_names("h"), self.mode.h),
            *map(cells, timing_names("v"), self.mode.v),
            cells("hsync-active", int(self.mode.hsync_high)),
            cells("vsync-active", int(self.mode.vsync_high)),
            cells("de-active", 1))


def _keep_mode(chosen: Settings) -> None:
    """It has worked on this board, whatever we know of the host."""
    chosen.mode, chosen.has_timing = chosen.panel.modes[0], True
    chosen.khz = chosen.mode.khz
    chosen.notes.append(
        "The panel keeps the timing that the tree has for it. For another "
        "panel, name its model, or give --edid or --modeline.")


def _fit_mode(chosen: Settings) -> Iterator[str]:
    panel, host = chosen.panel, chosen.host
    try:
        own, chosen.mode = timing.fit(panel, host)
    except Error as error:
        raise Unfit(str(error)) from None
    chosen.khz = chosen.mode.khz
    chosen.has_timing = (panel.needs_timing or chosen.mode != panel.modes[0]
                         or host.pll_in_tree and len(panel.modes) > 1)

    if chosen.mode.hz < 0.98 * panel.modes[0].hz:
        yield (f"the picture refreshes at {chosen.mode.hz:.0f} Hz and not "
               f"{panel.modes[0].hz:.0f}, as the board lacks the clock")
    if not panel.limits.clock_khz.max and abs(chosen.khz / own.khz - 1) > 0.05:
        yield (f"the board makes {chosen.khz / 1000:g} MHz in place of the "
               f"panel's {own.khz / 1000:g}, and no datasheet here says that "
               "the panel takes it")


def _detect_mode(chosen: Settings, clock: int | None) -> Iterator[str]:
    panel, host = chosen.panel, chosen.host
    limit = host.limit_khz(panel.links)
    if panel.links == 2 and limit < DUAL_LINK_MIN_KHZ:
        raise Unfit(f"dual-link panels ask for {DUAL_LINK_MIN_KHZ} kHz "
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
    chosen.khz = clock
    if chosen.khz > limit:
        raise Error(f'--pixel-clock: "{clock}" is beyond the {limit} kHz of '
                    + ('one link; use "auto-dual" if the panel has two, or '
                       if panel.links == 1 else "two links; ")
                    + "give --edid FILE for a slower timing")
    yield ("choosing a second mode of the EDID would retune the PLL until the "
           "next boot; with --edid FILE the panel has only one")


def _choose_mapping(chosen: Settings, asked: str | None) -> Iterator[str]:
    panel, host = chosen.panel, chosen.host
    if asked and asked not in host.mappings:
        raise Error(f'--data-mapping: the board has no "{asked}"; use '
                    + " or ".join(host.mappings))

    # A 6-bit panel finds the same bits in both JEIDA mappings.
    own = panel.mapping
    if own not in host.mappings or own == "jeida-18" \
            and host.prefers_24_bits and not panel.own_timing:
        own = "jeida-24"
    chosen.mapping = asked or own
    chosen.has_mapping = (bool(asked) or host.reads_mapping
                          or own != panel.mapping or panel.needs_mapping)
    if chosen.has_mapping and panel.mapping_is_a_guess and not asked:
        chosen.notes.append(
            "Nothing says what depth the panel has, so 6 bits are assumed. "
            "For a panel of 8, give --data-mapping vesa-24 or jeida-24.")

    if (chosen.mapping == "vesa-24") == (own == "vesa-24"):
        return
    if panel.limits.has_depth_pin:
        yield f"{chosen.mapping} needs the panel's depth pin tied high"
    elif panel.limits.mapping:
        yield (f"{chosen.mapping} gives wrong colours on the "
               f"{panel.limits.name}, which takes {panel.mapping}")


def _check_delay(chosen: Settings) -> Iterator[str]:
    allowed = chosen.panel.limits.delay_us["vdd_to_video"]
    ms = max(allowed.min // 1000 - chosen.host.least_delay_ms, 0)
    if not allowed.holds(1000 * (ms + chosen.host.video_delay_ms)):
        wait = f"after the {ms} ms that the driver must wait, " if ms else ""
        yield (f"{wait}the board takes {chosen.host.video_delay_ms} ms to "
               f"start the video, which breaks the panel's limit of "
               f"{allowed.max // 1000} ms from VDD to video")


def choose(panel: Panel, host: Host, options: Options) -> Settings:
    if host.unusable:
        raise Unfit(host.unusable)
    if panel.links > host.links:
        raise Unfit("the panel needs two LVDS links and the board has one")

    chosen = Settings(
        panel, host, rotation=options.rotation, boot_on=options.boot_on,
        cautions=list(filter(None, (*panel.cautions, panel.links_caution))))
    if host.vendor:
        chosen.notes.append(
            f"The tree is taken to be for {host.vendor}'s kernel"
            + (f", where {host.habit}." if host.habit else "."))

    # With a size as well, panel-lvds could take a node that has the fallback.
    chosen.has_size = (panel.auto and all(panel.size_mm) and not host.fallback
                       and (not panel.has_edid or bool(panel.own_timing)))

    clock = options.pixel_clock_khz
    if panel.own_timing:
        _keep_mode(chosen)
    elif panel.modes:
        chosen.cautions += _fit_mode(chosen)
    else:
        chosen.cautions += _detect_mode(chosen, clock)
    if clock and (panel.modes or not host.pll_in_tree):
        raise Error(f"--pixel-clock: {panel.key} on this board has no use for "
                    f'"{clock}"; leave it out')
    chosen.cautions += _choose_mapping(chosen, options.mapping)
    chosen.cautions += _check_delay(chosen)

    if not host.clock_is_known and not panel.own_timing:
        wanted = f"{chosen.khz / 1000:g} MHz" if chosen.khz else "the panel's"
        chosen.cautions.append(
            "the pixel clocks that this board can make are unknown; if the "
            "picture is unsteady, see whether /sys/kernel/debug/clk/"
            f"clk_summary has {wanted}, and give --modeline a clock it has")
    if chosen.boot_on:
        chosen.cautions.append(
            "with --boot-on the kernel switches VDD and VLED on as it starts, "
            "even if no bootloader did; and most hosts reset the video when "
            "they bind, which ends a bootloader's picture all the same")
    return chosen
