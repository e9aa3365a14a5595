import gc
import os
import pathlib
import weakref
from datetime import UTC, date, datetime, timedelta, timezone

import m
import pytest

MANY = [0] * 64


def test_an_argument_past_the_64th_is_kept():
    watcher, cell = m.Watcher(), m.Cell()
    alive = weakref.ref(cell)
    watcher.watch(*MANY, cell)
    del cell
    gc.collect()
    assert alive() is not None
    del watcher
    assert alive() is None


def test_a_const_argument_past_the_64th_is_not_written():
    cell = m.Cell()
    m.bump(*MANY, cell)
    assert cell.value == 2
    with pytest.raises(TypeError, match="const in C"):
        m.bump(*MANY, m.fixed())


def test_a_moment_keeps_its_zone_and_its_microseconds():
    assert m.seconds_of(datetime(1970, 1, 2, tzinfo=UTC)) == 86400
    assert m.seconds_of(datetime(1970, 1, 2, tzinfo=timezone(timedelta(hours=2)))) == 86400 - 7200
    for moment in (datetime(2031, 5, 6, 7, 8, 9, 999_999), datetime(1960, 1, 2, 3, 4, 5, 1)):
        assert m.same_moment(moment) == moment
    assert m.same_moment(date(2020, 2, 29)) == datetime(2020, 2, 29)


def test_a_duration_is_exact_or_raises():
    assert m.count_ns(timedelta(days=100_000, microseconds=1)) == 100_000 * 86400 * 10**9 + 1000
    assert (m.count_ms(0.3), m.count_ms(timedelta(microseconds=-1999))) == (300, -1)
    assert (m.from_ns(1999), m.from_ns(-1999)) == (timedelta(microseconds=1), timedelta(microseconds=-1))
    assert m.from_seconds(0.3) == timedelta(milliseconds=300)
    with pytest.raises(OverflowError):
        m.count_ns(timedelta(days=110_000))
    with pytest.raises(OverflowError):
        m.from_seconds(1e300)


def test_complex_numbers_and_paths():
    assert (m.doubled(1 + 2j), m.doubled(3)) == (2 + 4j, 6)
    assert m.parent_of(pathlib.Path("a/b")) == m.parent_of(b"a/c") == pathlib.Path("a")
    assert os.fsencode(m.parent_of(b"\xff/c")) == b"\xff"
    with pytest.raises(TypeError):
        m.parent_of(3)


def test_the_finest_and_the_coarsest_ticks_are_exact_or_raise():
    length = timedelta(seconds=9, microseconds=1)
    assert (m.count_as(length), m.count_fine_thirds(length)) == (9_000_001 * 10**12, 9_000_001 * 3000)
    assert (m.count_as(0.25), m.from_as(9_000_001 * 10**12)) == (25 * 10**16, length)
    assert m.count_ps(datetime(1970, 1, 1, 2, tzinfo=timezone(timedelta(hours=1)))) == 3600 * 10**12
    for overflow in (
        lambda: m.count_as(timedelta(seconds=10)),
        lambda: m.count_ps(datetime.now()),
        lambda: m.from_eons(1),
    ):
        with pytest.raises(OverflowError):
            overflow()


def test_a_template_argument_is_not_taken_for_a_class_of_the_runtime():
    assert m.kind_of(m.Only_Node()).name == "One"
