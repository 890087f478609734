# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The running device tree, and the devices made from it. A node is its folder's
# path. The shell has no local variables, so a function whose body is in round
# brackets keeps its own, and reports nothing.

# The cells of the given properties, one a line. Only "od -b" is in every busybox.
cells() {
	od -v -b "$@" | awk '{
		for (i = 2; i <= NF; i++) {
			byte = substr($i, 1, 1) * 64 + substr($i, 2, 1) * 8 + substr($i, 3, 1)
			cell = cell * 256 + byte
			if (++bytes % 4 == 0) {
				printf "%.0f\n", cell
				cell = 0
			}
		}
	}'
}

# The first cell of a property, or nothing.
cell_of() {
	[ ! -f "$1" ] || cells "$1" | head -n 1
}

strings_of() {
	[ ! -f "$1" ] || tr '\0' '\n' <"$1"
}

string_of() {
	strings_of "$1" | head -n 1
}

# Real trees have hundreds of phandles and devices, so each is read only once,
# into lists of KEY=VALUE: PHANDLES gives a phandle's node, LINKS the node that
# a property of the display's graph points to, and DEVICES a node's devices.
read_tree() {
	# shellcheck disable=SC2046 # A node's name has no space.
	set -- $(find "$TREE/" -type f -size 4c \
		\( -name phandle -o -name remote-endpoint -o -name '*,panel' \))
	numbered=$([ $# = 0 ] || { printf '%s\n' "$@" && cells "$@"; } |
		awk '/^\// { file[++files] = $0; next } { print $0, file[++n] }')

	PHANDLES=$(echo "$numbered" | sed -n 's, \(.*\)/phandle$,=\1,p')
	LINKS=$(echo "$numbered" | awk '
		sub(/\/phandle$/, "") { node[$1] = $2; next }
		{ target[$2] = $1 }
		END { for (file in target) if (target[file] in node) print file "=" node[target[file]] }' |
		sort)

	# An I2C adapter or a GPIO chip shares its controller's node, and needs no driver.
	# shellcheck disable=SC2012 # Only ls reads many links at once in every busybox.
	DEVICES=$(ls -ld /sys/bus/*/devices/*/of_node /sys/class/regulator/*/of_node 2>/dev/null |
		awk -v tree="$TREE" '!/\/i2c-[0-9]*\/of_node|\/bus\/gpio\// {
			sub(/.*\/devicetree\/base/, tree, $NF)
			sub(/\/of_node$/, "", $(NF - 2))
			print $NF "=" $(NF - 2)
		}')
}

# look_up KEY LIST prints each value.
look_up() {
	for entry in $2; do
		[ "${entry%%=*}" != "$1" ] || echo "${entry#*=}"
	done
}

node_of_phandle() {
	look_up "$1" "$PHANDLES"
}

# The node that the first cell of a property points to, or nothing.
follow() {
	[ ! -f "$1" ] || node_of_phandle "$(cell_of "$1")"
}

# The properties of the graph that point to a node or into it.
links_to() {
	for entry in $LINKS; do
		case ${entry#*=} in
		"$1" | "$1"/*) echo "${entry%%=*}" ;;
		esac
	done
}

# The nodes that a node's endpoints point to.
links_from() {
	for entry in $LINKS; do
		case ${entry%%=*} in
		"$1"/*) echo "${entry#*=}" ;;
		esac
	done
}

# The device of a node that has a driver, or else its first, or nothing.
device_of() (
	first=
	for device in $(look_up "$1" "$DEVICES"); do
		case $device in
		/sys/class/*) continue ;;
		esac
		[ ! -e "$device/driver" ] || { echo "$device" && return; }
		first=${first:-$device}
	done
	echo "$first"
)

node_of_device() {
	for entry in $DEVICES; do
		[ "${entry##*/}" != "$1" ] || { echo "${entry%%=*}" && return; }
	done
}

driver_of() (
	link=$(device_of "$1")/driver
	[ "$link" != /driver ] && [ -e "$link" ] || return 0
	link=$(readlink "$link")
	echo "${link##*/}"
)

is_compatible() {
	strings_of "$1/compatible" | grep -qxE "$2"
}

# Prints the node itself or the parent that is disabled; fails if none is.
disabled_part_of() (
	node=$1
	while [ "${#node}" -gt "${#TREE}" ]; do
		status=okay
		[ ! -f "$node/status" ] || read -r status <"$node/status"
		case $status in
		ok | okay) node=${node%/*} ;;
		*) echo "$node" && return ;;
		esac
	done
	return 1
)

is_disabled() {
	disabled_part_of "$1" >/dev/null
}
