"""The cells and strings of an .xlsx file as its XML spells them.

Spreadsheets write nearly all XML in one plain form, which a pattern reads several times faster
than a parser. A part that departs from that form in any way goes to the parser.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import islice
from typing import IO, TypeAlias
from xml.etree.ElementTree import Element, fromstring

from tables.files.grids.grid import column_letters, position
from tables.files.grids.package import elements
from tables.limits import MB

Opener: TypeAlias = Callable[[], IO[bytes]]
# Column letters, row number, style, type, the formula after its start tag `<f…>`, `<v` if it stores
# a value, and that value. What a cell lacks is empty.
XmlCell: TypeAlias = tuple[str, str, str, str, str, str, str]

_LARGEST_PLAIN = 8 * MB
_HEAD = 4096
_OPENING_ROWS = 300
# The last three are named only so that a long list of them is dropped as it is read.
_SHEET_PARTS = ("row", "mergeCell", "conditionalFormatting", "dataValidation", "hyperlink")

_PLAIN_START = re.compile(
    rb"(?:\xef\xbb\xbf)?(?:<\?xml version=.1\.0.(?: encoding=.utf-8.)?(?: standalone=.\w+.)? ?\?>)?"
    rb"\s*<(?:worksheet|sst)[ >]",
    re.IGNORECASE,
)
_UNUSUAL = re.compile(rb"<(?:[!?]|/(?:c\s|\w++:c\b))")
_CELL = re.compile(
    r'<c r="([A-Z]{1,3}+)([0-9]{1,7}+)"(?: (?:s="([0-9]++)"|t="([a-z]++)"))*+>'
    r"(?:(<f [^<>]*/>|<f(?: [^<>]*)?>[^<]*)(?:</f>|)|)(?:(<v)>([^<&\r]*+)</v>|)</c>"
)
_MERGE = re.compile(r'<mergeCell ref="([^"&]*)" ?/>')
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")


def unescaped(text: str) -> str:
    if "_x" not in text:
        return text
    # Each escape is one unit of UTF-16, so a character beyond the basic plane takes two.
    units = _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text)
    return units.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")


def rich_text(element: Element) -> str:
    """The text of its runs, without the phonetic guides of East Asian text."""
    pieces = []
    for child in element:
        if child.tag.endswith("}t"):
            pieces.append(child.text or "")
        elif child.tag.endswith("}r"):
            pieces += [run.text or "" for run in child if run.tag.endswith("}t")]
    return unescaped("".join(pieces))


def sheet_cells(open_part: Opener, merges: list[str]) -> Iterator[XmlCell]:
    """Every cell that is not empty. Once they are read, `merges` holds the merged ranges."""
    xml = _plain(_beginning(open_part, _LARGEST_PLAIN))
    if xml.rstrip().endswith("</worksheet>") and (cells := _plain_cells(xml)) is not None:
        after = xml[xml.rfind("</c>") + 1 :]
        ranges = _MERGE.findall(after)
        if len(ranges) == after.count("mergeCell") - after.count("mergeCells"):
            merges += ranges
            return iter(cells)
    return _parsed_cells(elements(open_part(), *_SHEET_PARTS), merges)


def opening_cells(open_part: Opener) -> Iterator[XmlCell]:
    """The first cells of a sheet, unpacking little more of it than is asked for."""
    given = 0
    for size in (_HEAD, 8 * _HEAD, 32 * _HEAD):  # the widths of its columns come first
        head = _beginning(open_part, size)
        cells = _plain_cells(_plain(head[: head.rfind(b"</c>") + len(b"</c>")])) or []
        yield from cells[given:]
        given = max(given, len(cells))
    rows = islice(elements(open_part(), *_SHEET_PARTS, chunk=2048), _OPENING_ROWS)
    yield from islice(_parsed_cells(rows, []), given, None)


def shared_strings(open_part: Opener) -> Callable[[int], str]:
    """Each string by its number. Most are those of other sectors, and are never asked for."""
    xml = _plain(_beginning(open_part, _LARGEST_PLAIN))
    start, *items = xml.split("<si>")
    # An item is parsed alone, so it must not use a prefix that the whole declares.
    if not xml.rstrip().endswith("</sst>") or xml.count("<si") != len(items) or "xmlns:" in start:
        return [rich_text(item) for item in elements(open_part(), "si")].__getitem__

    def string(number: int) -> str:
        item = items[number].rpartition("</si>")[0]
        return _item_text(item) if len(item) < _HEAD else _item_text.__wrapped__(item)

    return string


# The workbooks of one submission share most of their texts.
@lru_cache(maxsize=8192)
def _item_text(item: str) -> str:
    return rich_text(fromstring(f'<si xmlns="any">{item}</si>'))


def _beginning(open_part: Opener, size: int) -> bytes:
    with open_part() as part:
        return part.read(size)


def _plain(data: bytes) -> str:
    """The text, or none of it if a comment, a prefix or an encoding could mislead a pattern."""
    start = _PLAIN_START.match(data)
    if not start or len(data) == _LARGEST_PLAIN or _UNUSUAL.search(data, start.end()):
        return ""
    return data.decode()


def _plain_cells(xml: str) -> Sequence[XmlCell] | None:
    """None unless the pattern has read every cell that has an end tag."""
    cells = _CELL.findall(xml)
    return [c for c in cells if c[4] or c[5]] if len(cells) == xml.count("</c>") else None


def _parsed_cells(parts: Iterator[Element], merges: list[str]) -> Iterator[XmlCell]:
    row = 0
    for element in parts:
        if element.tag.endswith("mergeCell"):
            merges.append(element.attrib["ref"])
        elif element.tag.endswith("row"):
            row = int(element.get("r", row + 1))
            yield from _row_cells(element, str(row))


def _row_cells(row: Element, number: str) -> Iterator[XmlCell]:
    letters = ""
    for cell in row:
        if name := cell.get("r"):
            letters = name.rstrip("0123456789")
        else:
            letters = column_letters(position(f"{letters}1")[1] + 1 if letters else 0)
        formula = has_value = stored = ""
        for child in cell:
            if child.tag.endswith("}v"):
                has_value, stored = "<v", child.text or ""
            elif child.tag.endswith("}f"):
                formula = f"<f>{child.text or ''}"
            elif child.tag.endswith("}is"):
                has_value, stored = "<v", rich_text(child)
        if formula or has_value:
            yield letters, number, cell.get("s", ""), cell.get("t", ""), formula, has_value, stored
