"""Fitting text to cells: Excel's limits on length, and how many lines a text takes."""

from __future__ import annotations

import re
from functools import lru_cache
from math import ceil

CELL_LIMIT = 32_767  # UTF-16 units in one cell or note
_LINES_PER_ROW = 20  # a row cannot be taller than about 30 lines
_BREAK = re.compile(r"(?<=\S)\n(?=\S)")
_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
_LOWERED = re.compile(
    r"((?<=\bCO)2|(?<=\bCH)4|(?<=\bN)2(?=O)|(?<=\bNO)x|(?<=\bS[FO])[26]|(?<=\bNF)3"
    r"|(?<=CO)3(?!\d)|(?<=CO3\))2)"
)


def clipped(text: str) -> str:
    """As much of the text as one cell holds."""
    if len(text) <= CELL_LIMIT // 2:
        return text
    return text.encode("utf-16-le")[: 2 * CELL_LIMIT].decode("utf-16-le", "ignore")


def pieces(text: str) -> list[str]:
    """The text cut so that each piece fits in a cell, whatever its characters."""
    size = CELL_LIMIT // 2
    return [text[start : start + size] for start in range(0, len(text), size)]


def escaped(text: str) -> str:
    """In a workbook `_x0041_` spells A, unless its first underscore is spelled out too."""
    return _ESCAPE.sub("_x005F_", text)


def line_count(text: str, width: float) -> int:
    """About how many lines the text wraps to in cells this many characters wide."""
    count = 0
    for line in text.split("\n"):
        count += 1 if len(line) <= width else ceil(len(line) / max(width, 1)) or 1
    return count


def paragraphs(text: str, width: float) -> list[str]:
    """The text over as few rows as show all of it. Joined by line breaks, they give it back.

    A paragraph that no cell can hold is clipped, and is the last.
    """
    rows: list[str] = []
    lines = 0
    for paragraph in _BREAK.split(text):
        more = line_count(paragraph, width)
        if rows and lines + more <= _LINES_PER_ROW:
            rows[-1] += f"\n{paragraph}"
            lines += more
            continue
        rows.append(clipped(paragraph))
        lines = more
        if len(rows[-1]) < len(paragraph):
            break
    return rows


@lru_cache(maxsize=4096)
def split_subscripts(text: str) -> tuple[str, ...]:
    """`CO2 from lime` as `CO`, `2`, ` from lime`: every second piece is set low."""
    return tuple(_LOWERED.split(text))
