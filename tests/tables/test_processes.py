"""A child process answers as a call would, and never outlives its parent."""

import os
import signal
import subprocess
import sys
import time

import pytest

from tables import processes
from tables.problems import InputError, Problem, stop_if_enough
from tables.processes import Child, ChildEnded, notify
from tests.needs import CHECKOUT


def test_results_errors_and_notices_come_back():
    notices = []
    with Child(on_notice=lambda *each: notices.append(each)) as child:
        assert child.call(os.getpid) != os.getpid()
        assert child.call(print, "a stray line") is None
        with pytest.raises(InputError) as refusal:
            child.call(stop_if_enough, [Problem("bad", "No.")] * 1000)
        child.call(notify, 0.5, "Reading")
        with pytest.raises(RuntimeError, match="ended with 3"):
            child.call(os._exit, 3)
    problems = refusal.value.problems
    assert (len(problems), problems[-1].more, problems[-1].stopped) == (100, 900, True)
    assert notices == [(0.5, "Reading")]


def test_a_busy_child_ends_when_its_parent_is_killed():
    program = (
        "import time, tables.processes as p; child = p.Child();"
        "print(child.call(str, 'started'), flush=True); child.call(time.sleep, 100)"
    )
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", program], cwd=CHECKOUT, **pipes) as parent:
        assert parent.stdout.readline().strip() == b"started"
        parent.kill()
        # The child shares the parent's standard error, which closes only when both are gone.
        assert parent.communicate(timeout=50) == (b"", b"")


def beat_without_pause():
    processes._BEAT = 0


@pytest.mark.sweep
def test_signs_of_life_garble_no_long_reply():
    beats, data = [], bytes(range(256)) * 10_000
    with Child(on_beat=lambda: beats.append(1)) as child:
        child.call(beat_without_pause)
        while len(beats) < 1000:
            assert child.call(bytes, data) == data


@pytest.mark.sweep
def test_a_slow_child_is_waited_for_and_a_stopped_one_is_not():
    with Child(patience=3) as child:
        child.call(time.sleep, 4)
        os.kill(child.call(os.getpid), signal.SIGSTOP)
        with pytest.raises(ChildEnded):
            child.call(len, bytes(1_000_000))  # more than the pipe holds
