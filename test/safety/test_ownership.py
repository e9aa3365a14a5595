import copy
import gc
import sys
import weakref

import pytest
from safety import ownership as m


@pytest.fixture(autouse=True)
def nothing_is_left():
    yield
    gc.collect()
    assert (m.Shape.alive, m.Counted.alive) == (0, 0)


class Square(m.Shape):
    def clone(self):
        return Square()

    def lend(self):
        return self.part

    surrender = lend

    def sides(self):
        return 4

    def label(self, n):
        return f"label {n}"

    def title(self, n):
        return f", title {n}"


def test_an_object_that_cxx_has_deleted_raises():
    class Own(m.Marker):
        pass

    square, marker = Square(), Own()
    m.destroy(square)
    m.erase(marker)
    for use in (lambda: m.destroy(square), lambda: m.erase(marker)):
        with pytest.raises(ValueError, match="Missing value"):
            use()


def test_an_owner_deletes_what_it_has_taken_over():
    drawing = m.Drawing()
    drawing.add(Square())
    assert drawing.sides() == 4
    drawing.clear()
    drawing.add(Square())


def test_a_clone_outlives_its_original():
    assert m.sides_of_clone(Square()) == 4
    drawing = m.Drawing()
    drawing.keep_clone(Square())
    gc.collect()
    assert (drawing.sides(), m.Shape.alive) == (4, 1)


def test_a_clone_of_a_bound_class_is_deleted_once():
    square = Square()
    square.clone = m.Shape
    assert m.sides_of_clone(square) == 0


def test_what_python_still_holds_is_only_lent():
    square = Square()
    square.part = m.Shape()
    assert m.sides_of_lent(square) == square.part.sides() == 0


def test_rules_say_what_cxx_takes_over():
    shape, square = m.Shape(), Square()
    square.part = m.Shape()
    m.consume(shape)
    assert m.sides_of_surrendered(square) == 0
    for gone in (shape, square.part):
        with pytest.raises(ValueError, match="Missing value"):
            gone.sides()


def test_python_holds_a_counted_reference():
    class Seven(m.Counted):
        def value(self):
            return 7

    m.choose(Seven())
    gc.collect()
    assert m.current().value() == 7
    m.choose_new()
    made = m.current()
    m.forget()
    gc.collect()
    assert (made.value(), m.Counted.alive) == (1, 1)


def test_a_class_that_frees_a_pointer_is_not_copied():
    for each in (m.Store(), m.Shop()):
        with pytest.raises(TypeError):
            copy.copy(each)
    assert copy.copy(m.Label()).text is None


class Step:
    def __call__(self, n, user=None):
        return n + 1


def test_callables_and_user_data_that_are_only_passed_do_not_pile_up():
    seen = weakref.WeakSet()
    for _ in range(1000):
        step, user = Step(), Step()
        seen |= {step, user}
        assert m.apply(step, user) == 2
    assert len(seen) < 200


def test_a_callable_that_c_has_kept_stays():
    for keep in (m.set_step, m.probe):
        keep(lambda n: n * 21)
        for _ in range(200):
            assert m.run_stored() == 42
            m.fold(Step())


def test_the_texts_of_an_override_do_not_pile_up():
    class Text(str):
        pass

    square, seen = Square(), weakref.WeakSet()
    assert [m.labels(square, n) for n in range(600)][-1] == "label 599, title 599"
    square.label = square.title = lambda n: seen.add(made := Text(n)) or made
    assert [m.labels(square, n) for n in range(600)][-1] == "599599" and len(seen) == 0


def interrupt():
    raise KeyboardInterrupt


def test_the_library_cannot_swallow_an_interrupt():
    assert m.catching(lambda: 1 // 0) == 1
    with pytest.raises(KeyboardInterrupt):
        m.catching(interrupt)


@pytest.mark.parametrize("function", [m.partly, m.partly_on_thread, m.name_on_thread])
def test_an_exception_that_cannot_pass_ends_only_the_call(function):
    for _ in range(2):
        with pytest.raises(ZeroDivisionError):
            function(lambda: 1 // 0)
    assert m.partly(lambda: 3) == 3


def test_a_rule_keeps_exceptions_out_of_a_function():
    calls = []
    with pytest.raises(ZeroDivisionError):
        m.twice(lambda: calls.append(1) or 1 // 0)
    assert len(calls) == 2


def test_later_callbacks_run_and_some_of_their_exceptions_are_printed(monkeypatch):
    printed, calls = [], []
    monkeypatch.setattr(sys, "unraisablehook", printed.append)
    with pytest.raises(KeyError, match="0"):
        m.each(lambda n: calls.append(n) or {}[n])
    assert (len(calls), [each.exc_value.args[0] for each in printed]) == (50, list(range(1, 11)))
