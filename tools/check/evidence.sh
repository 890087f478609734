# shellcheck shell=sh
# What --report adds, for the developers. It takes only what describes the hardware
# and its drivers: no host name, no serial number and no kernel command line.

section() {
	printf '\n== %s\n' "$1"
}

print_system() {
	echo "== system"
	echo "auo-lvds: $(cat "$DATA/version" 2>/dev/null || echo 'from a checkout')"
	echo "kernel: $(uname -r) $(uname -m)"
	echo "board: $(string_of "$TREE/model") ($(strings_of "$TREE/compatible" | xargs))"
	echo "boot loader: $(recorded loader | grep . || echo 'not set up by enable')"
	section check
}

print_panel() {
	section "${1#"$TREE"}"
	for node in "$1" $(hosts_of "$1"); do
		echo "${node#"$TREE"}: $(string_of "$node/compatible"), driver [$(driver_of "$node")]"
		messages "$(device_of "$node")" | sed 's/^. /  log: /'
	done
	device=$(device_of "$1")
	grep -sv '^label: ' "$DEBUG/$NAME-${device##*/}"
}
