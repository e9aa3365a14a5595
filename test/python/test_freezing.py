import os
import subprocess
import sys

import bindline
import pytest

HEADER = """
#include <string>
#include <vector>

namespace calc {
struct Stored {};
template <class A, class B> struct Sum {};
template <class Form> struct Expr;
template <> struct Expr<Stored> {
    long value;
    Expr(long value) : value(value) {}
    template <class Form> Expr(const Expr<Form> &other) : value(other.eval()) {}
    long eval() const { return value; }
    template <class T> T as() const { return T(value) / 2; }
    template <class T> struct Note { T text; };
};
using Big = Expr<Stored>;
template <class A, class B> struct Expr<Sum<A, B>> {
    const A &a;
    const B &b;
    long eval() const { return a.eval() + b.eval(); }
};
template <class F, class G> Expr<Sum<Expr<F>, Expr<G>>> operator+(const Expr<F> &a, const Expr<G> &b) { return {a, b}; }
template <class F, class G> bool operator<(const Expr<F> &a, const Expr<G> &b) { return a.eval() < b.eval(); }
template <class F> long operator-(const Expr<F> &a) { return -a.eval(); }
inline long twice(const Big &number) { return 2 * number.value; }

template <class T> struct Walk { explicit Walk(const T &from) : steps(from.eval()) {} long steps; };
template <class Engine> unsigned long draw(Engine &engine) { return engine(); }
template <class T> int width(const std::vector<T> &) { return sizeof(T); }
template <class T> T clamp(T value, unsigned char most) { return value < most ? value : most; }
}
"""

PROGRAM = """
import gc
from lib import calc, std

total = (calc.Big(1) + calc.Big(2)) + calc.Big(4)
gc.collect()
assert (calc.twice(total), -total, total < calc.Big(8)) == (14, -7, True)
assert (calc.Big(7).as_[float](), calc.Walk(total).steps) == (3.5, 7)
assert calc.Big.Note[str](text="a").text == "a"
assert calc.clamp["short"](300, 200) == 200
engine, numbers = std.mt19937(5489), std.vector[int](2)
assert (engine(), calc.draw(engine)) == (3499211612, 581869302)
assert std.uniform_int_distribution[int](3, 3)(engine) == 3 and std.gcd(12, 18) == 6
numbers.push_back(7)
assert (numbers, numbers.size(), calc.width[type(numbers)]([numbers])) == ([0, 0, 7], 3, 24)
try:
    calc.clamp["short"](1, 256)
except TypeError:
    print("done")
"""


def run(*words, folder, **variables):
    env = {**os.environ, **variables}
    return subprocess.run(words, cwd=folder, env=env, check=True, stdout=subprocess.PIPE, text=True).stdout


def check_loaded_and_frozen(folder, load, program):
    """The program imports `lib`, and prints "done"."""
    (folder / "lib.py").write_text(f"import sys, bindline\nsys.modules['lib'] = {load}\n")
    (folder / "program.py").write_text(program)
    assert run("bindline", "record", "-o", "c.yml", "--", sys.executable, "program.py", folder=folder) == "done\n"
    run("bindline", "build", "-c", "c.yml", "-o", "out", folder=folder)
    (folder / "out/program.py").write_text(program)
    assert run(sys.executable, "program.py", folder=folder / "out", PATH="", PYTHONPATH="") == "done\n"


def test_a_recorded_program_runs_on_the_frozen_module(tmp_path):
    files = {
        "calc.hpp": HEADER,
        "program.py": PROGRAM,
        "lib.py": "import bindline\ncalc = bindline.load('calc.hpp', flags=['-O0'])\nstd = calc.std\n",
        "bindings.yml": "# Kept.\nModule Name: lib # This too.\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    record = ["bindline", "record", "-o", "bindings.yml", "--", sys.executable, "program.py"]
    assert run(*record, folder=tmp_path) == "done\n"
    config = (tmp_path / "bindings.yml").read_text()
    assert config.startswith(files["bindings.yml"]) and "calc::Expr<calc::Stored>::as<double>()" in config

    # A second run needs no compiler, and adds nothing.
    assert run(*record, folder=tmp_path) == "done\n"
    assert (tmp_path / "bindings.yml").read_text() == config

    (tmp_path / "lib.py").unlink()
    run("bindline", "build", "-c", "bindings.yml", "-o", "out", folder=tmp_path)
    assert run(sys.executable, "program.py", folder=tmp_path, PYTHONPATH="out", PATH="") == "done\n"
    run("mypy", "--strict", "lib", folder=tmp_path / "out")
    run(sys.executable, "-m", "mypy.stubtest", "--concise", "lib", folder=tmp_path / "out")


def test_source_text_is_written_beside_the_config(tmp_path):
    bindline.freeze(bindline.load(source="inline int one() { return 1; }", flags=["-O0"]), tmp_path / "c.yml")
    run("bindline", "build", "-c", tmp_path / "c.yml", "-o", tmp_path, folder="/")
    assert run(sys.executable, "-c", "import source; print(source.one())", folder=tmp_path) == "1\n"
    assert len(list(tmp_path.glob("c-*.hpp"))) == 1


def test_a_file_that_is_no_config_is_left_alone(tmp_path):
    (tmp_path / "c.yml").write_text("- a list")
    with pytest.raises(bindline.BindlineError, match="a config is a map"):
        bindline.freeze(bindline.load(source="inline int one() { return 1; }", flags=["-O0"]), tmp_path / "c.yml")
    assert (tmp_path / "c.yml").read_text() == "- a list"
