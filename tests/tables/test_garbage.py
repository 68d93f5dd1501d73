import gc

import pytest

from tables.garbage import collecting_rarely


@pytest.fixture
def usual_pace():
    before = gc.get_threshold()
    gc.set_threshold(900, 9, 9)
    yield gc.get_threshold()
    gc.set_threshold(*before)


def test_two_jobs_that_overlap_leave_the_collector_at_its_usual_pace(usual_pace):
    first, second = collecting_rarely(), collecting_rarely()
    first.__enter__()
    second.__enter__()
    assert gc.get_threshold() > usual_pace
    first.__exit__(None, None, None)
    second.__exit__(None, None, None)
    assert gc.get_threshold() == usual_pace
