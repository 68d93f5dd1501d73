"""When two printed labels are the same: case, spacing, plurals and footnote marks aside."""

from __future__ import annotations

import re
import unicodedata
from difflib import SequenceMatcher
from functools import lru_cache
from typing import NamedTuple

_RAISED = re.compile("[⁽⁾¹²³⁰⁴-⁹]+")
_POWER = re.compile(r"[²³](?<=\bm.)")
_MARK = r"\(\s*(?:\d{1,2}|[a-h])(?:\s*,\s*\d{1,2})*\s*\)|\[\d{1,2}\]"
_REMARK = re.compile(rf"{_MARK}|\((?:please specify|specify|if elected)[^()]*\)")
_FOOTNOTE = re.compile(rf"\s*(?:{_MARK}|[⁽¹²³⁰⁴-⁹]|notes?\s*:)", re.IGNORECASE)
# "A.", "2.1", "4.A.2.a.", "4(II).A.1". A lone letter or number is a code only with its dot.
_CODE = re.compile(
    r"\s*((?:\d{1,2}|[a-z])(?:\s?\([ivx]+\))?(?:\.(?:\d{1,2}|[a-z](?![a-z]))(?:\([ivx]+\))?)+\.?"
    r"|(?:\d{1,2}|[a-z])(?:\s?\([ivx]+\))?\.(?!\d))"
)
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f]")
_WORD = re.compile(r"[^\W_]+|%")
_FILLERS = {"and", "the", "of", "for"}

EXACT, SAME_WORDS, MISSPELT = 3, 2, 1


class Label(NamedTuple):
    code: str
    words: tuple[str, ...]
    key: str  # the words run together, so that "sub-division" is "subdivision"


def _singular(word: str) -> str:
    if word.endswith("ies"):
        return f"{word[:-3]}y"
    return word.removesuffix("s") if len(word) > 3 else word


@lru_cache(maxsize=16_384)
def _label(text: str) -> Label:
    # A raised digit is a footnote mark, but for the powers in m² and m³.
    text = _RAISED.sub(" ", _POWER.sub(lambda m: str(ord(m[0]) - 176), text))
    text = _REMARK.sub(" ", unicodedata.normalize("NFKC", text).casefold())
    code = _CODE.match(text)
    if code and not _WORD.search(text, code.end()):
        code = None
    rest = text[code.end() :] if code else text
    words = tuple(_singular(word) for word in _WORD.findall(rest) if word not in _FILLERS)
    return Label(".".join(_WORD.findall(code[1])) if code else "", words, "".join(words))


def label(text: str) -> Label:
    return _label(text[:600])


def printable(text: str) -> str:
    """Text that was pasted from a word processor holds control characters, such as its hyphens."""
    return text if text.isprintable() else _CONTROL.sub(" ", text)


def without_marks(text: str) -> str:
    return re.sub(_MARK, "", _RAISED.sub("", text) if "⁽" in text else text).strip(" ,\n\r")


def is_footnote(text: str) -> bool:
    return bool(_FOOTNOTE.match(text))


def is_placeholder(text: str) -> bool:
    """What a blank template prints where the Party may add a row."""
    return label(text).key in ("", "dropdownlist") or text.startswith("[")


def asks_to_specify(text: str) -> bool:
    return "specify" in text.casefold()


def repeats_table_name(text: str) -> bool:
    """CRF Reporter puts a row such as "4(V) Biomass Burning" beneath a Party's category."""
    return bool(re.match(r"\d\([IV]+\) ", text))


def _same_code(one: str, other: str) -> bool:
    """Sheets print "2.1" for 4.A.2.1 in one table, and the whole code in the next."""
    return f".{one}".endswith(f".{other}") or f".{other}".endswith(f".{one}")


@lru_cache(maxsize=65_536)
def likeness(found: Label, declared: Label) -> int:
    """EXACT, SAME_WORDS, MISSPELT, or 0 for another label."""
    coded = bool(found.code and declared.code) and _same_code(found.code, declared.code)
    if found.key == declared.key:
        return EXACT if coded or found.code == declared.code else SAME_WORDS
    needed = 0.85 if coded else 0.96
    # Digits tell rows apart (years, gases, activity codes), so they are never a slip.
    if abs(len(found.key) - len(declared.key)) > 6 or _digits(found) != _digits(declared):
        return 0
    matcher = SequenceMatcher(None, found.key, declared.key)
    return MISSPELT if matcher.quick_ratio() >= needed and matcher.ratio() >= needed else 0


def _digits(text: Label) -> str:
    return "".join(filter(str.isdecimal, text.key))


@lru_cache(maxsize=16_384)
def overlap(one: Label, other: Label) -> float:
    """The share of words that two headings have in common, from 0 to 1."""
    if one.key == other.key:
        return 1.0
    shared = len(set(one.words) & set(other.words))
    return 1.9 * shared / (len(set(one.words)) + len(set(other.words)))
