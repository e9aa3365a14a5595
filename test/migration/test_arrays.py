import gc
import io

import m
import numpy as np
import pytest


def test_an_array_takes_over_a_vector():
    array = m.squares(4)[1:]
    gc.collect()
    assert (array.tolist(), array.dtype, array.ctypes.data) == ([1, 4, 9], np.float32, m.last_address() + 4)
    assert (m.triples().tolist(), m.nothing().shape, m.flags()) == ([[1, 2, 3], [4, 5, 6]], (0,), [True])
    assert (m.points()["x"].tolist(), m.points()["ids"].tolist()) == ([1.5, 5.5], [[2, 3], [6, 7]])
    assert m.Store().kept().tolist() == [1, 2, 3, 4]


def test_broadcasts_agree_with_numpy():
    random = np.random.default_rng(1)
    for _ in range(300):
        shape = random.integers(0, 4, random.integers(1, 5))
        own = [
            [each if random.random() < 0.7 else 1 for each in shape[random.integers(len(shape)) :]] for _ in "ab"
        ]
        a, b = (random.random([2 * each for each in one]) for one in own)
        a = a[tuple(slice(None, None, -2) for _ in a.shape)]
        b = b[tuple(slice(each // 2) for each in b.shape)].copy(random.choice(["C", "F"]))
        np.testing.assert_array_equal(m.blend(a, b), a + (b - a) * 0.5, strict=True)


def test_a_broadcast_converts_only_what_loses_nothing():
    assert (m.blend(0, 2), type(m.blend(np.float32(0), 2))) == (1, float)
    assert m.blend(np.array([0.0]), 4, t=[0.25, 1]).tolist() == [1, 4]
    assert m.blend(np.array([0.0]), 4).shape == (1,)
    assert (m.shifted([1, 2], "abc").tolist(), m.rotate([1, 1j]).tolist()) == ([4, 5], [1j, -1])
    assert (m.Store().scaled([1, 2]).tolist(), m.tally(np.arange(5)), m.tallied) == ([4, 8], None, 10)
    for refused in ([1.5], [2**20], ["1"], None, [[1], [2, 3]]):
        with pytest.raises(TypeError):
            m.shifted(refused, "")
    with pytest.raises(ValueError, match=r"broadcast together: \(2,\) \(3,\)"):
        m.blend([1, 2], [1, 2, 3])
    with pytest.raises(ValueError, match="negative"):
        m.root([1, -1])


def test_an_override_asks_for_the_broadcast_of_its_base():
    class Mine(m.Store):
        def scaled(self, n):
            return super().scaled(n) + 100

    assert Mine().scaled([1, 2, 3]).tolist() == [104, 108, 112]


def test_a_shape_is_checked_or_taken_from_the_array():
    a, b = np.arange(6).reshape(2, 3), np.arange(12.0).reshape(4, 3).T
    assert (m.trace([[1, 2], [3, 4]], 2), m.multiply(a, b).tolist()) == (5, (a @ b).tolist())
    columns = np.zeros((3, 2), np.int32, order="F")
    m.number_columns(columns)
    assert columns.tolist() == [[0, 1]] * 3
    for call, message in [
        (lambda: m.trace(np.eye(2), 3), r"a has the shape \(2, 2\), and \(3, 3\) is needed"),
        (lambda: m.multiply(a, a), r"b has the shape \(2, 3\), and \(3, 3\) is needed"),
        (lambda: m.multiply([1], b), "2-dimensional"),
        (lambda: m.number_columns(np.zeros((256, 2), np.int32, order="F")), "too long"),
    ]:
        with pytest.raises(ValueError, match=message):
            call()
    with pytest.raises(TypeError, match="not None"):
        m.trace(None, 0)


def test_a_class_shows_its_numbers():
    image = m.Image(2, 3)
    np.asarray(image)[1, 2] = 5
    assert (image.last(), np.from_dlpack(image)[1, 2], memoryview(m.Photo()).shape) == (5, 5, (1, 2))
    array = np.asarray(m.Store())
    assert (array.tolist(), array.flags.writeable, np.asarray(m.Image(0, 2)).shape) == ([1, 3], False, (0, 2))
    assert io.BytesIO().write(image) == 24
    with pytest.raises(BufferError):
        io.BytesIO().write(m.Store())
    with pytest.raises(AttributeError):
        m.Store().values = []


def test_shown_numbers_stay_where_they_are():
    image = m.Image(1, 1)
    array = np.asarray(image)
    for move in (lambda: image.resize(9, 9), lambda: m.consume(image), lambda: image.__iadd__(1)):
        with pytest.raises(BufferError, match="an array shows"):
            move()
    del array
    image.resize(9, 9)
    album = m.Album()
    array = np.asarray(album.cover)
    with pytest.raises(BufferError):
        album.cover = image
    array = np.asarray(album.images[0])
    album.images.clear()
    assert array.sum() == 0


def test_an_array_on_a_lent_object_outlives_the_callback():
    def painter(image):
        arrays.append(np.asarray(image))
        arrays[0][:] = 3

    arrays = []
    assert (m.paint(painter), arrays[0].sum()) == (3, 6)


def test_an_array_is_changed_in_place_where_its_size_stays():
    values, matrix = np.array([2.0, 4.0]), np.array([[1, 2], [3, 4]])
    assert (m.halve(values), m.grow(values), values.tolist()) == ([1, 2], [1, 2, 1], [1, 2])
    assert (m.negate(matrix)[0], matrix.tolist()) == (7, [[-1, -2], [-3, -4]])
    integers = np.array([1])
    with pytest.warns(RuntimeWarning, match="values is left as it was"):
        assert (m.halve(integers), integers[0]) == ([0.5], 1)


def read_only(array):
    array.flags.writeable = False
    return array


@pytest.mark.parametrize(
    ("call", "why"),
    [
        (lambda: m.twice(np.eye(2)), "it is in C order, and Fortran order is needed"),
        (lambda: m.twice(np.eye(2, dtype="f4", order="F")), "its dtype is float32, and float64 is needed"),
        (lambda: m.twice(read_only(np.eye(2, order="F"))), "it is read-only"),
        (lambda: m.norm(np.ones(4)), r"its shape is \(4,\), and \(3, 1\) is needed"),
        (lambda: m.clear(np.ones(4)[::2], 1), r"its strides are \(16,\)"),
        (lambda: m.clear(np.ones(1, int), 1), "its dtype is int64"),
        (lambda: m.number_columns(np.zeros((2, 2), np.int32)), "Fortran order is needed"),
        (lambda: m.shifted(np.ones(2), ""), "its dtype is float64, and int16 is needed"),
        (lambda: m.halve(np.ones((2, 2))), r"its shape \(2, 2\)"),
    ],
)
def test_a_refusal_says_why(call, why):
    with pytest.raises(TypeError, match=why):
        call()


def test_what_eigen_asserts_on_raises():
    with pytest.raises(ValueError, match="invalid matrix product"):
        m.product(np.ones((2, 3)), np.ones((2, 3)))
