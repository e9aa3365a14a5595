import json
from pathlib import Path

import m
import numpy as np
import pytest


def test_an_override_changes_the_matrices_that_it_is_lent():
    class Square(m.Model):
        def gradient(self, at, out):
            out[:] = 2 * at

        def shift(self, state):
            state += 10

    assert m.descend(Square()).tolist() == [10, 12, 14]


def test_quaternions_and_transforms_are_their_matrices():
    assert m.undo([1, 2, 3, 4]).tolist() == [-1, -2, -3, 4]
    assert m.shifted(np.eye(3)).tolist() == [[1, 0, 1], [0, 1, 2], [0, 0, 1]]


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


def test_a_key_with_equality_and_no_hash():
    assert m.by_version()[m.Version(2)] == 6


def test_what_cannot_work_is_reported():
    report = json.loads(Path(m.__file__).with_name("m.report.json").read_text())
    messages = {each["name"]: each["message"] for each in report["skipped"]}
    assert "cannot be a key" in messages["unhashable()"]
    assert messages["adder()"] == "its result: (lambda) has no Python form"
    assert not [name for name in messages if "operator new" in name]
    with pytest.raises(TypeError):
        m.InArena()


def test_a_member_defined_outside_an_explicit_specialization():
    assert m.Sum_int().add(2) == 3
