import array
import datetime
import io
import math
import pathlib

import m
import numpy as np
import pytest

c = m.conversions


def test_constants():
    assert (m.ANSWER, m.GREETING, m.RATIO, m.LETTER) == (42, 'hi "there"\n', 0.25, "x")
    assert (m.HUGE_MASK, m.RAW_BYTES) == (2**64 - 1, b"\xff\0a")
    assert (c.kLowest, c.kThird, c.kName, c.kInfinite, c.kGreeting) == (-(2**63), 1 / 3, "café", math.inf, "hello")


def test_a_namespace_variable_is_the_one_in_cxx():
    c.counter = 5
    assert c.read_counter() == 5 and c.counter == 5
    with pytest.raises(AttributeError):
        c.kGreeting = "other"


def test_standard_types_are_python_values():
    assert c.grouped({1, 2, 3}) == {"odd": [1, 3], "even": [2]}
    assert (c.half(4), c.half(3), c.half(None)) == (2, None, None)
    assert (c.other(12), c.other("abc")) == ("12", 3)
    assert c.swapped(("a", 1)) == (1, "a")
    assert c.parent("a/b") == pathlib.Path("a")
    assert c.doubled(datetime.timedelta(seconds=1)) == datetime.timedelta(seconds=2)
    assert (c.conjugate(1 + 2j), c.tail("abc"), c.shout("é")) == (1 - 2j, "bc", "é!")


@pytest.mark.parametrize(
    ("value", "name"),
    [
        (True, "bool"),
        (3, "int"),
        (2**40, "int64"),
        (2**63, "uint64"),
        (0.1, "double"),
        (np.float32(1.5), "double"),
        ("ab", "string"),
        ("a", "string"),
        ([1], "ints"),
        ([1.5], "doubles"),
    ],
)
def test_overloads_follow_the_python_type(value, name):
    assert c.which(value) == name


def test_overloads_that_cxx_itself_finds_ambiguous():
    assert (c.clash(1), c.clash(1, 2)) == (1, 3)


def test_buffers():
    assert c.total(np.array([1.0, 2.0]), 2) == 3 and c.total(array.array("d", [4]), 1) == 4
    out = np.zeros(3, np.int32)
    c.fill(out, 3)
    assert out.tolist() == [0, 1, 4]
    assert c.is_null(None) and not c.is_null(b"x")


def test_wrong_buffers_are_refused():
    for wrong in (np.zeros(2, np.float32), np.zeros(4)[::2], [1.0, 2.0]):
        with pytest.raises(TypeError):
            c.total(wrong, 2)
    with pytest.raises(TypeError):
        c.fill(bytes(12), 3)
    with pytest.raises(ValueError, match="too short"):
        c.fill(np.zeros(2, np.int32), 3)


def test_fixed_arrays():
    assert c.sum3([1, 2, 3]) == c.sum3(np.array([1, 2, 3])) == 6
    with pytest.raises(TypeError):
        c.sum3([1, 2])
    values = np.array([1, 2], np.float32)
    c.scale2(values)
    assert values.tolist() == [2, 4]


def test_other_pointers():
    assert c.append("a", "b") == "ab"
    assert c.table().view(3).tolist() == [5, 6, 7] and c.table().view(3).readonly
    assert c.lengths(2, ["ab", "cde"]) == 5


def test_handles():
    status, session = c.open_session(5)
    assert (status, c.session_id(session), c.session_id(None)) == (0, 5, 0)
    assert isinstance(session, c.Session)
    with pytest.raises(TypeError):
        c.session_id(c.table())


def test_streams_are_files():
    text, raw = io.StringIO(), io.BytesIO()
    c.report(text, 4)
    c.report(raw, 4)
    assert (text.getvalue(), raw.getvalue()) == ("n=4 é", "n=4 é".encode())
    assert c.first_number(io.StringIO("12 13")) == 12


def test_defaults_are_evaluated_at_each_call():
    ticket = c.next_ticket()
    assert c.describe() == f"made7/2/{ticket + 1}"
    assert c.describe(width=9) == f"made7/9/{ticket + 2}"
    assert c.describe(c.Options(), ticket=0) == "plain3/2/0"
    assert c.with_locale(4) == 4


def test_a_default_that_only_cxx_can_name():
    assert (c.Secretive().say(), c.Secretive().say("a", 2)) == ("hidden1", "a2")
    with pytest.raises(TypeError, match="word must be given"):
        c.Secretive().say(times=2)


def test_enums():
    assert c.bits(c.Read | c.Permission.Run) == 5
    assert c.number(c.level(200)) == 200 and c.level(1) is c.Level.Middle
    assert c.number(c.Level.Middle | c.Level.High) == 3 and c.Level.None_ == 3
    assert c.flip(c.Grade.Good) is c.Grade.Bad and int(c.Grade.Bad) == ord("b")
    assert c.raise_(c.Level.Low) is c.Level.Middle
    assert c.kAnonymous == 9 and not hasattr(c, "Low")
    with pytest.raises(TypeError):
        c.number(1)


def test_namespaces():
    from m.conversions.inner import depth

    assert (depth(), c.depth(), c.transparent()) == (2, 2, 3)
