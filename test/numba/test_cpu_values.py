import gc

import numba
import numpy as np
import pytest
import values
import values_numba as m
from numba import njit
from numba.experimental import jitclass


def test_complex_numbers():
    numbers = np.array([1j, 2 + 3j])
    m.conjugate(numbers, 2)
    assert numbers.tolist() == [-1j, 2 - 3j] and m.halved(4j) == 2j
    with pytest.raises(numba.TypingError):
        m.conjugate(np.zeros(2, np.complex64), 2)


def test_containers():
    @njit
    def work(array):
        m.negate(array)
        return (
            m.total(array),
            m.upto(3),
            m.swapped((1, 2)),
            m.bumped((1, 2.5)),
            m.next_of(m.next_of(1)),
            m.next_of(None),
        )

    total, counted, *rest = work(np.array([1.0, 2.0]))
    assert (total, counted.tolist(), rest) == (-3, [0, 1, 2], [(2, 1), (2, 3.5), 3, None])
    with pytest.raises(ValueError, match="shape"):
        m.swapped(np.zeros(1, np.int32))


def test_strings():
    @njit
    def work(name):
        return (
            m.greeting(name, "!"),
            m.length(name),
            m.length("é"),
            m.edition(),
            len(str(m.edition())),
            m.length(m.edition()),
        )

    assert work("aé€😀") == ("¡aé€😀!", 10, 2, "1.2", 3, 3)
    with pytest.raises(ValueError, match="too short"):
        m.last_byte("ab", 9)


def test_eigen():
    matrix = np.arange(6.0).reshape(2, 3)
    assert m.applied(matrix, (1.0, 0.0, 2.0)).tolist() == [4, 13] and m.counting().tolist() == [[1, 2], [3, 4]]
    with pytest.raises(ValueError, match="shape"):
        m.applied(matrix.reshape(3, 2), (1.0, 0.0, 2.0))


def test_pointer_results():
    pointer = njit(lambda: m.cells())()
    assert (pointer[1], m.first_cell(pointer), m.nothing()) == (2.5, 1.5, None)


def test_strided_arrays_are_taken_when_they_are_contiguous():
    @numba.guvectorize(["void(float64[:], float64[:])"], "(n)->()")
    def sums(row, out):
        out[0] = m.total(row)

    table = np.arange(4.0).reshape(2, 2)
    assert sums(table).tolist() == [1, 5]
    with pytest.raises(ValueError, match="contiguous"):
        sums(table.T)


def test_an_array_must_be_aligned_as_its_struct_is():
    memory = np.zeros(256, np.uint8)
    start = -memory.ctypes.data % 64
    assert m.first_of(memory[start : start + 64].view(m.Line.dtype)) == 0
    with pytest.raises(ValueError, match="64 bytes"):
        m.first_of(memory[start + 16 : start + 80].view(m.Line.dtype))


def test_what_is_written_through_a_reference_is_returned():
    assert m.split_hours(125, 0, 0) == (2, 5)


def test_a_template_answers_only_for_its_own_types():
    assert (m.half_of(7), m.half_of(7.0)) == (3, 3.5)
    with pytest.raises(numba.TypingError, match=r'Instantiate: \["half_of\(float\)"\]'):
        m.half_of(np.float32(7))


def test_function_pointers():
    square = numba.cfunc("float64(float64)")(lambda x: x * x)
    cube = njit(lambda x, context: x**3)

    @njit
    def work(given):
        integrand = m.Integrand()
        integrand.function = cube
        return m.at_three(given), m.at_three(None), m.at_two(integrand), m.at_two(m.Integrand(cube))

    assert work(square) == (9, -1, 8, 8)
    with pytest.raises(numba.TypingError):
        m.at_three(numba.cfunc("float32(float32)")(lambda x: x))


def test_variables_are_read_each_time():
    @njit
    def work():
        m.level += 1
        return m.level, m.limits.highest, m.current[1]

    assert work() == (2, 9, 2.5)
    m.level, m.limits.highest = 7, 1
    assert work() == (8, 1, 2.5) and m.level == m.read_level() == 8


def test_methods_change_elements_and_fields_in_place():
    @jitclass([("tally", m._type_Tally)])
    class Holder:
        def __init__(self):
            self.tally = m.Tally(1, 2)

    @njit
    def work(array, listed):
        holder, keyed = Holder(), {1: m.Tally(0, 4)}
        array[1].add(2)
        holder.tally.add(3)
        listed[0].add(4)
        keyed[1].add(5)
        return array[1].doubled(), holder.tally.value, keyed[1].value

    array, listed = np.ones(2, m.Tally.dtype), numba.typed.List([m.Tally(1, 1)])
    assert work(array, listed) == (2, 4, 5)
    assert (array["value"].tolist(), listed[0].value) == ([1, 3], 5)


def test_objects_of_the_pybind11_module_pass_in_and_back():
    @njit
    def work(tally, bag):
        tally.add(1)
        bag.put(1)
        return tally, bag, m.Bag()

    bag = values.Bag()
    tally, same, fresh = work(values.Tally(1, 2), bag)
    gc.collect()
    assert (type(tally), tally.value, same is bag, bag.size()) == (values.Tally, 2, True, 1)
    fresh.put(2)
    assert (type(fresh), fresh.size(), type(m.Bag())) == (values.Bag, 1, m.Bag)
