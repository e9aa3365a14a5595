import ctypes
import gc
import io
import json
import pathlib

import m
import numpy as np
import pytest


def test_a_pointer_with_a_count_is_a_checked_sequence():
    path = m.path_get()
    assert ([each.x for each in path.points], len(path.weights), path.weights[-1]) == ([1, 3], 2, 1.5)
    assert (np.asarray(path.weights).tolist(), path.weights[1:]) == ([0.5, 1.5], [1.5])
    assert repr(path.weights).startswith("<Pointer to float32[2] at 0x")
    assert path.name == "route"
    for pointer in (path.points, path.weights):
        with pytest.raises(IndexError):
            pointer[2]


def test_a_pointer_with_no_count_has_no_end():
    with m.numbers_new() as numbers:
        numbers[:2] = [4, 5]
        assert (numbers[1], list(numbers[:2])) == (5, [4, 5])
        for use in (len, list, np.asarray):
            with pytest.raises(TypeError, match="slice it"):
                use(numbers)


def test_a_callback_gets_counted_pointers():
    seen = []
    m.each_sample(lambda samples, count, words: seen.append((list(samples), words[0], words[1])))
    assert seen == [([7, 8], "a", None)]


def test_lists_stand_for_arrays():
    points = [m.point(1), m.point(2)]
    assert m.shift(points, 2) is None and [each.x for each in points] == [2, 3]
    path = m.path(points=[m.point(5), m.point(6)], n_points=2)
    gc.collect()
    assert (m.path_sum(path), path.points[1].x) == (11, 6)
    assert m.option_total(1, [m.option("ab" * 20, 2), m.option("c", 3)]) == 47
    assert (m.total([1, 2.5], 2), m.corner([np.zeros(2), [1.0, 2.0]], 2)) == (3.5, 2.0)
    rows = np.array([[1, 2], [3, 4]], np.int32)
    m.shift(rows, 2)
    assert rows[:, 0].tolist() == [2, 4]
    for call in (lambda: m.shift(points, 3), lambda: m.shift(points[0], 2), lambda: m.total([1], 2)):
        with pytest.raises(ValueError, match="too short"):
            call()


def test_holders_of_one_number():
    holder, value, listed = m.Ref(2), ctypes.c_int(3), [4]
    for each in (holder, value, ctypes.byref(value), listed):
        m.twice(each)
    assert (holder.value, value.value, listed) == (4, 12, [8])


def test_a_pointer_can_be_passed_by_address():
    job = m.Ref(m.job_unowned())
    m.job_drop(job)
    assert (job.value, m.live) == (None, 0)


def test_text():
    size = m.Ref()
    assert (m.blob(None), m.blob(size), size.value, m.token(None)) == ("a\0b", "a\0b", 3, "word")
    assert (m.path_length(pathlib.Path("a/b")), m.first_byte("A")) == (3, 65)
    assert (m.grade(65), m.grade(65) == 65, m.grade(65) - 1, bool(m.grade(0)), int(m.grade(55))) == (
        "A",
        True,
        64,
        False,
        7,
    )


def test_void_pointers():
    point, data = m.point(1, 2), {"n": 5}
    assert m.as_void(point).cast(m.point).y == m.as_void(point).cast("int32")[1] == 2
    assert m.visit(lambda given: given["n"], data) == 5
    assert m.visit(lambda given: given is point, point) == 1
    with pytest.raises(TypeError):
        m.release([1])


@pytest.mark.parametrize("mode", ["r", "rb"])
def test_a_file_is_read_no_further_than_c_reads(tmp_path, mode):
    (tmp_path / "a").write_text("1 22 rest")
    with open(tmp_path / "a", mode) as file:
        assert (file.read(1) in ("1", b"1"), m.read_number(file), len(file.read())) == (True, 22, 5)


def test_c_can_keep_and_close_a_file():
    file = io.StringIO()
    m.write_and_close(file)
    log = m.logger(out=file)
    m.logger_say(log, "!")
    assert file.getvalue() == "é!"


def test_variadic_arguments_arrive_in_order():
    values = [each for n in range(12) for each in (n, n + 0.5)]
    assert m.render("%d %.1f " * 12, *values) == "%d %.1f " * 12 % tuple(values)
    assert m.render("%s|%*d|%lld|%c|%g|%%", "é", 3, -1, -(2**40), "x", 2) == f"é| -1|{-(2**40)}|x|2|%"


@pytest.mark.parametrize(
    "given", [("%s", 1), ("%s", None), ("%d", 1.5), ("%d %d", 1), ("%d", 1, 2), ("%d", 2**31), ("%n", 0)]
)
def test_a_format_is_held_against_its_arguments(given):
    with pytest.raises((TypeError, ValueError, OverflowError)):
        m.render(*given)


def test_what_a_rule_names_is_freed_once():
    job = m.job_new()
    assert (m.job_run(job), m.live, m.text_new()) == (1, 1, "text")
    del job
    job = m.job_new()
    m.release(job)
    with m.ticket_new() as ticket:
        at = ticket.at
    for use in (lambda: m.job_run(job), lambda: m.release(job), lambda: ticket.id, lambda: at.x):
        with pytest.raises(ValueError):
            use()
    job = ticket = None
    assert m.live == 0


def test_memory_that_is_viewed_is_not_freed():
    numbers = m.numbers_new()
    view = numbers.view(2)
    with pytest.raises(BufferError):
        m.release(numbers)
    del numbers
    assert (view[0], m.live) == (0, 1)


def test_macros():
    point, options = m.point(1, 2), m.SCAN_OPTIONS_INIT
    m.point_reset(point)
    options.depth = 0
    assert (point.y, m.SCAN_OPTIONS_INIT.depth, m.LARGER(1, 2), m.LARGER(2.5, 1)) == (0, 8, 2, 2.5)
    assert (m.AS_POINT(m.as_void(point)) is point, m.current_path.n_points, m.live_count) == (True, 2, m.live)
    with pytest.raises(TypeError):
        m.ticket_id(None)


def test_a_macro_that_cannot_be_right_is_reported():
    report = json.loads(pathlib.Path(m.__file__).with_name("m.report.json").read_text())
    assert [each["name"] for each in report["skipped"]] == ["SWAP", "LENGTH"]
    assert "API" in [each["name"] for each in report["ignored"]]


def test_the_public_name_is_shown_and_the_private_one_still_works():
    assert (repr(m.point()), m._point) == ("point(x=0, y=0)", m.point)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: m.grade("a"), r"grade\(\): .*'n' takes int, not str"),
        (lambda: m.grade(2**40), "takes int, not int of this size"),
        (lambda: m.path_sum(1), r"'p' takes path \| None, not int"),
        (
            lambda: m.total(np.zeros(1, "f"), 1),
            r"'values' takes ReadableBuffer .*Sequence\[float\].*of float64\), not ndarray",
        ),
        (lambda: m.grade(), r"(?s)wrong number.*grade\(n: int\)"),
        (lambda: m.point(x="a"), "'x' takes int, not str"),
    ],
)
def test_a_type_error_names_what_is_wrong(call, message):
    with pytest.raises(TypeError, match=message):
        call()


def test_a_struct_stands_for_one_whose_fields_it_repeats():
    timer = m.timer_handle(timeout=5)
    assert (m.handle_close(timer), timer.state, timer.timeout) == (9, 9, 5)
    assert m.handle_state(m.fixed_timer()) == 4
    for wrong in (m.unrelated(), m.fixed_timer()):
        with pytest.raises(TypeError):
            m.handle_close(wrong)


def test_a_plain_struct_of_the_system_can_be_made():
    address = m.sockaddr_in()
    general = address.cast(m.sockaddr)
    assert m.address_port(general) == 0
    m.address_fill(address, 80)
    del address
    gc.collect()
    assert m.address_port(general) == 80


def test_a_callback_with_a_va_list_can_be_none():
    assert m.set_logger(None) == 0


def test_samples_whose_count_is_in_a_plan_can_be_an_array():
    given, mirrored = np.array([1, 2j, 3], np.complex64), np.zeros(3, np.complex64)
    m.mirror(m.mirror_plan(3), given, mirrored)
    assert mirrored.tolist() == [3, 2j, 1]
    one = m.sample()
    m.mirror(m.mirror_plan(1), m.sample(4, 5), one)
    assert (one.re, one.im) == (4, 5)
    m.mirror(m.mirror_plan(1), (6, 7), one)
    assert (one.re, one.im) == (6, 7)
    for wrong in (given.astype(complex), np.ones(3)):
        with pytest.raises(TypeError, match="rows have the struct's fields"):
            m.mirror(m.mirror_plan(3), wrong, mirrored)
