"""Remedies for the usual slips on a command line, which are seen only in the line as a whole."""

import os
import re
from collections.abc import Sequence
from itertools import pairwise, takewhile


def hint(arguments: Sequence[str], message: str) -> str:
    """What to add to the message of a command that refused its input."""
    for argument in arguments:
        if (flag := re.match("-(-[nkoj])(=|$)", argument)) and argument.split("=")[0] in message:
            return f"; write {flag[1]}, with one dash"
    if "--perm" in arguments:
        entries = list(takewhile(str.isdecimal, arguments[arguments.index("--perm") + 1 :]))
        if len(entries) > 1 and len(entries[1]) <= 2:
            return f'; quote a permutation that has spaces, as in --perm "{" ".join(entries[:12])}"'
    for before, argument in pairwise(arguments):
        named = os.path.isfile(argument) or re.search(r"\.(txt|csv|tsv|json)$", argument)
        if (
            named
            and not before.startswith("-")
            and arguments[0] != "survey"
            and "read '" in message
        ):
            flag_needed = "--load" if argument.endswith(".json") else "--file"
            return f"; to read a file, write {flag_needed} {argument}"
    return ""
