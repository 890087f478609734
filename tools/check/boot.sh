# shellcheck shell=sh
# Whether what "auo-lvds enable" has set up is what the board booted.

RECORD=/etc/auo-lvds/enabled

recorded() {
	[ ! -r "$RECORD" ] || sed -n "s/^$1=//p" "$RECORD"
}

# is_applied NODES: whether the tree has the node that was enabled, whatever its status.
is_applied() (
	node=$TREE$(recorded node)
	# An overlay that was not tried has left nothing to compare.
	if [ "$node" = "$TREE" ]; then
		[ -n "$1" ]
		return
	fi
	# Another kernel's tree may have another name for the bus that the node is on.
	[ ! -d "${node%/*}" ] || set -- "$node"
	for node in $1; do
		[ "$(strings_of "$node/compatible" | xargs)" != "$(recorded compatible)" ] || return 0
	done
	return 1
)

# explain_boot NODES, given the tree's nodes for this driver. Reports why the panel
# that was enabled is not among them, and fails if there is nothing to report.
explain_boot() {
	choice=$(recorded choice)
	if [ -z "$choice" ]; then
		return 1
	elif [ "$(recorded boot_id)" = "$(cat /proc/sys/kernel/random/boot_id)" ]; then
		fault "$choice is enabled, but the board has not been rebooted since" "reboot"
	elif is_applied "$1"; then
		return 1
	elif is_one_of "$(uname -r)" "$(recorded without)"; then
		fault "$choice is enabled, but not for Linux $(uname -r)" \
			"run 'auo-lvds merge', which says why or mends it, and reboot"
	else
		fault "$choice is enabled, but the boot loader did not apply it" \
			"choose the menu's default entry; if you did, the board does not boot by $(recorded file), so see the manual's boot-by-hand.rst"
	fi
}
