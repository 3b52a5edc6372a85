"""Work that outlasts a request. Each job runs in a thread and belongs to one browser tab.

A tab is known by a random token that only it holds, so nobody can see or cancel another's jobs. It reports in
while it is open, and its jobs are cancelled and forgotten once it falls silent.
"""

import logging
import re
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from dmimo.base import limits
from dmimo.base.cores import available_cores
from dmimo.base.errors import InputError

from .forking import Chore, after_fork

TAB = "tab"  # the id of the store that holds the tab's token

# Browsers slow a hidden tab's timers to one a minute.
SILENCE_S = 150.0
# A closing tab looks like a reloading one, which is back within this time.
RELOAD_S = 10.0
_TOKEN = re.compile(r"[0-9a-f]{32}")
_log = logging.getLogger(__name__)


class ServerBusy(InputError):
    """A limit on jobs or tabs is reached. The same request can succeed later."""


class Job:
    """What the work and its observers share. `value` is the last thing published, and `version` counts them.

    `key` is the starter's name for the question that the job answers.
    """

    def __init__(self, value: Any, threads: int, brief: bool, key: Any = None) -> None:
        self.key = key
        self.value = value
        self.version = 0
        self.error = ""
        self.threads = threads
        self.brief = brief
        self.cancel = threading.Event()
        self._ended = threading.Event()

    @property
    def done(self) -> bool:
        return self._ended.is_set()

    def publish(self, value: Any) -> None:
        self.value = value
        self.version += 1

    def wait(self, seconds: float) -> bool:
        """Wait for the end, at most this long, and say whether it came."""
        return self._ended.wait(seconds)

    def run(self, work: Callable[["Job"], None], turn: threading.Lock) -> None:
        try:
            # Only the newest of a tab's jobs waits for the turn, so quick edits cannot pile up threads.
            while not turn.acquire(timeout=0.05):
                if self.cancel.is_set():
                    return
            try:
                work(self)
            finally:
                turn.release()
        except InputError as error:
            self.error = str(error)
        except Exception as error:
            _log.exception("A job failed")
            self.error = f"The computation failed ({type(error).__name__}). The server's log has the details."
        finally:
            self.version += 1
            self._ended.set()


@dataclass
class _Tab:
    expires: float = 0.0
    jobs: dict[str, Job] = field(default_factory=dict)
    turns: dict[str, threading.Lock] = field(default_factory=dict)
    cache: dict[str, Any] = field(default_factory=dict)


class JobRunner:
    """A tab has at most one job of each kind. A finished job keeps its value until the tab closes."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self.reset()

    def reset(self) -> None:
        """Start without tabs, as a fork must: it lacks the threads that would finish their jobs."""
        self._tabs: dict[str, _Tab] = {}
        self._lock = threading.RLock()

    def start(
        self,
        tab: object,
        kind: str,
        work: Callable[[Job], None],
        *,
        value: Any = None,
        brief: bool = False,
        key: Any = None,
    ) -> Job:
        """Run `work(job)` in place of the tab's earlier job of this kind.

        A brief job answers an edit. These have places of their own, which long jobs cannot fill.
        """
        with self._lock:
            record = self._tab(tab) or self._admit(str(tab))
            earlier = record.jobs.get(kind)
            cap = limits.MAX_BRIEF_JOBS if brief else limits.MAX_LONG_JOBS
            if sum(job.brief == brief and job is not earlier for job in self._running()) >= cap:
                raise ServerBusy(f"The server is running its limit of {cap} jobs. Try again in a moment.")
            if earlier:
                earlier.cancel.set()
            threads = max(1, available_cores() // (self.count_others(tab) + 1))
            job = record.jobs[kind] = Job(value, threads, brief, key)
            turn = record.turns.setdefault(kind, threading.Lock())
        threading.Thread(target=job.run, args=(work, turn), name=f"job-{kind}", daemon=True).start()
        return job

    def find(self, tab: object, kind: str) -> Job | None:
        with self._lock:
            record = self._tab(tab)
            return record.jobs.get(kind) if record else None

    def count_others(self, tab: object) -> int:
        """How many jobs the other tabs are running."""
        with self._lock:
            others = (record for token, record in self._tabs.items() if token != tab)
            return sum(not job.done for record in others for job in record.jobs.values())

    def cache(self, tab: object) -> dict[str, Any]:
        """A place for what the tab would otherwise send, or have computed, again. It can be emptied at any time."""
        with self._lock:
            return (self._tab(tab) or self._admit(str(tab))).cache

    def cancel(self, tab: object, kind: str) -> None:
        if job := self.find(tab, kind):
            job.cancel.set()

    def hear_from(self, tab: object, leaving: bool = False) -> None:
        with self._lock:
            record = self._tab(tab)
            if record and leaving:
                record.expires = self._clock() + RELOAD_S

    def end_abandoned(self) -> None:
        with self._lock:
            for token in [token for token, record in self._tabs.items() if record.expires < self._clock()]:
                self._forget(token)

    def end_all(self, seconds: float) -> None:
        """Cancel every job, and give them this long to finish what they are writing."""
        with self._lock:
            running = self._running()
            for token in list(self._tabs):
                self._forget(token)
        deadline = time.monotonic() + seconds
        for job in running:
            job.wait(max(0.0, deadline - time.monotonic()))

    def watch(self) -> None:
        """End abandoned jobs for as long as the process lives."""
        while True:
            time.sleep(1)
            self.end_abandoned()

    def _running(self) -> list[Job]:
        return [job for record in self._tabs.values() for job in record.jobs.values() if not job.done]

    def _tab(self, token: object) -> _Tab | None:
        if not isinstance(token, str) or not _TOKEN.fullmatch(token):
            raise InputError("This tab has no valid token. Reload the page.")
        record = self._tabs.get(token)
        if record:
            record.expires = self._clock() + SILENCE_S
        return record

    def _admit(self, token: str) -> _Tab:
        if len(self._tabs) >= limits.MAX_TABS:
            idle = [known for known, record in self._tabs.items() if all(job.done for job in record.jobs.values())]
            if not idle:
                raise ServerBusy(f"The server has its limit of {limits.MAX_TABS} busy tabs. Try again in a moment.")
            self._forget(min(idle, key=lambda known: self._tabs[known].expires))
        self._tabs[token] = _Tab(self._clock() + SILENCE_S)
        return self._tabs[token]

    def _forget(self, token: str) -> None:
        for job in self._tabs.pop(token).jobs.values():
            job.cancel.set()


JOBS = JobRunner()
WATCHING = Chore(JOBS.watch)
after_fork(JOBS.reset)
