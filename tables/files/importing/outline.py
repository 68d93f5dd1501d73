"""The printed rows of one page, indexed by their labels."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import cache, lru_cache

from tables.declaration import Kind
from tables.declaration.nodes import Node
from tables.files.importing.labels import MISSPELT, Label, label, likeness, overlap
from tables.files.importing.row_tree import SheetRow
from tables.files.importing.titles import Part


class Outline:
    def __init__(self, part: Part) -> None:
        table, page = part
        # The official software cuts a long table into sheets at other rows than the printed form.
        continued = [
            other
            for other in table.pages
            if page.columns and other.columns == page.columns and other.name != page.name
        ]
        self.roots = list(
            dict.fromkeys(
                root
                for each in (page, *continued)
                for root in (_topmost(table.roots, each.rows) if each.rows else table.roots)
            )
        )
        self.open_list = _open_list(self.roots)
        self._labels = {
            node: [label(text) for text in (node.printed.label, *node.printed.aliases)]
            for root in self.roots
            for node in root.walk()
            if node.printed
        }
        self._by_key: dict[str, list[tuple[Node, Label]]] = {}
        for node, own in self._labels.items():
            for each in own:
                self._by_key.setdefault(each.key, []).append((node, each))
        self.keys = frozenset(self._by_key) - {""}
        counts = Counter((own[0].code, own[0].key) for own in self._labels.values())
        # The rows that their label alone tells from all others.
        self.unique = {
            node
            for node, own in self._labels.items()
            if counts[own[0].code, own[0].key] == 1 and not node.chain
        }
        self.matches = lru_cache(maxsize=4096)(self._matches)

    def named_by(self, row: SheetRow) -> dict[Node, int]:
        """The rows that any of this row's labels may name, each with its likeness."""
        texts = dict.fromkeys([*row.labels.values(), *row.pieces])
        if len(texts) == 1:
            return self.matches(label(row.text))
        matches: dict[Node, int] = {}
        for text in (*texts, " ".join(row.labels.values())):
            for node, alike in self.matches(label(text)).items():
                matches[node] = max(alike, matches.get(node, 0))
        return matches

    def _matches(self, found: Label) -> dict[Node, int]:
        """The rows that may bear this label, each with its likeness."""
        if not found.key:
            return {}
        every = ((node, each) for node, own in self._labels.items() for each in own)
        matches: dict[Node, int] = {}
        for node, each in self._by_key.get(found.key) or every:
            if alike := likeness(found, each) or _reworded(found, each):
                matches[node] = max(alike, matches.get(node, 0))
        return matches


def _open_list(roots: list[Node]) -> Node | None:
    """Where the lines of an official sheet go, if the form prints no row and only we list some."""
    if not roots or not all(root.printed and root.printed.shown for root in roots[:-1]):
        return None
    if any(column.field.kind is Kind.NUMBER for column in roots[-1].columns.values()):
        return None
    beneath = roots[-1].children
    is_flat = len(beneath) == 1 and beneath[0].added and not beneath[0].children
    return beneath[0] if is_flat else None


def _reworded(found: Label, declared: Label) -> int:
    """The same code, with words left out or put in."""
    one, other = set(found.words), set(declared.words)
    nested = one <= other or other <= one
    same_code = found.code and found.code == declared.code
    return MISSPELT if same_code and nested and overlap(found, declared) >= 0.6 else 0


def _topmost(nodes: tuple[Node, ...], codes: tuple[str, ...]) -> Iterator[Node]:
    for node in nodes:
        if node.id in codes:
            yield node
        else:
            yield from _topmost(node.children, codes)


@cache
def outline(part: Part) -> Outline:
    return Outline(part)
