"""Office Open XML workbooks (.xlsx), by ECMA-376 part 1, chapter 18.

One pass over a sheet gives its values, errors, formulas, indents and merged cells, and the sheets
of other sectors are never read past their titles.
"""

from __future__ import annotations

import io
import posixpath
import re
from collections.abc import Callable, Iterator
from functools import cache, cached_property, lru_cache, partial
from typing import NamedTuple
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from tables.files.grids.grid import (
    DATE,
    FORMULA_START,
    NO_STORED_VALUE,
    TRUTH,
    Budget,
    Content,
    Grid,
    Merge,
    UnreadableError,
    format_symbols,
    position,
    spreadsheet_error,
)
from tables.files.grids.package import elements, local_name
from tables.files.grids.sheet_xml import (
    opening_cells,
    rich_text,
    shared_strings,
    sheet_cells,
    unescaped,
)
from tables.limits import MB
from tables.parsing.value import Percentage

_DATE_FORMATS = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)}
# The built-in number formats that matter, each as a code of its kind.
_FORMATS = {**{str(number): "d" for number in _DATE_FORMATS}, "9": "%", "10": "%", "49": "@"}
_OWN_SHEET = "Landledger"
_LARGEST_STYLES = 16 * MB


class _Styles(NamedTuple):
    """By style number, as cells spell it."""

    dates: frozenset[str] = frozenset()
    percentages: frozenset[str] = frozenset()
    texts: frozenset[str] = frozenset()
    indents: dict[str, int] = {}
    tinted: frozenset[str] = frozenset()


# The workbooks of one submission share their styles, which take longer to parse than a sheet.
@lru_cache(maxsize=1)
def _parse_styles(xml: bytes) -> _Styles:
    formats = dict(_FORMATS)
    dates, percentages, texts, indents, tinted = set(), set(), set(), {}, set()
    tints: set[str] = set()
    for group in elements(io.BytesIO(xml), "numFmts", "fills", "cellXfs", largest=_LARGEST_STYLES):
        if group.tag.endswith("numFmts"):
            for entry in group:
                code = format_symbols(entry.get("formatCode", ""))
                is_date = re.search("[dmyhs]", code, re.IGNORECASE)
                formats[entry.get("numFmtId", "")] = "d" if is_date else code
        elif group.tag.endswith("fills"):
            tints = {str(number) for number, fill in enumerate(group) if _is_tint(fill)}
        else:
            for number, style in enumerate(group):
                if style.get("fillId") in tints:
                    tinted.add(str(number))
                code = formats.get(style.get("numFmtId", ""), "")
                if code == "d":
                    dates.add(str(number))
                elif code == "@":
                    texts.add(str(number))
                elif "%" in code:
                    percentages.add(str(number))
                for part in style:
                    if indent := int(part.get("indent", 0)):
                        indents[str(number)] = indent
            break
    return _Styles(
        frozenset(dates), frozenset(percentages), frozenset(texts), indents, frozenset(tinted)
    )


def _is_tint(fill: Element) -> bool:
    colours = (part.get("rgb", "") for part in fill.iter() if part.tag.endswith("}fgColor"))
    return any(colour and not colour.upper().endswith("FFFFFF") for colour in colours)


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    return position(f"{letters}1")[1]


def _of_kind(links: dict[str, tuple[str, str]], kind: str) -> list[str]:
    return [target for found, target in links.values() if found == kind]


class XlsxBook:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._parts = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
        self._budget = Budget()
        main = _of_kind(self._links(""), "officeDocument")
        if not main or not main[0].endswith(".xml") or "word/" in main[0] or "ppt/" in main[0]:
            raise UnreadableError("This is not an .xlsx workbook. Save it as .xlsx, .xls or .ods.")
        self._main = main[0]
        links = self._main_links = self._links(self._main)
        self._sheets: dict[str, str] = {}
        self.hidden: set[str] = set()
        self._never_calculated = False
        for element in elements(archive.open(self._main), "sheet", "definedName", "calcPr"):
            if element.tag.endswith("}sheet"):
                self._add_sheet(element, links)
            elif element.get("fullCalcOnLoad") in ("1", "true"):
                # A library that cannot calculate stores 0, and leaves the work to the spreadsheet.
                # Our exports ask for that too, but store true results.
                self._never_calculated = _OWN_SHEET not in self._sheets

    def _add_sheet(self, sheet: Element, links: dict[str, tuple[str, str]]) -> None:
        link = next(value for key, value in sheet.items() if key.endswith("}id"))
        kind, part = links.get(link, ("", ""))
        if kind == "worksheet":
            self._sheets[name := unescaped(sheet.attrib["name"])] = part
            if sheet.get("state", "visible") != "visible":
                self.hidden.add(name)
        elif not kind:
            raise UnreadableError(f"The workbook is damaged: it lacks {sheet.get('name')}.")

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and the name of each part that this one refers to, by id."""
        folder, name = posixpath.split(part.replace("\\", "/"))
        listing = self._parts.get(posixpath.join(folder, "_rels", f"{name}.rels").lower())
        links = {}
        for link in elements(self._archive.open(listing), "Relationship") if listing else ():
            relative = link.attrib["Target"].replace("\\", "/")
            path = posixpath.normpath(posixpath.join("/", folder, relative))
            if target := self._parts.get(path.lstrip("/").lower()):
                links[link.attrib["Id"]] = (link.attrib["Type"].rpartition("/")[2], target)
        return links

    @cached_property
    def _string(self) -> Callable[[str], str | None]:
        """A shared string by its number as cells spell it. None for a blank one."""
        parts = _of_kind(self._main_links, "sharedStrings")
        string = shared_strings(partial(self._archive.open, parts[0])) if parts else [].__getitem__
        return cache(lambda number: text if (text := string(int(number))).strip() else None)

    @cached_property
    def _styles(self) -> _Styles:
        for part in _of_kind(self._main_links, "styles"):
            with self._archive.open(part) as styles:
                return _parse_styles(styles.read(_LARGEST_STYLES))
        return _Styles()

    @property
    def names(self) -> list[str]:
        return list(self._sheets)

    def texts(self, name: str) -> Iterator[str]:
        for *_, kind, _, _, stored in opening_cells(
            partial(self._archive.open, self._sheets[name])
        ):
            if stored and isinstance(content := self._content(kind, stored), str):
                yield content

    def grid(self, name: str) -> Grid:
        grid, part = Grid(name), self._sheets[name]
        dates, percentages, texts, indents, tinted = self._styles
        merges: list[str] = []
        cells: dict[int, Content] = {}
        row, last_number = 0, ""
        found = sheet_cells(partial(self._archive.open, part), merges)
        content: Content | None
        for letters, number, style, kind, formula, has_value, stored in found:
            if number != last_number:
                self._budget.spend(len(cells) + 1)
                row, last_number = int(number) - 1, number
                cells = grid.rows.setdefault(row, {})
            column, style = _column(letters), style or "0"
            if formula:
                grid.formulas[row, column] = formula.partition(">")[2][:FORMULA_START]
                if self._never_calculated and stored == "0" and kind in ("", "n"):
                    stored = ""
            if not stored:
                # A formula that gave empty text has stored just that.
                content = NO_STORED_VALUE if formula and not (has_value and kind == "str") else None
            elif kind in ("", "n"):
                number_type = Percentage if style in percentages else float
                content = DATE if style in dates else number_type(stored)
            else:
                content = self._string(stored) if kind == "s" else self._content(kind, stored)
                if style in tinted and type(content) is str:
                    grid.tinted.add((row, column))
                if style in texts:
                    grid.text_formatted.add((row, column))
            if content is not None:
                cells[column] = content
                if style in indents:
                    grid.indents[row, column] = indents[style]
        self._budget.spend(len(cells))
        grid.rows = {row: cells for row, cells in sorted(grid.rows.items()) if cells}
        for first, _, last in (each.partition(":") for each in merges):
            grid.merges.append(Merge(*position(first), *position(last or first)))
        self._read_comments(grid, part)
        return grid

    def _content(self, kind: str, stored: str) -> Content | None:
        """What a cell holds that is not a number."""
        if kind == "s":
            return self._string(stored)
        if kind == "str":
            stored = unescaped(stored)
        elif kind == "e":
            return spreadsheet_error(stored)
        elif kind in ("b", "d"):
            return TRUTH if kind == "b" else DATE
        elif kind in ("", "n"):
            return None
        return stored if stored.strip() else None

    def _read_comments(self, grid: Grid, sheet: str) -> None:
        links = self._links(sheet)
        for part in _of_kind(links, "comments"):
            for comment in elements(self._archive.open(part), "comment"):
                text = "".join(rich_text(child) for child in comment)
                if text.strip():
                    self._budget.spend(1)
                    grid.comments[position(comment.attrib["ref"].partition(":")[0])] = text
        # Excel shadows a thread with a note that starts with advice on upgrading.
        threads: dict[str, list[str]] = {}
        for part in _of_kind(links, "threadedComment"):
            for post in elements(self._archive.open(part), "threadedComment"):
                said = [child.text or "" for child in post if local_name(child.tag) == "text"]
                threads.setdefault(post.attrib["ref"], []).extend(said)
        grid.comments.update({position(cell): "\n".join(said) for cell, said in threads.items()})
