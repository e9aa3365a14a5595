import copy
import pickle

import m
import numpy as np
import pytest

c = m.classes


def test_aggregates():
    assert (c.Point().x, c.Point().y, c.Point(1, 5).y, c.Point(y=7).x) == (0, 2, 5, 0)
    assert repr(c.Labelled(1, label="a")) == "Labelled(x=1.0, y=2.0, label='a')"
    assert (c.Fixed(3).id, c.Fixed(3).extra, c.Fixed(id=3, extra=1).extra) == (3, 5, 1)
    assert (c.Packed("a", 7).n, c.Names(self=2).self) == (7, 2)
    for wrong in ({"z": 1}, {"x": "text"}):
        with pytest.raises(TypeError):
            c.Point(**wrong)


def test_copying_and_pickling():
    shape = c.Shape(origin=c.Point(4), name="box", tags=[1], weights=np.ones((2, 3)))
    for twin in (copy.copy(shape), copy.deepcopy(shape), pickle.loads(pickle.dumps(shape))):
        twin.origin.x += 1
        assert (twin.origin.x, shape.origin.x, twin.name, twin.tags, twin.weights.sum()) == (5, 4, "box", [1], 6)


def test_array_members_are_views():
    shape = c.Shape()
    shape.weights[1, 2] = 5
    shape.corners[1].x = 3
    assert (shape.weights.dtype, shape.weights.shape, shape.weights[1, 2], shape.corners[1].x) == (
        np.float32,
        (2, 3),
        5,
        3,
    )
    with pytest.raises(ValueError, match="shorter than 8"):
        shape.name = "12345678"


def test_unions_and_bit_fields():
    tagged = c.Tagged(real=1.0)
    tagged.range.high = 4
    assert (tagged.whole, tagged.range.high) == (0x3F800000, 4)
    with pytest.raises(OverflowError):
        tagged.small = 4
    assert tagged.small == 0


def test_const_data_cannot_be_written():
    point = c.constant_point()
    for write in (
        lambda: setattr(point, "x", 2),
        lambda: c.move_right(point),
        lambda: setattr(c.kShape.origin, "x", 1),
        lambda: setattr(c.constant_row()[0], "x", 9),
        lambda: setattr(c.kShape.corners[0], "x", 1),
    ):
        with pytest.raises(TypeError, match="const"):
            write()
    with pytest.raises(ValueError, match="read-only"):
        c.kShape.weights[0, 0] = 1
    with pytest.raises(AttributeError):
        c.Fixed(1).id = 2
    own = copy.copy(point)
    c.move_right(own)
    assert (own.x, point.x) == (2, 1)


def test_objects_with_a_count_are_a_list():
    assert c.sum_x([c.Point(1), c.Point(2)], 2) == 3
    with pytest.raises(ValueError, match="too short"):
        c.sum_x([c.Point(1)], 2)


def test_operators():
    money = same = c.Money(5)
    money += 2
    assert money is same and money == c.Money(7) and money != "7"
    assert ((-money).cents(), (2.0 * money).cents(), money(3), float(money)) == (-7, 14, 21, 0.07)
    assert c.Money(1) < money and money > c.Money(1) and not c.Money(0)
    assert (str(money), repr(money), hash(money), c.spend(9)) == ("7c", "<Money 7c>", 7, 9)
    assert (money.post_increment().cents(), money.increment().cents()) == (7, 9)


def test_sequences():
    row = c.Row()
    row[0].x = 8
    row[-1] = c.Point(9)
    for point in row:
        point.y = 0
    assert (len(row), [(p.x, p.y) for p in row]) == (2, [(8, 0), (9, 0)])
    with pytest.raises(IndexError):
        row[2]
    with pytest.raises(TypeError):
        list(c.Unbounded())
    index = c.Index()
    index["b"] = 2
    assert dict(index) == {"a": 1, "b": 2}


def test_virtual_and_multiple_inheritance():
    class Mine(c.Both):
        def side(self):
            return super().side() + 10

    both = c.Both()
    assert (both.id, both.left, both.right, both.both, c.name_of(both), c.side_of(both)) == (1, 2, 3, 4, "left", 3)
    assert (c.side_of(Mine()), c.name_of(Mine())) == (13, "left")
    assert type(c.as_right()) is c.Both


def test_using_declarations():
    assert (c.Fancy().print(1), c.Fancy().print("a"), c.Fancy().secret(), c.Fancy().value(4)) == (1, 2, 7, 4)
    assert not hasattr(c.Printer(), "secret")


@pytest.mark.parametrize("base", [c.Steps, c.MoreSteps])
def test_private_and_protected_virtual_methods(base):
    class Mine(base):
        def second(self):
            return "2"

        def adjust(self, n, log):
            return True, n + 4, log + "abc"

        def touch(self, point):
            point.x = 6

        def title(self):
            return "mine"

    assert (Mine().run(), Mine().measure(), Mine().visit(), Mine().heading()) == ("a2", 8, 6, "mine")
    assert (base().run(), base().measure()) == ("ab", -1)


def test_an_interface_with_a_protected_destructor():
    class Echo(c.Listener):
        def heard(self, text, length):
            self.text = text
            return length

    class Deaf(c.Listener):
        pass

    echo = Echo()
    assert (c.tell(echo), echo.text) == (3, "abc")
    with pytest.raises(NotImplementedError, match="heard"):
        c.tell(Deaf())
    with pytest.raises(TypeError, match="derive"):
        c.Listener()


def test_classes_that_cannot_be_copied_or_destroyed():
    c.Singleton.get().uses += 1
    holder = c.MoveOnly()
    holder.point.x = 4
    assert (c.Singleton.get().uses, c.pin(3).n, holder.point.x, c.consume(holder), holder.point) == (
        1,
        3,
        4,
        True,
        None,
    )
    assert not hasattr(c.Pinned, "__copy__")


def test_names_that_cxx_lets_meet():
    assert (c.Twice().size(), c.Twice.size_static(4)) == (1, 8)
    assert c.stat_like(c.stat_like_t(size=3)) == 3


def test_exception_classes():
    with pytest.raises(c.Failure, match="too slow") as caught:
        c.fail(0)
    assert (caught.type, caught.value.code) == (c.Timeout, 408) and issubclass(c.Failure, RuntimeError)
    with pytest.raises(IndexError, match="bad index"):
        c.fail(1)
    with pytest.raises(RuntimeError, match="PlainError") as plain:
        c.fail(7)
    assert plain.value.native.code == 7


def test_std_function():
    assert (c.apply(lambda n: n + 1, 2), c.apply(None, 2), c.apply(c.adder(5), 1), c.adder(2)(3)) == (3, -1, 6, 5)
    assert c.edit(lambda point: setattr(point, "x", 3)) == 3


def test_c_function_pointers():
    assert all(c.fold(lambda total, point, data, k=k: total + k * point.x, None) == 6 * k for k in range(40))
    with pytest.raises(ZeroDivisionError):
        c.fold(lambda *_: 1 / 0, None)
