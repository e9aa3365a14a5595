import m
import numpy as np


def test_eigen_types_are_arrays():
    assert m.cross_z([1, 2, 3]).tolist() == [-2, 1, 0]
    values = np.ones(2)
    m.negate(values)
    assert values.tolist() == [-1, -1]
    assert m.grow(np.zeros((1, 1))).shape == (2, 3)
    body = m.Body()
    body.position[1] = 2
    assert body.position.tolist() == [0, 2, 0]


def test_spans_take_buffers():
    values = np.zeros(2, np.int32)
    m.fill(values)
    assert (m.total(np.ones(3)), values.tolist()) == (3, [4, 4])


def test_three_way_comparison():
    assert m.Version(1) < m.Version(2) == m.Version(2) >= m.Version(0)


def test_a_callback_returns_a_handle():
    assert m.opens(lambda n: None)
