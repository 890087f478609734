# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The backlight, whether it is this driver's or another's.

# pwm_backlight_duty NODE BRIGHTNESS MAX: in hundredths of a percent, as
# pwm-backlight works it out. Without a table it goes by CIE 1931 lightness.
pwm_backlight_duty() {
	{ [ ! -s "$1/brightness-levels" ] || cells "$1/brightness-levels"; } |
		awk -v brightness="$2" -v max="$3" '
		{ level[NR - 1] = $1; if ($1 > full) full = $1 }
		END {
			if (NR > 1 && full) {
				at = brightness * (NR - 1) / max
				below = int(at)
				duty = int(level[below] + (level[below + 1] - level[below]) * (at - below) + 1e-6) / full
				# A table that falls is for a PWM behind an inverter.
				if (level[0] > level[NR - 1])
					duty = 1 - duty
			} else {
				lightness = 100 * brightness / max
				root = (lightness + 16) / 116
				duty = lightness <= 8 ? lightness / 903.3 : root * root * root
			}
			print int(duty * 10000 + 1e-6)
		}'
}

percent() {
	echo "$(($1 / 100)).$(($1 % 100 / 10))%"
}

# check_pwm_backlight NODE BRIGHTNESS MAX. That driver knows nothing of the panel.
check_pwm_backlight() {
	name=${1#"$TREE"}
	model=$(field model)
	read -r least_hz most_hz least_duty fast_duty fast_hz <<-END
		$(field 'PWM limits' | tr -c '0-9' ' ')
	END
	# The period follows the channel, which a controller with one cell leaves out.
	place=3
	[ "$(cell_of "$(follow "$1/pwms")/#pwm-cells")" != 1 ] || place=2
	period=$(cells "$1/pwms" | sed -n "${place}p")
	[ -n "$least_duty" ] && [ "${period:-0}" -gt 0 ] && [ "$3" -gt 0 ] || return 0

	hz=$(((1000000000 + period / 2) / period))
	if [ "$hz" -lt "$least_hz" ] || [ "$hz" -gt "$most_hz" ]; then
		beyond_limit "the pwm-backlight $name has a period of $period ns, or $hz Hz, but the $model takes $least_hz-$most_hz Hz" \
			"put a period of $(((1000000000 + most_hz - 1) / most_hz)) to $((1000000000 / least_hz)) ns in its pwms"
	fi

	[ -z "$fast_hz" ] || [ "$hz" -le "$fast_hz" ] || least_duty=$fast_duty
	limit="the $model needs at least $least_duty%"
	duty=$(pwm_backlight_duty "$1" "$2" "$3")
	dimmest=$(pwm_backlight_duty "$1" 1 "$3")
	if [ "$2" != 0 ] && [ "$duty" -lt $((least_duty * 100)) ]; then
		beyond_limit "the pwm-backlight $name has a duty of $(percent "$duty") at brightness $2, but $limit" \
			"raise the brightness, and give it brightness-levels that are 0 or at least $least_duty% of the greatest"
	elif [ "$dimmest" -lt $((least_duty * 100)) ]; then
		note "the pwm-backlight $name can dim to a duty of $(percent "$dimmest"), but $limit$(! is_guess || echo ', by our guess')"
	fi
}

check_backlight() {
	owner=$1
	[ ! -e "$1/backlight" ] || owner=$(follow "$1/backlight")
	set -- "$1" "$(device_of "$owner")"/backlight/*
	if [ ! -e "$2/brightness" ]; then
		note "the node has no backlight, so the board must light it by itself"
		return
	fi

	light=/sys/class/backlight/${2##*/}
	read -r brightness <"$light/brightness"
	read -r brightest <"$light/max_brightness"
	read -r power <"$light/bl_power"

	if is_compatible "$owner" pwm-backlight; then
		check_pwm_backlight "$owner" "$brightness" "$brightest"
	elif [ "$owner" != "$1" ] && [ "$brightest" != 1 ]; then
		note "the PWM of ${owner#"$TREE"} cannot be seen; the panel takes $(field 'PWM limits')"
	fi

	[ "$brightness" != 0 ] || fault "the brightness is 0" "echo $brightest >$light/brightness"
	# Another driver's bl_power is off for as long as no mode is set.
	is_enabled || return 0
	[ "$power" = 0 ] || fault "bl_power has switched the backlight off" "echo 0 >$light/bl_power"
	[ "$brightness" != 0 ] && [ "$power" = 0 ] || return 0

	off=$(printf '%s\n' "$STATE" | grep -E '^(led-[a-z-]*|pwms|backlight): off' | head -n 1)
	if [ -n "$off" ]; then
		fault "the backlight did not come on: $off" \
			"check that line's controller, then set the brightness again"
	else
		ok "the backlight is on"
	fi
}
