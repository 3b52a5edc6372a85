import threading

import pytest

from dmimo import InputError
from dmimo.base import limits
from layouts.runtime.jobs import RELOAD_S, SILENCE_S, JobRunner, ServerBusy

TAB, OTHER = "a" * 32, "b" * 32


class Clock:
    now = 0.0

    def __call__(self):
        return self.now


@pytest.fixture
def clock():
    return Clock()


@pytest.fixture
def jobs(clock):
    runner = JobRunner(clock)
    yield runner
    runner.end_all(30)


def until_cancelled(job):
    job.cancel.wait(60)


def test_a_new_job_replaces_only_the_same_tabs_job_of_its_kind(jobs):
    first, other_kind, other_tab = (
        jobs.start(*whose, until_cancelled) for whose in ((TAB, "x"), (TAB, "y"), (OTHER, "x"))
    )
    second = jobs.start(TAB, "x", lambda job: job.publish(7))
    assert second.wait(30)
    assert first.cancel.is_set()
    assert jobs.find(TAB, "x").value == 7
    jobs.cancel(OTHER, "y")
    assert not other_kind.cancel.is_set()
    assert not other_tab.cancel.is_set()


def test_quick_edits_do_not_pile_up_behind_a_job_that_is_slow_to_stop(jobs):
    running, release, ran = threading.Event(), threading.Event(), []
    jobs.start(TAB, "x", lambda job: (running.set(), release.wait(60)))
    assert running.wait(30)
    *overtaken, last = (jobs.start(TAB, "x", ran.append) for _ in range(5))
    assert all(job.wait(30) for job in overtaken)
    release.set()
    assert last.wait(30)
    assert ran == [last]


def test_jobs_end_once_their_tab_is_closed_or_silent_but_survive_a_reload(jobs, clock):
    closed, reloaded = (jobs.start(tab, "x", until_cancelled) for tab in (TAB, OTHER))
    jobs.hear_from(TAB, leaving=True)
    jobs.hear_from(OTHER, leaving=True)
    jobs.hear_from(OTHER)
    clock.now += RELOAD_S + 1
    jobs.end_abandoned()
    assert closed.wait(30)
    assert jobs.find(TAB, "x") is None
    assert not reloaded.cancel.is_set()
    clock.now += SILENCE_S
    jobs.end_abandoned()
    assert reloaded.wait(30)


def test_long_jobs_have_a_limit_that_leaves_room_for_edits(jobs):
    for number in range(limits.MAX_LONG_JOBS):
        jobs.start(f"{number:032x}", "x", until_cancelled)
    with pytest.raises(ServerBusy, match=f"limit of {limits.MAX_LONG_JOBS} jobs"):
        jobs.start(TAB, "x", until_cancelled)
    assert jobs.start(TAB, "x", lambda job: None, brief=True).wait(30)
    assert jobs.start(f"{0:032x}", "x", lambda job: None).wait(30)


def test_the_longest_idle_tab_makes_room_for_a_new_one(jobs, clock):
    busy = jobs.start(TAB, "x", until_cancelled)
    for number in range(limits.MAX_TABS):
        clock.now += 0.01
        jobs.cache(f"{number:032x}")["seen"] = True
    assert not busy.cancel.is_set()
    assert jobs.cache(f"{1:032x}")
    assert not jobs.cache(f"{0:032x}")


@pytest.mark.parametrize(
    ("error", "words"), [(InputError("Too few links."), "Too few links."), (KeyError(), "KeyError")]
)
def test_a_failure_is_reported(jobs, error, words):
    def fail(job):
        raise error

    job = jobs.start(TAB, "x", fail)
    assert job.wait(30)
    assert words in job.error
