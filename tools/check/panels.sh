# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Which nodes of the tree are LVDS panels, and which of those are this driver's.

# Each node that may be a panel, as KIND=NODE. "ours" has a compatible of this
# driver's, "lvds" one of another driver's LVDS panels, and "auo" is any other.
classify_nodes() {
	find "$TREE/" -type f -name compatible -exec grep -a '' /dev/null {} + | tr '\0' ' ' |
		awk '
		FILENAME ~ /table\.c$/ { if (split($0, part, "\"") == 3) ours[part[2]] = 1; next }
		FILENAME ~ /\.list$/ { lvds[$1] = 1; next }
		{
			sub(/\/compatible:/, " ")
			for (i = 2; i <= NF && kind[$1] != "ours"; i++)
				if ($i in ours)
					kind[$1] = "ours"
				else if ($i in lvds || $i == "panel-lvds")
					kind[$1] = "lvds"
				else if ($i ~ /^auo,/ && kind[$1] == "")
					kind[$1] = "auo"
		}
		END { for (node in kind) if (kind[node] != "") print kind[node] "=" node }
		' "$DATA/panels/table.c" "$DATA/dts/lvds-panels.list" - | sort
}

enabled_of() {
	for node in $(look_up "$1" "$2"); do
		is_disabled "$node" || echo "$node"
	done
}

# AUO also makes eDP, DSI and parallel panels, and touch screens.
looks_like_lvds() {
	[ -z "$(driver_of "$1")" ] || return 1
	[ ! -e "$1/data-mapping" ] || return 0
	set -- "$(hosts_of "$1" | head -n 1)"
	{ echo "${1##*/}" && strings_of "$1/compatible"; } | grep -qE 'lvds|ldb|oldi|sn65dsi8[345]'
}

# Sets PANELS to the nodes to check. While there is one, the others are no fault.
find_panels() {
	for list in panels/table.c dts/lvds-panels.list; do
		[ -r "$DATA/$list" ] || give_up "cannot read $DATA/$list; install the driver again"
	done
	nodes=$(classify_nodes)
	PANELS=$(enabled_of ours "$nodes")
	hand_over="run 'auo-lvds overlay this MODEL', add the line that it prints, and reboot"

	for node in $(enabled_of lvds "$nodes"); do
		name=${node#"$TREE"}
		what="$name is a node for another driver: $(strings_of "$node/compatible" | xargs)"
		if [ -z "$PANELS" ]; then
			fault "$what" \
				"to hand it to this driver, $hand_over; or put \"auo,MODEL\" or \"auo,lvds-panel\" first in its compatible"
		else
			note "$what; 'auo-lvds overlay this MODEL --panel $name' hands it to this one"
		fi
	done
	[ -z "$PANELS" ] || return 0

	for node in $(look_up ours "$nodes"); do
		fault "the panel's node is disabled: ${node#"$TREE"}" \
			"set the status of $(disabled_part_of "$node" | sed "s,^$TREE,,") to \"okay\""
	done
	for node in $(enabled_of auo "$nodes"); do
		! looks_like_lvds "$node" ||
			fault "no driver is bound to ${node#"$TREE"}: $(string_of "$node/compatible")" \
				"use a compatible that the driver knows: auo,MODEL or auo,lvds-panel"
	done
	has_faults ||
		fault "the device tree has no panel node for LVDS" \
			"run 'auo-lvds overlay BOARD MODEL', add the line that it prints, and reboot"
}
