"""A worker process: it reads pickled drops to solve from stdin, and writes their results to stdout."""

import contextlib
import os
import pickle
import queue
import threading
from typing import BinaryIO

from .drop import solve_drop


def main() -> None:
    # With the pipes moved aside, nothing that a library prints or reads can get into them.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    tasks: queue.SimpleQueue[tuple] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests, tasks), daemon=True).start()
    with contextlib.suppress(BrokenPipeError):
        while True:
            pickle.dump(solve_drop(*tasks.get()), replies)
            replies.flush()
    os._exit(0)


def _listen(requests: BinaryIO, tasks: "queue.SimpleQueue[tuple]") -> None:
    """The pipe closes however the parent ends, so no worker outlives it, even in the middle of a long solve."""
    try:
        while True:
            tasks.put(pickle.load(requests))
    finally:
        os._exit(0)


if __name__ == "__main__":
    main()
