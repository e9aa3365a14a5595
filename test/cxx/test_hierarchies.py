import json
import pathlib

import m
import pytest

h = m.hierarchies


@pytest.mark.parametrize("make", [h.shared_circle, h.unique_circle])
def test_an_object_of_a_hidden_class_arrives_as_the_nearest_bound_one(make):
    circle = make()
    assert type(circle) is h.Circle
    assert (circle.radius(), circle.tag, circle.length(1), h.alive()) == (5, 7, 3, 1)
    del circle
    assert h.alive() == 0


def test_an_override_hides_no_default_and_no_overload():
    circle = h.unique_circle()
    assert (circle.length(), circle.put(1), circle.put("a")) == (6, 3, 2)
    with pytest.raises(TypeError):
        circle.put([])


def test_delete_destroys_what_a_factory_made():
    circle = h.new_circle()
    assert h.alive() == 1
    m.delete(circle)
    assert h.alive() == 0
    for use in (circle.radius, lambda: m.delete(circle)):
        with pytest.raises(ValueError, match="disowned"):
            use()
    m.delete(None)


def test_delete_refuses_what_new_cannot_have_made():
    for each in (h.Frame().part, h.lasting()):
        with pytest.raises(ValueError, match="belongs to something else"):
            m.delete(each)
        assert each.tag == 7
    with pytest.raises(TypeError):
        m.delete(1)


def test_an_object_that_converts_to_a_number_works_as_that():
    off, on = h.Flag(0), h.Flag(1)
    assert (bool(off), bool(on)) == (False, True)
    assert (off == 0, on != 1, off < on, on == h.Flag(1), on == "1") == (True, False, True, True, False)
    assert (on + 2, 5 - on, on | 2, on + on, 1 / h.Share()) == (3, 4, 3, 2, 2.0)
    assert {on: "set"}[1] == "set"


def test_a_safe_bool():
    assert (bool(h.Link()), bool(h.Link(to=1))) == (False, True)


@pytest.mark.parametrize("holder", [h.MaybeSize, h.SizePointer])
def test_a_class_that_derives_from_an_optional_or_a_smart_pointer(holder):
    assert (bool(holder()), bool(holder(3)), holder(3).width, holder(3).dereference().width) == (False, True, 3, 3)
    for use in (lambda: holder().width, holder().dereference):
        with pytest.raises(ValueError, match=r"empty|no value"):
            use()


def test_the_operators_that_a_foreign_base_adds():
    one, two = h.Money(1), h.Money(2)
    assert [each.amount for each in (one + two, two - one, two * 3, 3 * one, one)] == [3, 1, 6, 3, 1]
    assert (one <= two, one >= two, two > one) == (True, False, True)


def test_an_exception_class_has_its_static_methods():
    assert h.Trouble.code_of("abc") == 3


def test_templates_are_tried_with_the_elements_of_their_class_and_with_numbers_to_write():
    cluster = h.Cluster([h.Size(2), h.Size(3)])
    assert [each.width for each in cluster.all()] == [2, 3]
    assert (cluster.read("abc", 0), cluster.read("abc", 0.0)) == (1, 1.5)


def test_an_object_goes_to_the_overload_that_copies_and_a_pointer_to_the_one_that_adopts():
    first, second, own = h.Packet(), h.Packet(), h.Packet()
    made = own.clone()
    first.inner(own)
    second.inner(made)
    assert first.inner() is not own
    assert second.inner() is made


def test_a_constructor_from_a_pointer_is_not_left_to_the_copy_constructor():
    parent = h.Widget()
    assert h.Widget(parent).parent is parent


def test_an_object_goes_to_the_overload_that_shares():
    event, size = h.Event(), h.Size()
    event.add(size)
    assert event.owners() == 2


def test_an_intrusive_pointer():
    element = h.parse()
    assert (element.ref_count, h.count_in(element), h.count_in(h.Element()), h.count_in(None)) == (1, 2, 2, -1)
    del element
    assert h.alive() == 0


def test_a_bit_compares_with_numbers():
    on, off = h.Bit(on=True), h.Bit(on=False)
    assert (on == 1, off == 0, on != 1, on == off, sum([on, off, on])) == (True, True, False, False, 2)


def test_a_constant_text_keeps_its_address():
    store = h.Store()
    assert (store.removes(lambda: h.Store.REMOVE), store.is_removal(h.Store.REMOVE)) == (True, True)
    assert not store.is_removal("".join(list(h.Store.REMOVE)))


def test_a_function_pointer_that_takes_text():
    store = h.Store()
    store.order = lambda first, second: len(first) - len(second)
    assert store.compare() == 1


def test_a_thrown_object_shows_its_message():
    with pytest.raises(RuntimeError, match=r"too close \(C\+\+ threw hierarchies::plain_error"):
        h.fail()


def test_const_iterators_and_a_class_of_statics():
    assert (list(h.Digits()), h.Statics.one()) == ([1, 2], 1)


def test_an_iterator_into_a_vector_that_an_accessor_gives():
    form = h.Form()
    assert (form.find(4).width, next(form.find(5), None)) == (4, None)


def test_a_const_range_whose_elements_are_not():
    for cell in h.cells():
        cell.width = 9
    assert [cell.width for cell in h.cells()] == [9]


def test_a_specialization_with_an_argument_after_its_pack():
    assert h.split_int_float_double(2.5) == (2, 2.5)


def test_an_element_that_has_moved_is_passed_as_its_base():
    shelf = h.Shelf()
    first = shelf.all[0]
    shelf.all.reverse()
    h.widen(first)
    assert [each.width for each in shelf.all] == [2, 11]


def test_an_element_that_was_once_an_argument_does_not_turn_into_another():
    tally = h.Tally()
    first = tally.all[0]
    h.count_one(first)
    tally.swap_and_count()
    assert first.key == 1


def test_nor_does_one_of_a_long_sequence():
    tally = h.Tally()
    tally.fill(1000)
    first = tally.all[0]
    h.count_one(first)
    tally.reverse()
    first.count += 1
    assert (first.key, tally.all[999].count, tally.all[0].count) == (1, 12, 10000)


def test_bases_that_list_their_own_bases_in_opposite_orders():
    class Mast(h.Station):
        def kind(self):
            return 4

    station, tower, mast = h.Station(), h.Tower(), Mast()
    assert (station.sent, station.received, station.kind()) == (1, 2, 3)
    assert [h.traffic(each, each) for each in (station, tower, mast)] == [33, 33, 43]


def test_an_intrusive_pointer_to_a_class_that_hides_its_count():
    made, own = h.Token.make(), h.Token()
    assert (made.shared_by(), h.holders_of(made), h.holders_of(own), h.Token.living) == (1, 2, 2, 2)
    del made, own
    assert h.Token.living == 0


def test_a_private_class_that_a_public_member_gives_out():
    calendar = h.Calendar()
    calendar.today().assign(5)
    assert (calendar.today().value(), calendar.sheet(7).number) == (5, 7)
    assert not hasattr(h.Calendar, "Secret")


def test_a_method_is_bound_without_a_result_that_python_cannot_have():
    registry = h.Registry()
    assert (registry.enrol(4), registry.all) == (None, [4])
    report = json.loads(pathlib.Path(m.__file__).with_name("m.report.json").read_text())
    assert [each["reason"] for each in report["partial"] if "enrol" in each["name"]] == ["unsupported-type"]


def test_an_exception_with_a_virtual_base():
    with pytest.raises(h.Jam, match="jammed"):
        h.jam()
    assert h.caught(h.jam) == "jammed"


def test_a_const_reference_to_unique_pointers_takes_nothing_over():
    crate, size = h.Crate(), h.Size(5)
    assert (h.total_width(crate.all), h.total_width([size, size]), h.width_of({"a": size})) == (6, 10, 5)
    assert (crate.all[0].width, size.width) == (3, 5)


def test_the_objects_that_an_accessor_leads_to_outlast_the_next_call():
    sizes = h.Depot().all()
    assert (h.Size(1).width, h.total_width(sizes), sizes[0].width) == (1, 6, 3)


def test_a_macro_that_names_what_a_namespace_has():
    assert m.FIRST_PLACE.at == "\x01"


def test_a_specialization_of_a_static_template_is_static():
    assert (h.Printer.width(0.5), h.Printer.width("a", 2)) == (9, 102)


def test_a_free_operator_neither_hides_one_of_a_base_nor_is_hidden():
    day = h.Day(7)
    assert (day - h.Day(3), day - "ab", day * day, day * 2) == (4, 5, 49, 14)


def test_an_output_keeps_the_text_that_it_has_iterators_into():
    found, other = h.FoundText(), h.FoundText()
    assert h.find_rest("a" * 40, found) and h.find_rest("b" * 40, other)
    assert (found.text(), other.text()) == ("a" * 39, "b" * 39)


def test_a_cast_of_boost_that_only_gcc_accepts():
    assert h.first_style() == 0
