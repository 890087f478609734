# SPDX-License-Identifier: GPL-2.0-only
"""Reads the panel's EEPROM through /dev/i2c-N, and never writes to it."""

import ctypes
import errno
import fcntl
import os
import struct

from .. import Error
from . import block

ADDRESS = 0x50
TRIES = 3
# From linux/i2c-dev.h and linux/i2c.h. Every adapter has this transfer.
I2C_SLAVE, I2C_SMBUS = 0x0703, 0x0720
SMBUS_READ, SMBUS_BYTE_DATA, SMBUS_DATA_SIZE = 1, 2, 34

REMEDIES = {
    errno.ENOENT: 'there is no such bus; run "sudo modprobe i2c-dev", and '
                  'see "i2cdetect -l" for the numbers',
    errno.EACCES: "permission denied; use sudo",
    errno.EBUSY: f"a driver owns address {ADDRESS:#x}, so that is the "
                 "board's own device; wire the panel to another bus",
}


def _byte(bus: int, offset: int) -> int:
    data = ctypes.create_string_buffer(SMBUS_DATA_SIZE)
    fcntl.ioctl(bus, I2C_SMBUS, struct.pack(
        "BBIP", SMBUS_READ, offset, SMBUS_BYTE_DATA, ctypes.addressof(data)))
    return data.raw[0]


def read(device: str) -> bytes:
    """The base block. Loose wires are noisy, so a bad one is read again."""
    try:
        with os.fdopen(os.open(device, os.O_RDWR), "rb", 0) as bus:
            fcntl.ioctl(bus, I2C_SLAVE, ADDRESS)
            for _ in range(TRIES):
                data = bytes(_byte(bus.fileno(), offset)
                             for offset in range(block.BLOCK))
                if block.is_sound(data):
                    break
            return data
    except OSError as error:
        raise Error(f"{device}: " + REMEDIES.get(
            error.errno or 0,
            f"no EEPROM answers at {ADDRESS:#x} ({error.strerror}); check the "
            "bus number, the two wires, and that the EEPROM has its 3.3 V")
        ) from None
