# SPDX-License-Identifier: GPL-2.0-only
"""Reads a command line by the options that its usage text lists."""

import re
import sys

from .. import Misuse


def _continues(kind: str, value: str, word: str) -> bool:
    """A pin such as GPIO 5, or a modeline, may come without quotes."""
    if kind == " PIN":
        return value.isalpha() and word.isdigit()
    return kind == " TEXT" and bool(
        re.fullmatch(r"(?i)[\d.]+|\d+x\d+\S*|[+-][hv]sync|interlace", word))


def parse(usage: str, line: list[str]) -> tuple[list[str], dict[str, str]]:
    """The words, and the options; one that takes no value gets "yes"."""
    takes_value = dict(re.findall(r"(?m)^  (--[a-z-]+)( [A-Z]+)?", usage))
    words: list[str] = []
    options: dict[str, str] = {}
    rest = list(line)
    while rest:
        word = rest.pop(0)
        name, equals, value = word.partition("=")
        if word in ("-h", "--help"):
            print(usage, end="")
            sys.exit(0)
        elif word == "--":
            return words + rest, options
        elif word == "-" or not word.startswith("-"):
            words.append(word)
        elif name not in takes_value or equals and not takes_value[name]:
            raise Misuse(f'no option "{word}"')
        elif not takes_value[name]:
            options[name] = "yes"
        else:
            if not equals and rest:
                value = rest.pop(0)
            while rest and _continues(takes_value[name], value, rest[0]):
                value += f" {rest.pop(0)}"
            if not value:
                raise Misuse(f"{name} needs a value")
            options[name] = value
    return words, options
