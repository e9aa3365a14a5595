import math

import bindline
import pytest


def test_the_ir_is_plain_data():
    (pair,) = bindline.parse(source="struct Pair { char a; double b; };")["declarations"]
    assert (pair["name"], pair["layout"], pair["members"][1]["offset"]) == ("Pair", {"size": 16, "align": 8}, 8)
    assert "crc32" in [each["name"] for each in bindline.parse("zlib.h")["declarations"]]


@pytest.mark.parametrize(
    ("source", "value"),
    [
        ("constexpr int c = 6 * 7;", 42),
        ("constexpr unsigned long long c = ~0ULL;", 2**64 - 1),
        ("constexpr double c = 2;", 2.0),
        ("constexpr double c = __builtin_inf();", math.inf),
        ("constexpr bool c = 1 < 2;", True),
        ('#define c "12"', "12"),
        ('constexpr const char *c = "\\xff";', b"\xff"),
        ("enum E { a = 5 }; constexpr E c = a;", 5),
    ],
)
def test_a_constant_has_its_python_type(source, value):
    found = bindline.evaluate_constant(source, "c")
    assert (found, type(found)) == (value, type(value))


def test_a_missing_constant_raises():
    with pytest.raises(bindline.BindlineError, match='no variable "answr".*"answer"'):
        bindline.evaluate_constant("constexpr int answer = 1;", "answr")


def test_source_includes_from_the_working_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "six.h").write_text("#define SIX 6")
    assert bindline.evaluate_constant('#include "six.h"\nconstexpr int c = SIX * 7;', "c") == 42
