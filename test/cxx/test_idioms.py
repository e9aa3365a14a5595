import array
import copy
import json
import pathlib

import m
import pytest

i = m.idioms


def test_assignment_through_a_proxy_and_two_indexes():
    bits = i.Bits()
    bits[2] = True
    assert bits.word == 4 and bits[2] and not bits[1]
    grid = i.Grid()
    grid[1, 2] += 5
    assert grid.cells[1, 2] == 5


def test_exceptions_with_no_standard_base():
    with pytest.raises(i.DiskError, match="^no room$") as caught:
        i.fill_disk()
    assert type(caught.value) is i.FullDiskError and isinstance(caught.value, RuntimeError)
    assert caught.value.get_type() == "disk"
    assert i.DiskError("made here").get_msg() == "made here"


def test_an_error_class_that_is_returned_stays_a_value():
    assert isinstance(i.last_error(), i.ParseError) and i.ParseError(line=2).line == 2


def test_inherited_standard_constructors():
    def fail():
        raise i.Failure("broken")

    assert i.attempt(fail) == "broken"
    assert i.Names(["a", "b"]).last() == "b" and i.Names(2, "c").last() == "c"


def test_the_callable_chooses_the_overload():
    def of_text(text: str):
        return text

    def of_number(number: int):
        return str(number)

    assert (i.visit(of_text), i.visit(of_number), i.visit(lambda a, b: f"{a}{b}")) == ("one", "1", "12")


def test_a_callback_changes_a_list_in_place_or_returns_it():
    def in_place(gradient):
        gradient[1] = 2
        return 1

    assert i.with_gradient(in_place) == 3 and i.with_gradient(lambda gradient: (1, [0, 4])) == 5


@pytest.mark.parametrize("cls", [i.Leaf, i.Sealed])
def test_using_through_levels(cls):
    assert (cls().pick(0), cls().pick(""), cls().pick(0, 0), cls().secret()) == (1, 2, 3, 7)


def test_protected_members_made_public():
    leaf = i.Leaf()
    leaf.field += 1
    assert (leaf.field, i.Leaf.shared(), leaf.sized(1)) == (10, 8, 5)
    assert not hasattr(i.Middle, "secret")
    report = json.loads((pathlib.Path(m.__file__).parent / "m.report.json").read_text())
    assert "idioms::Leaf::Part" in {each["name"] for each in report["skipped"]}


def test_using_across_namespaces():
    assert (i.far(), i.echo("a")) == (6, "a")


def test_lists_stand_for_small_classes():
    assert (i.height((1, 2)), i.depth([1, 2, 3]), i.rise(((0, 1), (0, 4)))) == (2, 3, 3)
    assert i.either([1, 2]) == "list"
    for function, value in [(i.height, (1, 2, 3)), (i.height, (1,)), (i.shift, (1, 2)), (i.use_pool, (1, 2))]:
        with pytest.raises(TypeError):
            function(value)


def test_a_list_for_an_array():
    values = [1, 2, 3]
    assert i.scale(values) == 6 and values == [1, 2, 6]
    with pytest.raises(ValueError):
        i.scale([1, 2])


def test_odd_copy_constructors_and_allocators():
    assert i.MutableCopy(i.MutableCopy()).n == 1
    original = i.MutableCopy()
    assert i.by_value(original) == 1 and original.n == 0
    assert i.by_value(i.DefaultedCopy()) == 1 and i.DefaultedCopy(i.DefaultedCopy(), 3).n == 3
    assert copy.copy(i.ExplicitCopy()).n == 1 and i.by_value(i.ExplicitCopy()) == 1
    assert (type(i.make_explicit()), i.make_mutable().n, i.make_scoped().n) == (i.ExplicitCopy, 0, 2)


def test_a_counted_pointer_to_objects_with_a_subscript_of_their_own():
    corners = i.Mesh().corners
    assert [(each[0], each.y) for each in corners] == [(1, 2), (3, 4)]
    assert (len(corners), corners[-1].x, corners.x, i.x_of(corners)) == (2, 3, 1, 1)
    corners[1] = i.Corner(5, 6)
    assert corners[1][1] == 6
    with pytest.raises(IndexError):
        corners[2]


def test_int_asks_for_the_width_that_is_held():
    assert (int(i.Setting(True)), int(i.Setting(False))) == (2**40, 1)


def test_an_iterator_is_copied_though_its_elements_cannot_be():
    assert i.first_place().at == 3


def test_a_const_reference_to_a_pointer_takes_what_the_pointer_takes():
    assert (i.first_of(array.array("h", [7])), i.first_byte(bytearray(b"a"))) == (7, 97)


def test_overloads_for_function_pointers_that_no_callable_can_stand_for():
    assert i.hook(None) == 1


def test_an_operand_that_converts_has_the_operator():
    letter = i.Letter(2)
    assert [each.n for each in (letter - 1, 1 - letter, letter - letter, -letter, 5 - i.Sum(1))] == [
        19,
        -19,
        0,
        -20,
        4,
    ]


def test_a_free_template_takes_the_class_that_others_convert_to():
    assert (i.negated(i.Letter(2)).n, i.negated(3).n) == (-20, -3)


def test_an_operand_is_not_converted_where_cxx_would_not():
    two = i.TwoInts(1, 2)
    assert (two + two, i.IntFirst(two) + two, i.IntFirst(two) % 5) == (2, 1, 1)
    with pytest.raises(TypeError):
        two % 5


def test_a_friend_that_no_call_can_find_is_left_out():
    assert not hasattr(i, "out_of_reach")


def test_an_object_is_not_converted_to_a_sibling_on_the_way_to_its_base():
    plain = i.Plain()
    assert (plain.read(), plain.tag, i.tag_of_first([plain]), i.tag_of_wrapped(plain)) == (2, 2, 2, 1)


def test_a_returned_function_takes_and_gives_untyped_pointers():
    memory = bytearray(1)
    assert isinstance(i.byte_writer()(memory, 7), m.Pointer)
    assert memory == b"\x07"
    assert i.null_test()(None, None)


def test_a_handler_that_must_not_return_takes_no_callable():
    assert not i.is_fatal(None)
    with pytest.raises(TypeError):
        i.is_fatal(lambda: None)


def test_a_reference_to_a_templates_array_is_not_read_as_one_element():
    assert list(i.pair_cell().value) == [4, 5]
    assert not hasattr(i.pair_cell(), "get")


def test_an_iterator_whose_assignment_is_not_const():
    assert list(i.Countdown()) == [2, 1]
