"""Reads a latitude and a longitude as people type or paste them."""

import re

from calculations.errors import refusal

_NUMBER = r"\d{1,3}(?:[.,]\d+)?"
_ANGLE = rf"([+-]?)({_NUMBER})(?: ?°(?: ?({_NUMBER}) ?'(?: ?({_NUMBER}) ?\")?)?)?"
_SIDE = "([NSEWLO])"  # L and O are east and west in Portuguese and Spanish.
_SIDE_AFTER = re.compile(rf"{_ANGLE} ?{_SIDE}?(?: ?[,;/] ?| |(?<=[A-Z])){_ANGLE} ?{_SIDE}?", re.ASCII)
_SIDE_BEFORE = re.compile(rf"{_SIDE} ?{_ANGLE} ?[,;/]? ?{_SIDE} ?{_ANGLE}", re.ASCII)
_SIGNS = str.maketrans("−–º˚′’″”", "--°°''\"\"")


def parse_coordinates(text: str) -> tuple[float, float] | None:
    """None if the text is not a pair of angles. A remark in brackets after them is ignored."""
    text = " ".join(text.translate(_SIGNS).replace("''", '"').upper().split())
    text = re.sub(r"(?<=.) \(.*\)$", "", text).strip("()[]@ ")
    if re.fullmatch(rf"[+-]?{_NUMBER}", text):
        return None  # "-22,91" is half of a pair, not 22° S 91° E.
    if match := _SIDE_AFTER.fullmatch(text):
        parts = match.groups("")
        angles = [(parts[4], *parts[:4]), (parts[9], *parts[5:9])]
    elif match := _SIDE_BEFORE.fullmatch(text):
        parts = match.groups("")
        angles = [parts[:5], parts[5:]]
    else:
        return None
    if angles[1][0] in ("N", "S"):
        angles.reverse()
    if angles[0][0] not in ("", "N", "S") or angles[1][0] in ("N", "S"):
        raise refusal("site.place", "Give one latitude (N or S) and one longitude (E or W).")
    return _degrees(*angles[0]), _degrees(*angles[1])


def _degrees(side: str, sign: str, *parts: str) -> float:
    degrees, minutes, seconds = (float(part.replace(",", ".") or 0) for part in parts)
    if minutes >= 60 or seconds >= 60:
        raise refusal("site.place", "Minutes and seconds of a coordinate must be under 60.")
    angle = degrees + minutes / 60 + seconds / 3600
    return -angle if sign == "-" or side in ("S", "W", "O") else angle
