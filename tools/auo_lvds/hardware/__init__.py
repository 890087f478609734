# SPDX-License-Identifier: GPL-2.0-only
"""What is known of models, modes, hosts and boards."""
