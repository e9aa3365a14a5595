import gc

import m
import numpy as np
import pytest

DTYPES = [np.uint8, np.int8, np.uint16, np.int16, np.int32, np.float32, np.float64]


@pytest.mark.parametrize("channels", [1, 3, 4])
@pytest.mark.parametrize("depth", range(7))
def test_depths_and_channels(depth, channels):
    code = depth + 8 * (channels - 1)
    image = m.filled(code)
    gc.collect()
    assert (image.dtype, image.shape) == (DTYPES[depth], (2, 3) if channels == 1 else (2, 3, channels))
    assert (image == 7).all()
    assert m.type_of(image) == code


def test_many_channels():
    image = np.arange(40, dtype=np.uint8).reshape(2, 2, 10)
    assert np.array_equal(m.same(image), image)


def test_memory_is_shared_unless_a_rule_copies():
    image = np.ones((2, 2), np.uint8)
    assert np.shares_memory(m.same(image), image)
    assert not np.shares_memory(m.copied(image), image)
    m.clear(image)
    assert not image.any()


def test_each_side_keeps_the_buffer():
    camera = m.Camera()
    camera.frame = np.ones((50, 50))
    gc.collect()
    assert camera.frame_total() == 2500
    frame = camera.frame
    del camera
    gc.collect()
    assert frame.sum() == 2500


def test_strides():
    image = np.arange(16, dtype=np.int32).reshape(4, 4)
    assert m.corner(image).tolist() == [[5, 6], [9, 10]]
    assert np.shares_memory(m.corner(image), image)
    m.clear(image[::2])
    assert image.sum(axis=1).tolist() == [0, 22, 0, 54]


def test_an_array_that_mat_cannot_describe():
    image = np.ones((4, 4))[:, ::2]
    assert m.total(image) == 8
    with pytest.raises((TypeError, ValueError), match=r"np\.ascontiguousarray"):
        m.clear(image)


def test_a_wrong_dtype_tries_the_next_overload():
    assert (m.depth(np.ones((1, 1), np.float32)), m.depth(np.ones((1, 1)))) == (32, 64)


def test_small_types():
    assert m.transposed(np.array([[1.0, 2], [3, 4]])).tolist() == [[1, 3], [2, 4]]
    assert m.doubled(np.array([1, 2, 3], np.float32)).tolist() == [2, 4, 6]
    assert m.rectangle((1, 2), (3, 4)) == (1, 2, 3, 4)
    assert m.negated((1, 2, 3)) == (-1, -2, -3)
    assert m.brighter((1, 2, 3)) == (2, 3, 4, 1)


def test_a_small_field_is_shared_by_rule():
    camera = m.Camera()
    camera.shared[0, 0] = 5
    camera.own[0] = 5
    assert (camera.shared[0, 0], camera.own[0]) == (5, 1)
    view = camera.shared
    del camera
    gc.collect()
    assert view[0, 0] == 5


def test_the_table_of_depths():
    assert {name: np.dtype(dtype) for name, dtype in m.cv_dtypes.items()}["CV_32F"] == np.float32
    assert len(m.cv_dtypes) == 7


def test_an_output_array_may_be_none_and_a_pointer_takes_an_array():
    image = np.ones((2, 3), np.uint8)
    assert m.doubled_into(image, None).tolist() == [[2, 2, 2], [2, 2, 2]]
    assert (m.rows_of(image), m.rows_of(None)) == (2, -1)
