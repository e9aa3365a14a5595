import array
import ctypes
import heapq
import threading

import numpy as np
import pytest
import safety
from safety import views as m


def world():
    return m.World(bodies=[m.Body(1), m.Body(2)], heights=[1.0] * 200)


def test_a_held_element_and_its_members_follow_cxx():
    own = world()
    body = own.bodies[1]
    at = body.at
    own.step()
    own.grow()
    at.y = 2
    assert (body.at.x, at.x, own.bodies[1].at.y) == (1, 1, 2) and own.bodies[1] is body
    own.clear()
    assert (body.id, at.y) == (2, 2)


def test_a_list_that_was_read_earlier_shows_what_it_showed_and_still_writes():
    own = world()
    bodies, heights = own.bodies, own.heights
    own.step()
    own.grow()
    assert ([each.at.x for each in bodies], len(heights)) == ([0, 0], 200)
    bodies[0].marks.append(3)
    assert (own.bodies[0].marks, own.bodies[0].at.x) == ([3], 1)


def test_a_write_raises_if_nothing_tells_which_element_it_is():
    own = m.World(points=[m.Vec(1, 2)])
    point = own.points[0]
    own.shift()
    assert point.x == 1
    with pytest.raises(ValueError, match="read it from the container again"):
        point.x = 3


def test_an_array_shares_the_numbers_until_they_may_move():
    own = world()
    heights, mass = np.asarray(own.heights), own.bodies[0].mass
    heights[0] = mass[0] = 2
    assert (own.total(), own.bodies[0].mass[0]) == (201, 2) and np.shares_memory(heights, np.asarray(own.heights))
    assert not np.shares_memory(heights, np.array(own.heights))
    own.grow()
    del own
    assert (heights.sum(), mass[0]) == (201, 2)


def test_a_pointer_that_cxx_keeps_never_dangles():
    own, cursor = world(), m.Cursor()
    body = own.bodies[0]
    cursor.select(body)
    cursor.rename(5)
    assert body.id == own.bodies[0].id == 5
    del body
    own.bodies.extend([m.Body()] * 10)
    cursor.rename(6)
    own.bodies = []
    cursor.rename(7)


def test_the_owner_keeps_what_elements_point_to():
    own = world()
    own.bodies.append(m.Body(name="a" * 50 + str(1)))
    own.bodies[0].name = "b" * 50 + str(2)
    own.chosen.append(m.Body(9))
    last = own.bodies.pop()
    assert (own.bodies[0].name[-2:], own.chosen[0].id) == ("b2", 9)
    del own
    assert last.name[-2:] == "a1"


def test_what_a_callback_reads_outlasts_the_call():
    own, held = world(), []
    own.clear_after(lambda: held.extend([own.bodies[0], own.heights]))
    m.lend(lambda lent: held.extend([lent.bodies, lent.bodies[1].at]))
    assert (held[0].id, len(held[1]), len(held[2]), held[3].x) == (1, 200, 2, 0)


def test_what_was_read_outlasts_a_handover():
    own = world()
    bodies, body = own.bodies, own.bodies[1]
    m.consume(own)
    assert (len(bodies), body.id) == (2, 2)


def test_the_elements_of_a_const_object_are_const():
    frozen = m.frozen_world()
    for change in (lambda: setattr(frozen.bodies[0], "id", 1), lambda: frozen.bodies[0].marks.append(1)):
        with pytest.raises(TypeError):
            change()
    assert not np.asarray(frozen.heights).flags.writeable


def test_a_container_behind_an_accessor_is_not_written_after_it_may_have_gone():
    hidden = m.Hidden()
    numbers = hidden.numbers()
    numbers.append(1)
    assert hidden.numbers() == [1]
    hidden.reset()
    with pytest.raises(ValueError, match="read it again"):
        numbers.append(2)
    assert numbers == [1]


def test_long_containers_are_shown_briefly_and_passed_whole():
    own = m.World(heights=[0.5] * 5000, ages={str(n): n for n in range(2000)}, ids=set(range(2000)))
    assert repr(own.heights) == "[0.5, 0.5, 0.5, ... 4997 more]"
    assert max(len(repr(own.ages)), len(repr(own.ids))) < 60 and m.count(own.ids) == 2000


def test_code_that_looks_inside_a_list_sees_a_short_one_and_fails_on_a_long_one():
    assert array.array("d", m.World(heights=[1, 2]).heights).tolist() == [1, 2]
    with pytest.raises(TypeError):
        heapq.heappush(world().heights, 0.0)


def test_threads_append_side_by_side():
    own = m.World()
    threads = [threading.Thread(target=lambda: [own.heights.append(1) for _ in range(500)]) for _ in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert own.total() == 2000


def test_an_element_of_an_opaque_vector_never_dangles():
    tags = safety.Tags([m.Tag(1)])
    first = tags[0]
    tags.extend([m.Tag(2)] * 100)
    first.id = 3
    assert m.first_id(tags) == 3
    tags.clear()
    assert first.id == 3


def test_an_array_stands_for_structs_only_with_their_fields():
    class Sample(ctypes.Structure):
        _fields_ = [("channel", ctypes.c_int), ("level", ctypes.c_double)]

    def samples(*types):
        return np.array([(1, 2)], np.dtype(list(zip("ab", types, strict=True)), align=True))

    assert m.loudest(samples("i4", "f8"), 1) == m.loudest((Sample * 1)((1, 2)), 1) == 2
    assert m.width(np.array([2 + 1j]), 1) == m.width(samples("f8", "f8"), 1) * 2 == 2
    for wrong in (samples("f4", "f8"), samples("i4", ">f8"), samples("i8", "f8"), np.ones((1, 2))):
        with pytest.raises(TypeError):
            m.loudest(wrong, 1)
