import ctypes
import errno
import gc
import inspect
import os
import sys
import weakref

import m
import numpy as np
import pytest


@pytest.mark.parametrize(
    "call",
    [
        "axpy(1, np.zeros(2), np.zeros(6), 6)",
        "axpy(1, np.zeros(6), np.zeros(2), 6)",
        "axpy(1, None, np.zeros(6), 6)",
        "axpy(1, np.zeros(6), np.zeros(6), 2**63)",
        "checksum(2000, b'a')",
        "take(bytearray(10), 100000)",
        "paint(bytearray(4), 1, 5)",
        "paint(bytearray(4), 1, 2**64 - 1)",
        "read_items(bytearray(11), 4, 3)",
        "read_items(bytearray(11), 2**32, 2**32)",
        "last_cell(np.zeros(5), 2, 3)",
        "last_rgb(np.zeros(11, np.float32), 2, 2)",
        "greet(bytearray(4), m.Ref(5))",
        "loudest([1], 2)",
        "spread([0], 9, 2)",
        "last_wide('ab', 4)",
        "two_names(['a'])",
        "conjugate(np.zeros(1, complex), 2)",
        "bounded(memoryview(b'abc')[:2], 9)",
    ],
)
def test_a_count_that_its_memory_cannot_cover_raises(call):
    with pytest.raises(ValueError, match=r"too short|is None"):
        eval(f"m.{call}")


def test_a_valid_call_is_not_refused():
    assert (m.weighted([2], [3], None, 1), m.loudest(None, 4), m.axpy(1, None, None, 0)) == (6, -1, None)
    assert (m.define_axis("x", 100), m.bounded("ab", 100), m.text_size("abc", 2**64 - 1)) == (101, 2, 3)
    assert (m.last_cell([1, 2, 3, 4, 5, 6], 2, 3), m.last_rgb(np.arange(12, dtype=np.float32), 2, 2)) == (6, 11)
    room, target = m.Ref(8), bytearray(8)
    m.greet(target, room)
    assert (target[: room.value], m.take(m.Pointer(0), 9)) == (b"hello", 0)


def test_only_good_evidence_says_how_far_to_read():
    assert (m.default_font().family, list(m.strip_get().cells)) == ("Arial", [4, 5])


def test_nonnull_refuses_none_at_its_positions():
    assert m.second_length(None, "ab") == 3
    with pytest.raises(TypeError, match="two cannot be None"):
        m.second_length("ab", None)


def test_outputs_are_returned_where_they_are_left_out():
    assert (m.get_size(2), m.get_twice(), m.next_word(), m.magic()) == ((8, 6), (8, 6), (0, "one", 3), ("a\0b", 3))
    found, shade = m.find_shade("light")
    assert (found, shade is m.light, bool(m.find_shade("dark"))) == (1, True, False)
    assert m.Gauge().range() == (False, 1, 2)
    assert not m.Gauge().range()


def test_the_form_that_is_passed_its_outputs_stays():
    width, first = m.Ref(), m.Ref()
    assert (m.get_size(1, width, [0]), width.value) == (None, 4)
    assert (m.halves(7, first), first.value, m.halves(7)) == (1, 3, (1, 3, 1))
    assert list(inspect.signature(m.get_size).parameters) == ["scale", "width", "height"]


def test_no_form_takes_another_overloads_call_or_a_cursor():
    assert m.pick() == 2
    with pytest.raises(TypeError):
        m.advance()


def test_an_array_of_pointers_is_filled_and_returned():
    pair = [None, None]
    assert m.wire_pair(pair) == 0
    status, returned = m.wire_pair([None, None])
    assert (status, returned, [int(each) for each in pair]) == (0, pair, [8, 16])


def alive_of(feed, count):
    watched = []
    for number in range(count):
        block = np.full(65536, number + 1, np.uint8)
        watched.append(weakref.ref(block))
        feed(block, len(block))
    return watched


def test_a_stream_keeps_its_latest_blocks_and_what_is_pointed_to():
    digest = m.Digest()
    watched = alive_of(digest.update, 100)
    assert sum(each() is not None for each in watched) < 40
    assert (watched[-1]() is not None, digest.first_byte()) == (True, 1)


def test_what_a_handle_keeps_ends_with_its_free_function():
    queue = m.queue_new()
    watched = alive_of(lambda *given: m.queue_set_header(queue, *given), 1)
    watched += alive_of(lambda *given: m.queue_add(queue, *given), 100)
    m.queue_free_items(queue)
    assert (m.queue_header(queue), watched[1](), watched[-1]() is not None) == (1, None, True)
    m.queue_free(queue)
    gc.collect()
    assert not any(each() is not None for each in watched)


def test_text_is_copied_for_a_pointer_that_lacks_const():
    assert (m.old_length("moons"), m.old_length(b"io")) == (5, 2)
    with pytest.raises(TypeError, match="pass a bytearray"):
        m.describe(1, "")
    with pytest.raises(TypeError, match=r"only as C has returned it\), and this str does not fit"):
        m.fill_name("abc")


def test_binary_data_behind_text_stays_within_reach():
    text = m.binary()
    assert (bytes(m.Pointer(text)[:3]), bytes(m.raw()[:3])) == (b"\xff\0b", b"a\0b")
    m.free(text)


def test_wide_text_and_arrays_of_strings():
    assert (m.title(), m.part(None), m.last_wide("a\xe9", 2)) == ("caf\xe9 \U0001f600", "te", 0xE9)
    assert (m.two_names(["a", "bc"]), m.start(2, ["program", "x"])) == (3, ("x", 2))


def test_printf_knows_wide_text_and_numbered_arguments():
    assert m.print("%ls %lc %s", "ab", "c", "d") == "ab c d"
    assert m.print("%2$s %1$*3$d %2$s", 7, "x", 3) == "x   7 x"
    for arguments in (("%ls", 1), ("%2$s", "a"), ("%1$s", 1)):
        with pytest.raises(TypeError):
            m.print(*arguments)


def test_a_callback_with_a_va_list_gets_the_text():
    seen = []
    assert m.say(lambda *given: seen.append(given) or 5, "%s=%d" + "." * 300, "a", 1) == 5
    assert m.say_to(m.logger(log=lambda *given: seen.append(given) or 6)) == 6
    assert seen == [(3, "a=1" + "." * 300), (3, "disk at 99.5%")]


def test_nested_lists_and_complex_arrays():
    rows = [[1, 2, 3], [4, 5, 6], [7, 8, 9]]
    first = rows[0]
    m.transpose(rows)
    assert (rows, rows[0] is first) == ([[1, 4, 7], [2, 5, 8], [3, 6, 9]], True)
    with pytest.raises(TypeError, match="this list does not fit"):
        m.transpose([[1, 2, 3, 4], [5, 6], [7, 8, 9]])
    values, listed = np.array([1j, 2 + 3j]), [1j]
    m.conjugate(values, 2)
    m.conjugate(listed, 1)
    assert (list(values), listed, m.second(np.array([1, 2j], np.complex64))) == ([-1j, 2 - 3j], [-1j], 2j)


@pytest.mark.parametrize("data", [{"a": 1}, np.zeros(2), bytearray(b"ab"), b"ab", 7, "text"])
def test_user_data_comes_back_as_itself(data):
    assert m.solve(lambda given, n: n * (given is data), data, 3) == 3


def test_a_system_struct_has_its_fields(tmp_path):
    assert (m.micros(m.timeval(tv_sec=1, tv_usec=5)), m.micros(m.timeval(2, 3))) == (1000005, 2000003)
    (tmp_path / "a").write_text("four")
    status, used = m.stat(), m.rusage()
    assert m.file_status(tmp_path / "a", status) == m.usage(used) == 0
    time = status.st_mtim
    assert (status.st_size, used.ru_maxrss > 0) == (4, True)
    del status
    assert time.tv_sec == (tmp_path / "a").stat().st_mtime_ns // 10**9
    address = m.sockaddr_in(sin_port=80)
    address.sin_addr.s_addr = 2
    assert (m.port_of(address), m.host().h_name, m.host().h_aliases) == (82, "here", None)
    with pytest.raises(TypeError, match="no field 'seconds'"):
        m.timeval(seconds=1)


def test_errno_outlasts_what_python_does(tmp_path):
    m.set_errno(5)
    assert not (tmp_path / "missing").exists()
    assert m.fail_with(errno.EPIPE) == 5
    assert not (tmp_path / "missing").exists()
    assert m.get_errno() == errno.EPIPE


def test_sizeof():
    subjects = (m.font, m.font(), m.timeval, "int16", ctypes.c_double, m.Pointer)
    assert [m.sizeof(each) for each in subjects] == [16, 16, 16, 2, 8, 8]
    for subject in (m.queue, int, None):
        with pytest.raises(TypeError):
            m.sizeof(subject)


def test_pointer_arithmetic_and_free():
    start = m.numbers()
    assert ((start + 2)[0], (1 + start)[0], (start + 2 - 1)[0], (start + 2) - start, len(start[:3] + 1)) == (
        3,
        2,
        2,
        2,
        2,
    )
    with pytest.raises(IndexError):
        start[:3] + 4
    m.free(start)
    for again in (lambda: m.free(start), lambda: start[0], lambda: m.free(m.font()), lambda: m.free(m.strip_get())):
        with pytest.raises(ValueError):
            again()


def test_a_function_that_a_typedef_declares():
    assert m.ignore_errors("why", 1) == 2


def test_initializers_with_parameters():
    settings = [m.SETTING_TEXT("a" * 2, "".join("xyz"), 1), m.SETTING_NUMBER("b", 10), m.SETTING_END()]
    gc.collect()
    assert m.setting_sum(settings) == (2 + 5 + 3) + (1 + 10)


def test_macros_that_are_several_arguments():
    rate = m.Ref()
    assert (m.control(m.SET_RATE(64)), m.control(m.GET_RATE(rate)), rate.value) == (64, 64, 64)
    assert (m.brightness(m.ORANGE, 1), m.brightness(*m.ORANGE, a=2), m.print("%d %d %d", m.ORANGE)) == (
        384,
        385,
        "255 128 0",
    )


def test_macros_for_several_structs_and_for_characters():
    assert (m.SERIAL_OF(m.first_kind(1)), m.SERIAL_OF(m.second_kind(serial=2)), m.FOURCC("a", 1)) == (1, 2, 0x6101)


def test_a_parameter_that_is_declared_as_an_array_is_one():
    found = [m.stretch(), m.stretch()]
    m.find_all(2, found)
    assert [each.to for each in found] == [7, 7]
    with pytest.raises(ValueError, match="too short"):
        m.find_all(2, m.stretch())
    assert len(m.matches(2, found).pmatch) == 2


def test_a_list_will_do_for_any_pointer_to_a_struct():
    two = [m.stretch(0, 1), m.stretch(0, 2)]
    assert (m.widen_two(two), two[1].to) == (1, 3)
    kept = m.matches(other=[m.stretch(0, 4), m.stretch(0, 5)])
    gc.collect()
    assert m.second_other(kept) == 5
    with pytest.raises(TypeError):
        m.widen_two([m.stretch(), m.matches()])


def test_a_count_leaves_alone_what_another_is_named_after():
    assert m.outline(2, [0, 5], [1, 2], 10, [0.5] * 10) == 7.5
    assert m.outline(2, [0, 5], None, 10, [0.5] * 10) == 5.5


def test_hungarian_marks_tell_numbers_from_arrays():
    bounds = [0.0] * 4
    assert (m.field_info(bounds), bounds[3]) == ((8, 2), 1)


def test_bytes_do_for_a_pointer_that_lacks_const_unless_it_is_written():
    assert m.encode(2, b"ab") == m.encode(2, "ab") == 98
    with pytest.raises(ValueError, match="too short"):
        m.scramble(b"ab", 3)
    with pytest.raises(TypeError, match="has written"):
        m.scramble(b"ab", 2)


def test_errno_passes_through_a_callback():
    seen = []

    def log(_, letter):
        seen.append(m.get_errno())
        letter[0] = "d"
        with pytest.raises(OSError):
            os.close(-1)

    m.set_errno(77)
    assert (m.fail_and_log(log), seen) == (1000 * errno.ENOENT + 100, [errno.ENOENT])


def test_a_macro_that_chooses_between_texts():
    assert (m.explain(None), m.explain("late")) == ("no error", "late")


def test_an_object_at_the_address_of_an_earlier_one_keeps_its_own_arguments():
    for word in ["one", "two", "three"]:
        made = m.adapter_new([word * 9], 1)
        gc.collect()
        assert m.adapter_first(made) == word * 9


def test_rows_of_structs():
    rows = [[m.feature(1, 2.0)], [m.feature(1, 3.0), m.feature(2, 4.0)]]
    m.double_second(rows, 2)
    assert rows[1][1].value == 8
    whole = m.problem(2, rows, [[0.0, 0.5]])
    del rows
    gc.collect()
    assert (m.last_feature(whole), whole.x[1][0].value) == (4, 3)


def test_user_data_goes_with_a_struct_of_callbacks():
    assert m.open_input(m.reader(lambda source: source["next"]), {"next": 5}) == 5


def test_what_the_callbacks_of_a_struct_start_with_is_any_object():
    how, near = m.collider(lambda shape: shape["radius"]), {"radius": 2}
    before = sys.getrefcount(near)
    assert {m.overlap(near, {"radius": 3}, how) for _ in range(100)} == {5}
    assert sys.getrefcount(near) <= before + 2


def test_zero_is_no_callback():
    assert (m.save(m.NO_CALLBACK), m.save(lambda n: n + 1)) == (-1, 2)
    with pytest.raises(TypeError):
        m.save(1)


def test_data_with_no_count_is_one_output():
    assert m.retrieve([1, 0]) == (1, 7)


def test_a_field_takes_a_copy_of_bytes_unless_it_is_to_be_filled():
    key = m.datum(b"ab" * 40, 80)
    gc.collect()
    assert m.last_byte(key) == 98
    with pytest.raises(TypeError):
        key.next_out = bytes(4)


def test_a_struct_stands_for_the_base_in_its_first_field():
    assert m.kind_of(m.button(m.widget(4), 1)) == 4


def test_a_callback_writes_bytes_through_a_void_pointer():
    def fill(buffer, n):
        buffer[:n] = b"\x01\xff"
        return n

    assert m.ask_for_bytes(fill) == 255


def test_pointers_to_lists_and_to_rows():
    assert m.init_with(m.Ref(2), m.Ref(["program", "-v"])) == ord("-")
    assert m.last_channel(np.array([[1, 2], [3, 4]], np.float32), 2) == 4


def test_a_container_takes_any_object_and_can_read_a_text():
    value = object()
    assert m.table_insert(ord("k"), "key", value) is m.table_insert(ord("k"), b"key", value) is value
