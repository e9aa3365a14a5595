import datetime
import json
import pathlib

import m
import pytest

t = m.templates
REPORT = json.loads((pathlib.Path(m.__file__).parent / "m.report.json").read_text())


def test_operators_over_specializations():
    v = t.vec2(1, 2.5)
    assert v == t.vec2(1, 2.5) and v != t.vec2(1, 2) and {v: 1}[t.vec2(1, 2.5)] == 1
    assert 2.0 * v == t.vec2(2, 5)
    assert t.mat2(3) * v == t.vec2(3, 7.5)
    assert v - t.ivec2(1, 1) == t.vec2(0, 1.5)
    v *= 2
    assert str(v) == "2|5"


def test_functions_over_specializations():
    assert t.dot(t.vec2(1, 2), t.vec2(3, 0.25)) == 3.5
    assert t.remainder_of(t.ivec2(7, 0)) == 1 and t.remainder_of(t.ivec2(7, 0), divisor=4) == 3
    assert list(t.positive(t.vec2(1, -1)).at) == [True, False]
    with pytest.raises(TypeError):
        t.remainder_of(t.vec2(7, 0))


def test_free_parameters_take_pythons_types():
    assert [t.kind(each) for each in (True, 2**40, 1.5, "text")] == ["bool", "integer", "real", "declared"]
    assert (t.entry("a", 1.5), t.entry(2, "b")) == ("a=1.5", "2=b")
    assert t.count_of("abc") == 3
    assert t.doubled(4) == 8
    assert t.forwarded(3) == 3 and t.forwarded(3.5) == -1


def test_a_shared_body_that_does_not_compile_fails_every_caller():
    for function in (t.shares_0, t.shares_1, t.shares_2, t.shares_3):
        assert function(2) == 4
        with pytest.raises(TypeError):
            function("text")
    assert not hasattr(t, "span_of")


def test_standard_templates():
    assert t.milliseconds(datetime.timedelta(seconds=1.5)) == 1500
    assert [t.last_of(each) for each in ([1, 2], [0.5], ["a", "b"])] == [2, 0.5, "b"]


def test_constructors_and_assignments():
    assert [t.Value(each).text for each in (True, 1, 1.0, "")] == ["bool", "integer", "real", "other"]
    assert t.Derived(1.5).text == "real"
    assert t.Value("").same_kind(t.Value())
    table = t.Table()
    table["key"] = True
    assert table["key"].text == "assigned bool"


def test_the_config_has_its_say():
    assert t.halve(3) == 1.5
    assert t.length([1, 2, 3]) == 3 and t.length("ab") == 2
    assert t.Narrow(1).size == 2
    assert t.renamed(1) == 1
    assert not any(hasattr(t, name) for name in ("excluded", "misnamed")) and not hasattr(t.detail, "hidden")


def test_a_miss_gives_the_line_to_add():
    with pytest.raises(TypeError, match=r'Instantiate: \["templates::width\(std::vector<long>\)"\]'):
        t.width([1])
    with pytest.raises(TypeError, match=r'Instantiate: \["templates::length\(templates::Id\)"\]'):
        t.length(t.Id(1))
    with pytest.raises(AttributeError, match=r'Instantiate: \["templates::make<T>"\]'):
        t.make()
    with pytest.raises(AttributeError, match=r'Instantiate: \["templates::Vec<2, float>::first_as<U>"\]'):
        t.vec2().first_as()
    with pytest.raises(AttributeError, match="has no attribute 'other'$"):
        t.vec2().other()


def test_equality_is_never_identity():
    assert t.Id(1) == t.Id(1) and t.Id(1) != t.Id(2)
    with pytest.raises(TypeError, match="not bound"):
        assert t.Unlinked() == t.Unlinked()
    assert t.Truthy() != t.Truthy()


def test_the_report_counts_templates_and_demangles():
    skipped = {each["name"]: each for each in REPORT["skipped"]}
    assert skipped["templates::make"]["reason"] == "uninstantiated-template"
    assert "templates::dot" in {each["name"] for each in REPORT["bound"]}
    assert REPORT["functions"]["declared"] - REPORT["functions"]["bound"] >= 3
    [missing] = (each["message"] for each in REPORT["skipped"] if each["reason"] == "missing-symbol")
    assert missing.endswith("templates::Unlinked::operator==(templates::Unlinked const&) const")
