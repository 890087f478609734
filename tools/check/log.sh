# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The kernel's log.

# LOG gets lines of "LEVEL SECONDS TEXT". SECONDS is "-" if the log has no times.
read_log() {
	LOG=$(dmesg -r) || cannot_check "cannot read the kernel's log, which has the hosts' errors"
	LOG=$(printf '%s\n' "$LOG" | awk -F '[<>]' '/^<[0-9]+>/ {
		level = $2 % 8
		seconds = "-"
		sub(/^<[0-9]+>/, "")
		if (match($0, /^\[ *[0-9]+\./))
			seconds = substr($0, 2, RLENGTH - 2) + 0
		sub(/^(\[[ 0-9.]*\])?(\[ *[TC][0-9]+\])? */, "")
		if (level <= 4 || /^\[drm\] Initialized /)
			print level, seconds, $0
	}')
}

# messages DEVICE [SECOND CARD]
# A device's errors and warnings under any driver, each as "LEVEL TEXT". Leaves out
# deferrals, what came before that second, and what came before the device CARD
# made its DRM device, since a probe that has got so far has overcome them.
messages() {
	printf '%s\n' "$LOG" | awk -v device="${1##*/}:" -v since="${2:-0}" -v card="${3-}" '
		$4 == "Initialized" && index($0, " for " card " on minor") { count = 0 }
		$4 != device || $1 > 4 || ($2 != "-" && $2 + 0 < since + 0) { next }
		/-517|EPROBE_DEFER|deferred probe pending|dummy regulator/ { next }
		{ text[++count] = $1 substr($0, index($0, " " device " ") + length(device) + 1) }
		END { for (i = 1; i <= count; i++) if (!seen[text[i]]++) print text[i] }'
}

# Why the probe of a device failed: in its driver's words, or else the core's.
probe_error() {
	printf '%s\n' "$LOG" | awk -v device="${1##*/}" '
		index($0, " probe of " device " failed") { verdict = $0; sub(/.* probe of/, "probe of", verdict) }
		$4 != device ":" || /-517|EPROBE_DEFER/ { next }
		{ text = substr($0, index($0, " " device ": ") + length(device) + 3) }
		text ~ /^probe with driver/ { verdict = text; next }
		$1 <= 3 { reason = text }
		END { print reason != "" ? reason : verdict }'
}
