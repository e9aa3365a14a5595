import gc

import numpy as np
import pytest
from safety import loans as m


def held_from(function):
    held = []
    function(held.append)
    return held[0]


def test_a_held_argument_becomes_a_copy_that_cannot_be_written():
    event = held_from(m.with_event)
    assert event.sum() == 3
    with pytest.raises(TypeError, match="const"):
        event.at.x = 1


def test_writes_during_the_callback_arrive_and_its_views_stay_readable():
    held = []

    def use(event):
        held.extend([event.at, event.values])
        event.at.x = 10
        held[1][0] = 100
        assert event.sum() == 102
        held[1][1] = 200

    assert m.with_event(use) == 310
    assert (held[0].x, held[1].tolist()) == (10, [100, 200])


def test_what_cannot_be_copied_raises():
    with pytest.raises(ValueError):
        held_from(m.with_socket).port  # noqa: B018
    with pytest.raises(ValueError):
        held_from(m.with_token).text  # noqa: B018


def test_a_lent_pointer_expires_and_an_array_on_it_lasts():
    held = []

    def fill(samples, count):
        held.extend([samples, np.asarray(samples.view(count))])
        held[1][:] = 2.5

    assert (m.with_samples(fill), held[1].tolist()) == (2.5, [2.5, 2.5])
    with pytest.raises(ValueError, match="lent to a callback"):
        held[0].view(1)


def test_an_object_that_the_library_hands_out_stays_itself():
    world = m.World()
    body = held_from(world.each)
    body.mass = 9
    assert world.first().mass == 9
    del world
    gc.collect()
    assert body.mass == 9


@pytest.mark.parametrize(
    ("function", "expected"),
    [
        (m.data_to, (None, "ab", 2)),
        (m.file_to, ("a.txt", 2)),
        (m.unnamed_to, ("abc", 3)),
        (m.stamp_to, ("abc", 1)),
        (m.pair_to, (1, "k", "va", 2)),
    ],
)
def test_text_ends_at_its_length_and_at_no_other_number(function, expected):
    given = []
    function(lambda *arguments: given.append(arguments))
    assert given == [expected]


class Sorry(m.Refused):
    pass


def refuse():
    raise Sorry("no", 7)


def test_a_library_exception_is_caught_in_cxx_and_comes_back_as_it_was():
    assert m.code_of(refuse) == 7
    with pytest.raises(Sorry):
        m.call(refuse)


@pytest.mark.parametrize("function", [m.call_noexcept, m.call_on_leaving, m.partly])
def test_an_exception_below_noexcept_is_raised_by_the_call(function):
    with pytest.raises(ZeroDivisionError):
        function(lambda: 1 // 0)


def test_a_catch_inside_noexcept_still_catches():
    assert m.swallow(lambda: 1 // 0) == -1


def test_a_message_keeps_its_bytes():
    with pytest.raises(IndexError) as raised:
        m.throw_bytes()
    assert str(raised.value).encode(errors="surrogateescape") == b"a\xff"


def test_references_from_two_calls_of_one_override_differ():
    class Rows(m.Table):
        def name(self, row):
            return str(row) * 20

    assert m.two_names(Rows()) == "1" * 20 + "2" * 20
