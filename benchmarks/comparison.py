"""One cell across all Parties and years, against one table of one year, as a reviewer asks."""

from __future__ import annotations

import json
from collections.abc import Iterator
from decimal import Decimal
from functools import partial
from random import Random
from typing import TYPE_CHECKING
from urllib.parse import urlencode

from benchmarks import stored, united_kingdom
from benchmarks.measuring import Bench, Result, at_most
from tables.address import SheetKey
from tables.editing import plan_documents
from tables.engine import Document
from tables.parties import ANNEX_I, PARTIES
from tables.values import ARITHMETIC, Value

if TYPE_CHECKING:
    from submissions.models import Submission

_TABLE = "4.A"


def measure(bench: Bench) -> Iterator[Result]:
    stored.set_up(bench)
    from submissions.people.accounts import add_user
    from submissions.workflow.transitions import transition

    entered = united_kingdom.documents(bench)
    submission, focal_point = stored.draft(entered)
    transition(submission, focal_point, "submit")
    for party in PARTIES:
        if ANNEX_I in party.groups and party.code != united_kingdom.PARTY:
            _submit_a_likeness(submission, party.code, entered)
    cell = {"edition": submission.edition, "table": _TABLE, "row": "4.A.1", "column": "net_co2"}
    table = {"year": united_kingdom.LAST_YEAR, "table": _TABLE}
    with stored.served(bench, add_user("reviewer", "reviewer")) as client:
        compare = partial(client.ask, "GET", f"comparisons/series/?{urlencode(cell)}")
        read = partial(client.ask, "GET", f"submissions/{submission.pk}/cells/?{urlencode(table)}")
        answer = json.loads(compare())
        assert all(all(each["values"]) for each in answer["results"])
        work = f"One cell across {len(answer['results'])} Parties and {len(answer['years'])} years"
        yield at_most(work, 3, "reading one table", *bench.alternate(compare, read, rounds=150))


def _submit_a_likeness(model: Submission, code: str, entered: united_kingdom.Documents) -> None:
    """The compared table with other figures, and the model's index for all the other tables."""
    from submissions.comparisons.index import build
    from submissions.comparisons.models import Block
    from submissions.figures import store_figures
    from submissions.people.accounts import add_user
    from submissions.storage.drafts import create_submission
    from submissions.storage.writer import writing

    random = Random(code)
    user = add_user(f"focal_{code}", "focal_point", code)
    submission = create_submission(user, code, model.year, model.edition)
    documents: dict[SheetKey, Document] = {
        key: Document(
            {row: {c: _varied(v, random) for c, v in cells.items()} for row, cells in rows.items()}
        )
        for key, rows in ((key, each.rows) for key, each in entered.items() if key.table == _TABLE)
    }
    with writing(submission, user) as writer:
        writer.apply(plan_documents(writer.inventory, documents))
    store_figures(submission)
    submission.state = model.state
    submission.save(update_fields=["state"])
    build(submission)
    Block.objects.bulk_create(
        [
            Block(index_id=submission.pk, key=block.key, packed=block.packed)
            for block in Block.objects.filter(index=model.pk)
        ],
        ignore_conflicts=True,
    )


def _varied(value: Value, random: Random) -> Value:
    return ARITHMETIC.multiply(value, random.randint(1, 9)) if isinstance(value, Decimal) else value
