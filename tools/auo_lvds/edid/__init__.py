# SPDX-License-Identifier: GPL-2.0-only
"""From a file or a bus to what an EDID means."""
