# shellcheck shell=sh
# Whether what "auo-lvds enable" has set up is what the board booted.

RECORD=/etc/auo-lvds/enabled

recorded() {
	[ ! -r "$RECORD" ] || sed -n "s/^$1=//p" "$RECORD"
}

# explain_boot NODES, given the tree's nodes for this driver. Reports why the panel
# that was enabled is not among them, and fails if there is nothing to report.
explain_boot() {
	choice=$(recorded choice)
	if [ -z "$choice" ]; then
		return 1
	elif [ "$(recorded boot_id)" = "$(cat /proc/sys/kernel/random/boot_id)" ]; then
		fault "$choice is enabled, but the board has not been rebooted since" "reboot"
	elif [ -n "$1" ]; then
		return 1
	elif is_one_of "$(uname -r)" "$(recorded without)"; then
		fault "$choice is enabled, but not for Linux $(uname -r)" \
			"run 'auo-lvds merge', which says why or mends it, and reboot"
	else
		fault "$choice is enabled, but the boot loader did not apply it" \
			"choose the menu's default entry; if you did, the board does not boot by $(recorded file), so see the manual's boot-by-hand.rst"
	fi
}
