"""Changes to arguments, outputs, lifetimes and containers in `@njit`."""

import contextlib

import changes as m
import numba
import numpy as np
import pytest
from numba import njit, prange
from numba.experimental import jitclass


@njit
def draw(counter):
    return counter.next()


@njit
def draw_twice(skipped, counter):
    for _ in range(2):
        counter += 1
        draw(counter)
    return counter.count


@njit(inline="always")
def inlined(counter):
    return counter.next()


@jitclass([])
class Caller:
    def __init__(self):
        pass

    def draw(self, counter):
        return counter.next()


def test_a_change_reaches_a_jitted_caller():
    @njit
    def work():
        counter, two = m.Counter(0), m.Two()
        drawn = draw(counter), draw_twice(0, counter=counter), inlined(counter), Caller().draw(counter)
        draw(two.right)
        return drawn, counter.count, two.right.count

    assert work() == ((1, 5, 6, 7), 7, 1)


def test_a_change_reaches_python():
    counter, two = m.Counter(0), m.Two()
    njit(lambda pair: pair.left.next())(two)
    assert (draw(counter), draw_twice(0, counter), counter.count, two.left.count) == (1, 5, 5, 1)


def test_a_function_that_returns_the_type_changes_a_copy():
    @njit
    def stepped(counter):
        counter.next()
        return counter

    @njit
    def other(counter):
        return m.Counter(counter.next())

    given = m.Counter(0)
    with pytest.warns(numba.NumbaWarning, match="changes only a copy"):
        assert (stepped(given).count, other(given).count, given.count) == (1, 1, 0)


def in_tuple(counter):
    return njit(lambda pair: pair[0].next())((counter, 1))


def renamed(counter):
    @njit
    def work(own, flag):
        if flag:
            own = m.Counter(9)
        return own.next()

    return work(counter, False)


def yielded(counter):
    @njit
    def work(own):
        yield own.next()

    return list(work(counter))


def in_parallel(counter):
    @njit(parallel=True)
    def work(own, out):
        for at in prange(len(out)):
            out[at] = own.next()

    return work(counter, np.zeros(4))


@pytest.mark.parametrize("attempt", [in_tuple, renamed, yielded, in_parallel])
def test_a_change_that_would_be_lost_is_refused(attempt):
    with pytest.raises((numba.TypingError, ValueError), match=r"cannot reach|cannot be changed|reduction"):
        attempt(m.Counter(0))


def test_a_converted_argument_is_not_taken_for_the_object():
    @njit
    def work():
        counter = m.Counter(1)
        counter.add(m.Half(7))
        return counter.count

    assert work() == 6


def test_outputs():
    @njit
    def work():
        half, rest = np.zeros(1), np.zeros(1, np.int32)
        return m.halve(3, half), half[0], m.divide(7, 2), m.divide(9, 5, rest), rest[0], m.spell(4, "", "a")

    assert work() == (True, 1.5, (3, 1), 1, 4, (4, "4", "a!"))
    with pytest.warns(numba.NumbaWarning, match="writes to half is lost"):
        assert m.halve(3, 0.0)
    with pytest.raises(ValueError, match="half is empty"):
        m.halve(3, np.zeros(0))


def test_what_cxx_points_to_lives_until_the_function_returns():
    @njit
    def work(flag):
        problem, watcher = m.Problem(), m.Watcher(m.Tracked())
        if flag:
            problem.context = np.full(1, 2.0)
        problem.weights = np.full(1, 3.0)
        others = [np.full(1, 100.0) for _ in range(8)]
        return m.first_of(problem), watcher.alive(), m.sum(others[0].ctypes, 1)

    assert (work(True), m.tracked) == ((5, 1, 100), 0)


def test_the_standard_engines():
    @njit
    def roll(engine):
        return m.Die(1, 6)(engine)

    @njit
    def work():
        engine = m.Engine(5489)
        return engine(), len(set([roll(engine) for _ in range(100)]))  # noqa: C403

    assert work() == (3499211612, 6)


def test_containers():
    @njit
    def work():
        series, primes = m.Series(), m.Primes()
        for prime in primes:
            series.add(prime / 2)
        placed = [at * each for at, each in enumerate(m.Triple((4, 5, 6)))]
        return len(series), sum([each for each in series]), 1.5 in series, 4 in primes, 5 in primes, placed

    assert work() == (3, 5, True, False, True, [0, 5, 12])
    assert (len(m.Primes()), list(m.Primes()), 3 in m.Primes(), bool(m.Series())) == (3, [2, 3, 5], True, True)


def test_a_container_that_grows_in_its_loop_raises():
    @njit
    def work(primes):
        for prime in primes:
            primes.add(prime + 10)

    with pytest.raises(RuntimeError, match="changed its size"):
        work(m.Primes())


def test_an_exception_leaves_the_objects_of_its_function_and_the_rest_of_its_threads_share():
    @njit
    def work():
        own = m.Tracked()
        m.checked(-1)
        return own

    @njit(parallel=True)
    def in_threads(out):
        for at in prange(len(out)):
            out[at] = m.checked(at - 1)

    before, out = m.tracked, np.full(2, 7)
    with pytest.raises(ValueError, match="negative"):
        work()
    assert m.tracked == before + 1
    m.tracked = before
    # An exception in another thread than the caller's is lost.
    with contextlib.suppress(SystemError):
        in_threads(out)
    assert out[0] == 7


def test_pointers_are_tested_for_null_and_handles_pass_through_python():
    @njit
    def tests(works):
        session = m.open_session(works)
        return session is None, session is not None, not session, bool(m.the_two(works))

    assert (tests(False), tests(True)) == ((True, False, True, False), (False, True, False, True))
    assert [m.is_open(m.open_session(each)) for each in (True, False)] == [True, False]


def test_a_pointer_has_the_members_of_its_struct():
    @njit
    def work(exists):
        two = m.the_two(exists)
        two.left = m.Counter(4)
        two.left.next()
        return two.left.count, m.left_of(two)

    assert work(True) == (5, 5)
    with pytest.raises(ValueError, match="null pointer"):
        work(False)


def test_elements_have_operators_and_a_vector_of_structs_is_an_array():
    @njit
    def work():
        own = m.amounts()
        kept = m.Amount(own[0])
        own[0] += own[1]
        own[1] = -own[1]
        return (own[0] / own[1]).value, kept.value

    assert (work(), m.amounts()["value"].tolist()) == ((-3, 6), [6, 3])


def test_a_jitted_function_is_a_std_function():
    cubed = njit(lambda x: x**3)
    assert njit(lambda: m.at_two(cubed))() == 8
