# SPDX-License-Identifier: GPL-2.0-only
"""A system's kernels, and whether one has the drivers that a panel needs."""

from __future__ import annotations

import posixpath
import re
from typing import Iterator

from ..devicetree.tree import Tree
from ..hardware import graph
from .system import System

MODULE = "panel_auo_lvds"
# The hosts' drivers, by any of the names that kernels give them. A built-in
# driver leaves no table of its compatibles behind.
HOST_DRIVERS = {
    "allwinner,.*-tcon.*": ("sun4i_tcon",),
    "fsl,imx(53|6q)-ldb": ("imx_ldb",),
    "fsl,imx(6sx|8mp|93)-ldb": ("fsl_ldb", "imx8mp_ldb", "imx93_ldb"),
    "lontium,lt9211": ("lontium_lt9211",),
    "lvds-encoder": ("lvds_codec",),
    "renesas,r8a77.*-lvds": ("rcar_lvds",),
    "rockchip,.*-lvds": ("rockchipdrm",),
    "st,stm32mp25-lvds": ("lvds", "stm_lvds"),
    "ti,am62.*-dss": ("tidss",),
    "ti,sn65dsi8[34]": ("ti_sn65dsi83",),
    "toshiba,tc3587[67]5": ("tc358775",),
}


def _modules(system: System) -> str:
    return "/lib/modules" if system.has("/lib/modules") else "/usr/lib/modules"


def releases(system: System) -> list[str]:
    """The oldest first. A removed kernel may leave its folder behind."""
    found = [name.removeprefix("/boot/vmlinuz-")
             for name in system.glob("/boot", "vmlinuz-[0-9]*")
             if not re.search(r"\.(bak|old|dpkg-\w+)$", name)]
    found = found or [posixpath.basename(name) for name in
                      system.glob(_modules(system), "[0-9]*")]
    return sorted(found, key=lambda release: [
        int(part) if part.isdigit() else part
        for part in re.split("([0-9]+)", release)])


def newest(system: System) -> str:
    return ["unknown", *releases(system)][-1]


def of_image(system: System, image: str) -> str:
    """Empty if the name does not tell, nor that of a link's target."""
    match = re.search(r"/\w+(?:\.gz)?-([0-9]+\.[^/]*)$", system.resolve(image))
    if match and (system.has(f"{_modules(system)}/{match[1]}")
                  or match[1] in releases(system)):
        return match[1]
    return ""


def tree_folders(release: str) -> list[str]:
    """Where a kernel's package keeps its trees."""
    return [f"/usr/lib/linux-image-{release}",
            f"/usr/lib/modules/{release}/dtb",
            f"/lib/firmware/{release}/device-tree"]


def _drivers(system: System, release: str) -> set[str]:
    folder = f"{_modules(system)}/{release}"
    names = system.text(f"{folder}/modules.builtin").split()
    names += system.glob(folder, "**/*.ko*")
    return {posixpath.basename(name).partition(".")[0].replace("-", "_")
            for name in names}


def lacks(system: System, release: str, tree: Tree | None) -> Iterator[str]:
    """Each driver that is missing for the panel in a tree, and the remedy."""
    drivers = _drivers(system, release)
    if MODULE not in drivers:
        yield (f"it lacks the module {MODULE} (install that kernel's headers, "
               'and run "sudo make install" or "sudo dkms autoinstall -k '
               f'{release}")')

    aliases = system.text(f"{_modules(system)}/{release}/modules.alias")
    panels = graph.our_panels(tree) if tree else []
    for host in {output.device for panel in panels
                 for output in graph.outputs(panel)}:
        for pattern, names in HOST_DRIVERS.items():
            if host.fits(pattern) and drivers.isdisjoint(names) and not any(
                    f"C{name} " in aliases
                    for name in host.strings("compatible")):
                yield (f"it lacks {names[0]}, the driver of the panel's host "
                       f'"{host.compatible}" (boot a kernel that has it)')
