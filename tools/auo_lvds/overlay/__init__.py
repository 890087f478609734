# SPDX-License-Identifier: GPL-2.0-only
"""From a panel and a board, or a tree, to an overlay that has been tried."""
