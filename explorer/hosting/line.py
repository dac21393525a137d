"""Taking turns, in the order of arrival."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

POLL_SECONDS = 0.25


class Line:
    """A lock that is fair, tells those who wait how many are ahead of them, and lets them leave."""

    def __init__(self) -> None:
        self._places: list[object] = []
        self._moved = threading.Condition()

    @contextmanager
    def turn(self, waiting: Callable[[int], None] = lambda ahead: None) -> Iterator[None]:
        """`waiting` is called a few times a second until it is the caller's turn. It may raise to leave."""
        place = object()
        with self._moved:
            self._places.append(place)
        try:
            while True:
                with self._moved:
                    if self._moved.wait_for(lambda: self._places[0] is place, POLL_SECONDS):
                        break
                    ahead = self._places.index(place)
                waiting(ahead)
            yield
        finally:
            with self._moved:
                self._places.remove(place)
                self._moved.notify_all()
