# SPDX-License-Identifier: GPL-2.0-only
"""Reads a command line by the options that its usage text lists."""

import re
import sys

from . import Misuse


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
            # As printed on the board, and without quotes
            if takes_value[name] == " PIN" and value.isalpha() and rest \
                    and rest[0].isdigit():
                value += f" {rest.pop(0)}"
            if not value:
                raise Misuse(f"{name} needs a value")
            options[name] = value
    return words, options
