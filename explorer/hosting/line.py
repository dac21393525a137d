"""Taking turns, in the order of arrival."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

POLL_SECONDS = 0.25


class Line:
    """A lock that is fair, tells those who wait how many are ahead of them, and lets them leave."""

    def __init__(self) -> None:
        self._threads: list[int] = []
        self._moved = threading.Condition()

    @contextmanager
    def turn(self, waiting: Callable[[int], None] = lambda ahead: None) -> Iterator[None]:
        """`waiting` is called a few times a second until it is the caller's turn. It may raise to leave.

        A thread that has its turn already goes straight on.
        """
        thread = threading.get_ident()
        with self._moved:
            is_inside = thread in self._threads
            if not is_inside:
                self._threads.append(thread)
        if is_inside:
            yield
            return
        try:
            while True:
                with self._moved:
                    if self._moved.wait_for(lambda: self._threads[0] == thread, POLL_SECONDS):
                        break
                    ahead = self._threads.index(thread)
                waiting(ahead)
            yield
        finally:
            with self._moved:
                self._threads.remove(thread)
                self._moved.notify_all()
