from pathlib import Path

import bindline
import numba
import numpy as np
import pytest
from numba import njit

m = bindline.load(Path(__file__).with_name("idioms.hpp"), target="numba", flags=["-O0"])


def test_a_pointer_takes_text_bytes_rows_and_tuples():
    @njit
    def work():
        rows = np.array([[1, 2], [3, 4]], np.float32)
        point = m.Point(1, 2)
        m.move_right(point)
        return (
            (m.length_of("abc"), m.text_length("ab"), m.sum_bytes(b"ab", 2), m.sum_bytes(np.ones(3, np.uint8), 3)),
            (m.mix(rows, 2), m.mix((rows[1], rows[1]), 2), m.norm1((1, 2.5)), point.x),
        )

    assert work() == ((3, 2, 195, 3), (6, 8, 3.5, 2))
    with pytest.raises(ValueError, match="data is too short for size in sum_bytes"):
        njit(lambda: m.sum_bytes(b"ab", 3))()
    with pytest.raises(ValueError, match="channels is too short for count"):
        njit(lambda: m.mix(np.ones((2, 9), np.float32), 3))()


def test_a_handle_is_passed_by_its_address():
    with pytest.warns(numba.NumbaWarning, match="writes to the pointer is lost"):
        assert njit(lambda: m.close_session(m.open_session(7)[1]))() == 7


def test_fields_are_assigned_as_in_c():
    @njit
    def work():
        stream = m.STREAM_INIT
        stream.input = np.ones(2, np.float32)
        was_set = bool(stream.input)
        stream.input, stream.user, stream.name, stream.flags = None, None, "left", m.quick | m.quiet
        stream.label[0] = 97
        stream.cells[1][-1] = 1.5
        stream.cells[1][1] += 1
        m.twice(stream.cells[1], 2)
        stream.corners[1].y = 4
        texts = str(stream.name), str(stream.label)
        return (
            stream.size,
            was_set,
            bool(stream.input),
            texts,
            stream.cells,
            stream.corners[1].y,
            stream.flags.value,
        )

    assert work() == (3, True, False, ("left", "a"), ((0, 0), (0, 5)), 4, 3)


def test_a_write_to_a_copy_is_refused():
    def through_a_name():
        row = m.Stream().label
        row[0] = 1

    def into_a_vector():
        m.Scene().weights[0] = 1

    def a_struct_for_a_pointer():
        m.Stream().user = m.Point(1, 2)

    def past_the_end(at):
        stream = m.Stream()
        stream.label[at] = 1

    for function, words in [
        (through_a_name, "copy of an array field"),
        (into_a_vector, "readonly"),
        (a_struct_for_a_pointer, "no lasting address"),
    ]:
        with pytest.raises(numba.TypingError, match=words):
            njit(function)()
    with pytest.raises(IndexError):
        njit(past_the_end)(8)


def test_scalars_macros_and_indexing():
    @njit
    def work():
        point = m.Point(1, 2)
        point[0, 1] = 5
        scalars = m.code_of("N"), m.bits_of(m.quick | m.quiet), m.wider(1.25), m.SQUARE(3), m.SQUARE(1.5)
        return scalars, point[0, 1], point.y, m.rotated((1, 2, 3.5))

    assert work() == ((78, 3, 2.5, 9, 2.25), 5, 5, (2, 3.5, 1))


def test_smart_pointers_keep_and_free_their_objects():
    @njit
    def filled():
        scene = m.Scene()
        scene.chosen = m.Shape(3)
        return scene

    assert njit(lambda: (m.make_shape(2).area(), m.make_shape(0) is None))() == (4, True)
    scene = filled()
    assert (m.shapes_alive, njit(lambda scene: scene.chosen.area())(scene)) == (1, 9)
    del scene
    assert m.shapes_alive == 0


def test_the_standard_containers():
    @njit
    def work():
        rows, scene = m.Rows(), m.Scene()
        m.add_row(rows)
        scene.weights, scene.title = np.arange(3.0), "sea"
        scene.shapes.push_back(m.Shape(2))
        scene.shapes[0].side = 4
        counts = m.tally(["b", "a", "b"])
        return (
            (len(rows), rows[0][2], m.corner(rows), m.corner(np.eye(2)), m.corner([[1.0], [2.0]])),
            (scene.weights.sum(), scene.title, scene.shapes[0].area(), m.append([1, 2], np.empty(0))[1][0]),
            ([(each, counts[each]) for each in counts], "c" in counts, m.distinct(np.array([1, 1, 2]))),
        )

    assert work() == ((1, 7, 7, 1, 2), (3, "sea", 16, 2), ([("a", 1), ("b", 2)], False, 2))
    with pytest.raises(IndexError):
        njit(lambda: m.Rows()[0])()


def test_a_function_template_takes_keywords_and_a_vector():
    assert njit(lambda: (m.times(2, N=3), m.times(2, N=4), m.last(np.arange(3.0))))() == (6, 8, 2)


def test_a_header_that_is_only_c(tmp_path):
    (tmp_path / "only.h").write_text(
        "struct box { int class; };\nstatic inline int open(struct box *new) { return ++new->class; }"
    )
    only = bindline.load(tmp_path / "only.h", target="numba", flags=["-O0"])
    assert njit(lambda: only.open(only.box(4)))() == 5


def test_arrays_of_characters_take_text_also_through_a_pointer():
    @njit
    def work(unit):
        axes, own = m.Axes(), np.zeros((2, 8), np.int8)
        m.init_axes(axes)
        axes.names[0], axes.unit = "RA", unit
        axes.names[0][1] = 66
        first = str(axes.names[0])
        axes.names = own
        axes.names[1][2] = 7
        return first, str(axes.unit), own[1, 2]

    assert work("rad") == ("RB", "rad", 7)
    with pytest.raises(ValueError, match="too long"):
        work("four")


def test_only_the_handle_among_the_outputs_can_be_left_out():
    @njit
    def work():
        count = np.zeros(1, np.int32)
        return str(m.read_axes(count)[1].unit), count[0], m.read_axes()[1]

    assert work() == ("deg", 2, 2)


def test_a_container_is_named_without_its_namespaces():
    assert njit(lambda: m.sky.count_stars(m.std.vector_Star()))() == 0


def test_a_complex_number_will_do_for_a_struct_of_its_parts():
    @njit
    def work():
        turned = np.zeros(1, np.complex64)
        m.rotate_into(1 + 2j, turned)
        return turned[0]

    assert work() == -2 + 1j


def test_a_table_of_rows_as_a_field_and_as_an_argument():
    @njit
    def work(rows):
        table = m.Table()
        table.rows = np.array([rows[1].ctypes.data, rows[0].ctypes.data], np.uintp)
        return m.second_row(table.rows), m.second_row(rows)

    assert work(np.array([[1.0], [2.0]])) == (1, 2)


def test_a_smart_pointer_to_a_vector_gives_a_copy():
    total = njit(lambda count: m.shared_values(count).sum())
    assert total(2) == 3
    with pytest.raises(RuntimeError, match="null"):
        total(0)
