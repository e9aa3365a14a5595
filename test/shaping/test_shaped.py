import gc
from pathlib import Path

import numpy as np
import pytest
import shaped as m

STUB = (Path(m.__file__).parent / "shaped.pyi").read_text()


def test_output_name():
    assert (Path(m.__file__).parent / "glue_code.cpp").exists()


def test_instantiate():
    assert m.larger_int(1, 2) == 2
    assert m.larger_real(1.5, 0.5) == 1.5
    assert "The larger of two." in m.larger_real.__doc__
    assert "For real numbers." in m.larger_real.__doc__
    assert m.FloatBox(item=1.5).get() == 1.5
    assert "Holds a float." in m.FloatBox.__doc__
    assert m.Number().as_int() == 2


def test_attributes():
    assert (m.VERSION, m.TITLE) == (6, "shaped")


def test_matching_by_name_glob_regex_and_signature():
    assert m.new_name() == 1
    assert "Renamed." in m.new_name.__doc__
    assert not {"old_name", "internal_a", "debug_42"} & set(dir(m))
    assert (m.pick(1), m.pick_real(1)) == (1, 2)


def test_release_of_the_gil():
    assert (m.holds_gil(), m.releases_gil()) == (True, False)


def test_intents_and_bytes():
    assert m.divide(7, 2) == (3, 1)
    assert list(m.corners()) == [1, 2]
    assert m.raw() == b"ab"


def test_export_of_enumerators():
    assert m.Fast is m.Mode.Fast
    assert not hasattr(m, "First")


def test_readonly_fields():
    counted = m.Counted()
    assert (counted.id, m.Counted.limit) == (7, 5)
    with pytest.raises(AttributeError):
        counted.id = 1
    with pytest.raises(AttributeError):
        m.Counted.limit = 1


def test_return_policies_and_keep_alive():
    gc.collect()
    before = m.Counted.alive
    owned = m.make_counted()
    shelf = m.Shelf()
    m.watch(shelf, owned)
    del owned
    assert m.Counted.alive == before + 1
    shelf.snapshot.value = 9
    assert shelf.number.value == 2.5
    del shelf
    gc.collect()
    assert m.Counted.alive == before


def test_protected_members():
    guarded = m.Guarded()
    guarded.hidden += 1
    assert (guarded.secret(), guarded.hidden) == (11, 5)


def test_properties():
    dial = m.Dial()
    dial.height = 4
    m.Dial.total = 3
    dial.width = 2.0
    assert (dial.height, dial.doubled, m.Dial.total, dial.width, dial.open) == (4, 8, 3, 2.0, True)
    assert "How high." in m.Dial.height.__doc__


def test_opaque_containers_change_in_place():
    inventory = m.Inventory()
    inventory.items.append(5)
    m.append_one(inventory.items)
    inventory.prices["tea"] = 2.0
    assert (type(inventory.items), list(inventory.items)) == (m.IntVector, [5, 1])
    assert (type(inventory.prices), dict(inventory.prices.items())) == (m.Prices, {"tea": 2.0})
    inventory.items.extend(L=[5])
    assert (inventory.items.count(x=5), bool(inventory.items), bool(m.Prices())) == (2, True, False)


def test_method_sets():
    class Cat(m.Animal):
        def label(self):
            return "cat"

    class Pebble(m.Rock):
        def weight(self):
            return 3

    assert (m.label_of(Cat()), m.weight_of(Pebble())) == ("cat", 3)
    assert m.Animal().size_in_bytes() == Pebble().size_in_bytes() == 8


def test_hand_written_code():
    assert (m.twice(4), m.Dial().greet()) == (8, "hi")
    assert "def twice(n: int) -> int" in STUB
    assert "    def greet(self) -> str" in STUB


def test_boxed_parameters():
    flag, text = m.BoxedBool(False), m.BoxedString("a")
    assert m.toggle(flag, text) is None
    assert (flag.value, text.value) == (True, "a!")
    assert not hasattr(m, "BoxedInt")


def test_fixed_size_arrays():
    values = np.array([1, 2, 3], np.int32)
    m.double3(values)
    assert (m.sum3([1, 2, 3]), m.sum3(values)) == (6, 12)
    with pytest.raises((TypeError, ValueError)):
        m.sum3([1, 2])


def test_pointer_and_count_are_one_array():
    values = np.ones(4, np.float32)
    m.scale(values, 3)
    assert values.tolist() == [3] * 4
    for wrong in (np.ones(4), values[::2]):
        with pytest.raises((TypeError, ValueError)):
            m.scale(wrong, 3)


def test_stub_reads_like_the_header():
    marks = ["# Templates", "def larger_int", "# Rules", "def new_name", "# Properties", "class Dial", "def scale"]
    places = [STUB.index(mark) for mark in marks]
    assert places == sorted(places)
