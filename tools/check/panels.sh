# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Which nodes of the tree are LVDS panels, and which of those are this driver's.

# Each node that may be a panel, as KIND=NODE. "ours" has a compatible of this
# driver's, "lvds" one of another driver's LVDS panels, "simple" is a vendor's panel
# of any interface, and "auo" is any other of AUO's.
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
				else if ($i == "simple-panel" && kind[$1] != "lvds")
					kind[$1] = "simple"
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
	! explain_boot "$(look_up ours "$nodes")" || return 0

	others=$(enabled_of lvds "$nodes")
	for node in $(enabled_of simple "$nodes"); do
		! looks_like_lvds "$node" || others="$others $node"
	done
	for node in $others; do
		name=${node#"$TREE"}
		what="$name is a node for another driver: $(strings_of "$node/compatible" | xargs)"
		if [ -z "$PANELS" ]; then
			fault "$what" \
				"to hand it to this driver, run 'auo-lvds enable this auto' and reboot; to name a model and only write the overlay, run 'auo-lvds overlay this MODEL'"
		else
			note "$what; 'auo-lvds enable this MODEL --panel $name' hands it to this one"
		fi
	done
	[ -z "$PANELS" ] || return 0

	for node in $(look_up ours "$nodes"); do
		# A Raspberry Pi's ready overlay marks a model that the board cannot drive.
		if [ "$(string_of "$node/status")" = fail ] && [ -e "$node/label" ]; then
			fault "the overlay has left the panel unpowered: $(string_of "$node/label")" \
				"use another board or another panel"
			continue
		fi
		fault "the panel's node is disabled: ${node#"$TREE"}" \
			"set the status of $(disabled_part_of "$node" | sed "s,^$TREE,,") to \"okay\""
	done
	for node in $(enabled_of auo "$nodes"); do
		[ -n "$(driver_of "$node")" ] || ! looks_like_lvds "$node" ||
			fault "no driver is bound to ${node#"$TREE"}: $(string_of "$node/compatible")" \
				"use a compatible that the driver knows: auo,MODEL or auo,lvds-panel"
	done
	has_faults ||
		fault "the device tree has no panel node for LVDS" \
			"run 'auo-lvds enable MODEL', and reboot"
}
