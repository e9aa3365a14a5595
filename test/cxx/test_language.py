import gc
import json
import pathlib

import m
import pytest

L = m.language


def test_overloads_on_namesakes_and_on_lengths_are_all_reached():
    assert [L.serve(L.v1.Request()), L.serve(L.v2.Request())] == [101, 202]
    assert [L.serve([L.v1.Request()]), L.serve([L.v2.Request()])] == [3, 4]
    assert [L.serve(L.v1.Mode.on), L.serve(L.v2.Mode.on)] == [5, 6]
    assert [L.corners([0] * 3), L.corners([0] * 4)] == [3, 4]


def test_the_report_does_not_call_an_overload_bound_that_no_call_reaches():
    report = json.loads(pathlib.Path("out/m.report.json").read_text())
    assert L.widest(2**40) == 1
    assert "language::widest(long)" in [each["name"] for each in report["bound"]]
    assert {each["name"]: each["reason"] for each in report["ignored"]}[
        "language::widest(long long)"
    ] == "same-in-python"


def test_aliases_and_directives_show_their_names():
    from m.language.glyphs import width

    assert L.glyphs is L.letters is L.glyphs_72 and width() == 8
    assert (L.api.pick(0), L.api.pick("a"), L.api.own(), L.api.width(), L.api.fonts.Font().size) == (1, 2, 3, 8, 12)
    L.api.drawn = 4
    assert L.glyphs.drawn == 4
    assert not hasattr(L.api, "Both")


def test_members_of_unnamed_structs_and_unions_are_fields_at_any_depth():
    colour = L.Colour()
    colour.lime = 5
    assert (colour.green, list(colour.channels)) == (5, [1, 5, 3])


def test_a_conversion_operator_converts_an_argument():
    wrapper = L.Wrapper()
    assert (L.id_of(L.Draft()), L.id_of_first([L.Draft()]), L.id_of(wrapper)) == (5, 5, 9)
    assert (L.port_of(wrapper), L.rank_of(wrapper), L.repeat(wrapper, times=L.Count())) == (16, 1, "wrapped" * 4)
    L.renumber(wrapper)
    assert wrapper.held.id == 0
    with pytest.raises(TypeError):
        L.renumber(L.Draft())


def test_an_explicit_conversion_works_only_through_the_class():
    assert (L.Schedule(L.Builder()).slots, L.Record(L.Draft()).id, L.Record(3).id) == (7, 5, 3)
    for value in (L.Builder(), 7):
        with pytest.raises(TypeError):
            L.slots_of(value)
    assert (L.how_made(1), L.Length(1).how) == (1, 2)


def test_the_overload_that_converts_least_is_chosen():
    assert (L.stretch(1, L.Draft()), L.stretch(L.Length(1), L.Draft())) == (2, 1)


def test_another_overload_makes_no_call_fail():
    assert (L.either((1, 2)), L.either(["a", "b"]), L.toggle(1), L.toggle("a")) == (1, 2, 1, 2)
    assert (L.named("a"), L.named(other="a")) == (1, 2)
    assert (L.Meter().read(), L.Meter.read(1), L.Meter().read(2), L.Meter.read_static(3)) == (1, 11, 12, 13)
    with pytest.raises(TypeError):
        L.toggle(None)


def test_defaults_hold_on_every_route():
    grid = L.Grid()
    grid[1] = 9
    assert (grid(1), grid[0], grid[0, 0]) == (9, 2, 1)
    assert (L.note(), L.note(3), L.note(4, "a"), L.sink) == (2, 3, (4, "ax"), "xx")
    assert L.Guarded().length() == 4


def test_the_arrow_operator_forwards_members():
    for holder in (L.ScanHolder(), L.Outer()):
        holder.slices = 4
        assert (holder.slices, holder.doubled(), hasattr(holder, "other")) == (4, 8, False)
    with pytest.raises(ValueError, match="empty"):
        L.ScanHolder(False).doubled()


def test_a_constructor_writes_to_a_ref():
    assert L.Matcher("a", L.fine).first == ord("a")
    status, why = m.Ref(L.fine), m.Ref("")
    L.Matcher("", status, why)
    assert (status.value, why.value) == (L.bad_pattern, "empty")
    with pytest.warns(RuntimeWarning, match="'status' to <Status.bad_pattern"):
        L.Matcher("", L.fine)
    total = m.Ref(1)
    L.Tally(total).add()
    assert total.value == 2


def test_a_method_keeps_a_ref_or_a_copy():
    log, line = L.Log(), m.Ref("")
    assert log.set_line("a string that nobody reads, on the heap") == "a string that nobody reads, on the heap"
    assert log.write("!") == 40
    assert log.set_line(line) is None
    log.write("a")
    line.value += "b"
    assert (log.write("c"), line.value) == (3, "abc")


def test_returned_callables_are_called():
    count, prefixed = L.counter(), L.prefixer("a long prefix, which is on the heap: ", L.Scan())
    gc.collect()
    assert (L.wording()(2), L.adder(2)(3), count(), count()) == ("!!", 5, 1, 2)
    assert prefixed() == "a long prefix, which is on the heap: 3"


def test_a_template_fills_text():
    assert (L.WideText().narrow("high "), L.WideText().narrow_into("")) == ("high tide", (3, "ebb"))


def test_a_constructor_that_enable_if_removes_is_not_bound():
    assert (L.Dynamic(axes=2).axes, L.Fixed(step=0.5).step) == (2, 0.5)
    for call in (lambda: L.Dynamic(step=2.5), lambda: L.Fixed(axes=2)):
        with pytest.raises(TypeError):
            call()


def test_a_friend_may_have_a_parameter_of_its_name():
    assert L.box(box=L.Box()) == 6


def test_an_optional_output_does_not_make_a_result_true():
    assert L.spell("root") and not L.spell("rot")
    assert (L.spell("rot"), L.spell("root", "")) == ((False, None), (True, "ro"))


def test_an_override_is_called_where_a_virtual_base_takes_arguments():
    class Warm(L.Sensor):
        def reading(self):
            return 20

    assert (L.poll(L.Sensor(1)), L.poll(Warm(1))) == (101, 121)


@pytest.mark.parametrize("base, name", [(L.Pinned, "reading"), (L.Sensor, "model")])
def test_an_override_that_cxx_would_ignore_is_warned_of(base, name):
    with pytest.warns(RuntimeWarning, match=f"will not call Own.{name}"):
        type(base)("Own", (base,), {name: lambda self: 0})


def test_the_implicit_copy_constructor_is_bound_and_takes_no_other_call():
    assert (L.Schedule(L.Schedule(3)).slots, L.Record(L.Record(4)).id) == (3, 4)
    assert (L.Link(L.Link(n=5)).next.n, L.Chain(L.Chain(n=6)).next.n, L.Twig(L.Twig(n=7)).parent.n) == (5, 6, 7)
    assert (L.Flag(None).on, L.Flag(L.Flag(2)).on) == (False, True)


def test_a_scoped_enum_is_a_number_only_if_nothing_else_takes_it():
    assert (L.coat(L.Tint.red), L.coat(1), L.tint_number(L.Tint.red), L.put(L.Tint.red)) == (2, 1, 1, 1)


def test_a_number_converts_to_bool_unless_it_may_be_meant_for_another_overload():
    assert (L.is_on(1), L.is_on(0), L.dial(1)) == (True, False, 1)
    with pytest.raises(TypeError):
        L.dial(2)


def test_a_template_takes_the_numbers_that_a_declared_overload_cannot():
    assert (L.width_of(1), L.width_of(2**40)) == (32, 64)


def test_a_using_declaration_brings_what_its_base_does_not_hide():
    assert (L.Leaf().pick(1.5), L.Leaf().pick("a"), L.Leaf().pick(1, 1)) == (3, 2, 5)


def test_elements_that_cannot_be_copied_outlive_the_iteration():
    assert [each.get() for each in list(L.Cells())] == [0, 1, 2]


def test_the_overload_that_converts_the_fewest_arguments_wins():
    assert L.weigh(L.Ounce(), L.Ounce()) == 2
    assert (L.Weight(L.Scale()).how, L.Weight(L.Tare()).how, L.Weight(L.Balance()).how) == (2, 1, 1)


def test_a_result_may_lie_in_a_specialization_that_is_otherwise_private():
    assert L.Shelf().first().at == 4
