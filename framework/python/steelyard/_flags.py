"""The host's messages name the program's flags. Here the same settings are arguments."""

from __future__ import annotations

import re

# What may follow a flag as its value, and how Python writes that.
_TEXT, _NUMBER, _LIST = '"{}"', "{}", "[{}]"
_VALUES = {
    "decimal": ("point|comma", _TEXT),
    "header-row": (r"\d+", _NUMBER),
    "keep-rows": (r"\d+(?:,\d+)*", _LIST),
    "skip-rows": (r"\d+(?:,\d+)*", _LIST),
    "method": ("electre_iii|vikor", _TEXT),
    "missing": ("exclude", _TEXT),
    "range": (r"[A-Z]+\d*:[A-Z]+\d*", _TEXT),
    "weights": ("equal|entropy_minmax", _TEXT),
}
_SWITCHES = {
    "transpose": "transpose=True",
    "no-transpose": "transpose=False",
    "robustness": "robustness=True",
}
_OTHERS = """bounds case-unit checkpoint delimiter distribution encoding grades group ignore
    indifference log max min mission-time name plugin-path preference priorities require shape sheet
    status target time time-unit veto vikor-v worth""".split()

# Text in quotes is the user's own. It is matched so that it is passed over.
_FLAG = re.compile(
    r'"(?:[^"\\\n]|\\.)*"|(?<![^\s(])--('
    + "|".join(rf"{flag} (?:{value})" for flag, (value, _) in _VALUES.items())
    + r"|[a-z-]+)(?![\w-])"
)


def _as_argument(found: re.Match[str]) -> str:
    flag, _, value = (found[1] or "").partition(" ")
    if flag in _SWITCHES:
        return _SWITCHES[flag]
    if flag not in _VALUES and flag not in _OTHERS:
        return found[0]
    name = flag.replace("-", "_")
    if value:
        return f"{name}={_VALUES[flag][1].format(value)}"
    return name if found.string.startswith(":", found.end()) else name + "="


def as_arguments(message: str) -> str:
    """Turns "give --keep-rows 7" into "give keep_rows=[7]". A flag that has no argument stays."""
    return _FLAG.sub(_as_argument, message)
