# SPDX-License-Identifier: GPL-2.0-only
"""
From a panel and a board, or a tree, to an overlay that has been tried.

checked.py takes these steps, and neither prints nor writes a file:

1. panel.py finds out what panel is wanted.
2. settings.py chooses what its node needs on the host, with timing.py.
3. for_board.py, prebuilt.py or for_tree.py writes the source.
4. stamp.py adds the checksum.
5. board_tree.py applies the overlay, faults.py checks the result, and
   findings.py says what the panel will get.
"""
