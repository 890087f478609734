# SPDX-License-Identifier: GPL-2.0-only
"""Reading, writing, compiling and applying trees. It knows no panel."""
