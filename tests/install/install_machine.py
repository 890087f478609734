# SPDX-License-Identifier: GPL-2.0-only
"""A throw-away copy of this system: an overlay on / that lives in memory."""

import os
import re
import subprocess
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parents[2]
NAME = "panel-auo-lvds"
VERSION = re.search(r'PACKAGE_VERSION="(.*)"',
                    (ROOT / "dkms.conf").read_text())[1]
CLONE = "/home/auo lvds"
APT = "apt-get -qq -y --no-install-recommends -o Dpkg::Use-Pty=0"
KERNELS = "'~i~n^linux-.*-amd64'"
# Most of a kernel's bulk, which each run of depmod would read
BULK = ("fs net drivers/net/wireless drivers/net/ethernet/[c-z]* drivers/iio "
        "drivers/infiniband drivers/input drivers/media/usb drivers/scsi "
        "drivers/gpu/drm/amd drivers/gpu/drm/i915 drivers/gpu/drm/nouveau "
        "drivers/hid drivers/hwmon drivers/staging sound/pci").split()

# The mounts last for as long as cat has its input.
MOUNT = """
mount -t tmpfs tmpfs "$1"
cd "$1"
mkdir upper work root
mount -t overlay -o lowerdir=/,upperdir=upper,workdir=work overlay root
mount -t proc proc root/proc
mount --rbind /dev root/dev
mount --bind -o ro "$2" root/mnt
echo mounted
exec cat
"""

# With MODULES=list, an image has no module that a hook has not asked for.
PREPARE = f"""
printf '#!/bin/sh\\nexit 101\\n' >/usr/sbin/policy-rc.d
chmod +x /usr/sbin/policy-rc.d
set -f
printf 'path-exclude=*/kernel/%s/*\\n' {" ".join(BULK)} \
    >/etc/dpkg/dpkg.cfg.d/test
set +f
rm -f /var/lib/man-db/auto-update
{APT} update
{APT} purge dkms {KERNELS}
rm -rf /lib/modules/* /boot/* /var/lib/dkms
{APT} install initramfs-tools
printf 'MODULES=list\\nCOMPRESS=gzip\\nCOMPRESSLEVEL=1\\nRESUME=none\\n' \
    >/etc/initramfs-tools/conf.d/test
"""

# What apt and DKMS keep for themselves
BOOKKEEPING = re.compile(r"/var/(cache|log|lib/(apt|dpkg))/"
                         r"|/var/lib/dkms/mok\.|/run/|/root/\.rpmdb/")


class Machine:
    def __init__(self, pid, folder):
        self.pid, self.folder = pid, folder
        self.enter = ["nsenter", f"--target={pid}", "--mount",
                      "chroot", f"{folder}/root"]
        self.upper = Path(f"/proc/{pid}/root{folder}/upper")
        self.root = self.upper.with_name("root")

    def run(self, script, fails=False):
        """Run a shell script as root, and return all that it prints."""
        env = {key: value for key, value in os.environ.items()
               if key.lower().endswith("_proxy")}
        env.update(PATH="/usr/local/bin:/usr/sbin:/usr/bin", HOME="/root",
                   LC_ALL="C", DEBIAN_FRONTEND="noninteractive")
        done = subprocess.run(
            [*self.enter, "sh", "-ec", script], env=env, text=True,
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT, timeout=900)
        assert bool(done.returncode) == fails, done.stdout
        return done.stdout

    def clone(self):
        """Clone the checkout as it is now, for a user who is not root."""
        self.run(f"""
            git init -q --bare /srv/origin.git
            git="git --git-dir=/srv/origin.git --work-tree=/mnt"
            $git add /mnt
            $git -c user.name=test -c user.email=test@example.org commit -qm x
            git clone -q file:///srv/origin.git '{CLONE}'
            chown -R nobody: '{CLONE}'""")

    def make(self, words, fails=False):
        return self.run(f"cd '{CLONE}'; make {words}", fails)

    def install_kernel(self):
        """Install Debian's kernel without headers, and return its release."""
        self.run(f"{APT} install linux-image-amd64")
        return self.run("ls /lib/modules").strip()

    def initramfs(self, release):
        return self.run(f"lsinitramfs /boot/initrd.img-{release}")

    def written(self):
        """All that was made or changed, and that no package owns."""
        owned = {re.sub("^/(?=lib|s?bin)", "/usr/", line)
                 for file in (self.root / "var/lib/dpkg/info").glob("*.list")
                 for line in file.read_text().splitlines()}
        paths = {f"/{path.relative_to(self.upper)}"
                 for path in self.upper.rglob("*")
                 # A character device stands for a deleted file.
                 if path.is_symlink() or not path.is_char_device()}
        return {path for path in paths - owned if not BOOKKEEPING.match(path)}

    def leftovers(self, before):
        """What is new since written(), but for shared, empty directories."""
        return {path for path in self.written() - before
                if "auo" in path or not (self.upper / path[1:]).is_dir()}


@contextmanager
def throw_away():
    assert os.geteuid() == 0, "these tests need root: run make with sudo"
    with TemporaryDirectory() as folder, subprocess.Popen(
            ["unshare", "--mount", "sh", "-ec", MOUNT, "sh", folder, ROOT],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        assert holder.stdout.readline(), "cannot mount an overlay on /"
        yield Machine(holder.pid, folder)


@contextmanager
def debian():
    """A machine with initramfs-tools, and no kernel, headers or DKMS."""
    with throw_away() as machine:
        machine.run(PREPARE)
        yield machine


def modules_in(listing):
    return set(re.findall(r"(?m)([^/\n]+)\.ko(?:\.\w+)?$",
                          listing.replace("-", "_")))


def bind_panel(root, driver=NAME, fallback="panel-lvds", built_in=True,
               has_size=True):
    """Lay out sysfs as it is with a driver bound to a panel."""
    drivers = root / "sys/bus/platform/drivers"
    node = drivers / driver / "panel/of_node"
    for folder in node / "panel-timing", drivers / "panel-lvds":
        folder.mkdir(parents=True, exist_ok=True)
    (node / "compatible").write_text(f"auo,b101ew05\0{fallback}\0")
    for name in ["data-mapping"] + has_size * ["width-mm", "height-mm"]:
        (node / name).touch()
    if not built_in:
        (root / "sys/module/panel_lvds").mkdir(parents=True)
        (root / "sys/module/panel_lvds/initstate").write_text("live\n")
