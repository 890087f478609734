# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Completion for auo-lvds. The options, boards and models come from the command.

_auo_lvds_choices() {
	local program=$1 command=$2 word=$3 before=$4

	case $before in
	--rotation) echo 0 90 180 270 ;;
	--data-mapping) echo jeida-18 jeida-24 vesa-24 ;;
	--dtparam) echo two_lanes dsi0 ;;
	--base | --bus | --edid | --*-gpio | --modeline | --output | --panel | --pixel-clock) ;;
	--root | --try) ;;
	*)
		if [[ $word == -* ]]; then
			"$program" "$command" --help | grep -oE -- '--[a-z-]+'
		elif [[ $command == enable || $command == overlay ]]; then
			echo this
			"$program" overlay --list | sed -n 's/^  \([a-z][^ ]*\) .*/\1/p'
		fi
		;;
	esac 2>/dev/null
}

_auo_lvds() {
	local choices='check disable enable identify merge overlay --help --version'

	((COMP_CWORD == 1)) || choices=$(_auo_lvds_choices "$1" "${COMP_WORDS[1]}" "$2" "$3")
	mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$2" | sort -u)
}

# Where there is no choice, bash completes a file's name.
complete -o default -F _auo_lvds auo-lvds
