import threading

import pytest

from explorer.hosting.line import Line
from explorer.hosting.sharing import shared


class Thing:
    pass


def test_turns_come_in_the_order_of_arrival_and_one_may_leave(another_visitor, until):
    line, ahead, served = Line(), {}, []

    def queue(name):
        def waiting(count):
            ahead.setdefault(name, count)
            if name == "leaves":
                raise TimeoutError

        with line.turn(waiting):
            served.append(name)

    with line.turn():
        with pytest.raises(TimeoutError):
            another_visitor(queue, "leaves").result(120)
        for name in "abc":
            last = another_visitor(queue, name)
            until(lambda name=name: name in ahead)
    last.result(120)
    assert (served, ahead) == (["a", "b", "c"], {"leaves": 1, "a": 1, "b": 2, "c": 3})


def test_two_who_ask_at_once_get_one_thing_which_goes_with_them(another_visitor, until):
    made, said, go_on = [], [], threading.Event()

    def make():
        made.append("one")
        go_on.wait(120)
        return Thing()

    def ask_second():
        return id(shared("key", make, lambda doing, share: said.append(doing)))

    holder = []
    first = another_visitor(lambda: holder.append(shared("key", make)))
    until(lambda: made)
    second = another_visitor(ask_second)
    until(lambda: said)
    go_on.set()
    first.result(120)
    assert (second.result(120), len(made)) == (id(holder[0]), 1)
    holder.clear()
    shared("key", make)
    assert len(made) == 2


def test_a_failure_is_not_shared():
    with pytest.raises(ZeroDivisionError):
        shared("failing", lambda: 1 / 0)
    assert isinstance(shared("failing", Thing), Thing)
