"""A module that compiles its functions and classes, and binds its aliases, when they are first needed."""

import inspect
import pickle
import pydoc
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from unittest import mock

import bindline
import pytest

LATE = {
    "Max Eager Overloads": 0,
    "Max Eager Aliases": 1,
    "Declarations": [{"match": "Shape::secret", "expose_protected": True}],
}
HEADER = """
#include <memory>
#include <stdexcept>
#define SCALED(n) ((n) * 10)
inline int &calls() { static int n = 0; return n; }
struct Refused : std::runtime_error { using runtime_error::runtime_error; };
struct Shape {
    virtual ~Shape() = default;
    virtual int corners() const { return 0; }
    /// Counts this call.
    int count(int by = 1) const { return calls() += by; }
    int twice() const { return 2 * corners(); }
    static int version() { return VERSION; }
    void refuse() const { throw Refused("no"); }
    bool operator==(const Shape &other) const { return corners() == other.corners(); }
protected:
    int secret() const { return 7; }
};
struct Square : Shape { int corners() const override { return 4; } };
struct Point {
    int x = 1;
    int get() const { return x; }
    int plus(int n) const { return x + n; }
    int plus(int n, int m) const { return x + n + m; }
    int count() const { return ++calls(); }
    int unlinked() const { extern int nowhere(); return nowhere(); }
};
inline std::unique_ptr<Shape> square() { return std::make_unique<Square>(); }
inline int one() { return 1; }
inline int two() { return 2; }
template <class T> struct Pair { T a, b; T sum() const { return a + b + calls() * 0; } };
using Ints = Pair<int>;
using Reals = Pair<double>;
template <class T> T counted(const Pair<T> &pair) { return pair.a + ++calls(); }
"""


def load(folder, version=1, **more):
    (folder / "big.hpp").write_text(HEADER.replace("VERSION", str(version)))
    return bindline.load(folder / "big.hpp", config=LATE, flags=["-O0"], **more)


def batches_in_memory():
    return len({line.split()[-1] for line in Path("/proc/self/maps").read_text().splitlines() if "/batch_" in line})


@pytest.fixture(scope="module")
def lib(tmp_path_factory):
    return load(tmp_path_factory.mktemp("big"))


def test_only_what_is_called_is_loaded(lib):
    before, one = batches_in_memory(), lib.one
    assert {"one", "Ints", "Shape"} <= set(dir(lib)) and "twice" in dir(lib.Square)
    assert batches_in_memory() == before
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda _: one(), range(4))) == [1] * 4
    assert (lib.two(), lib.SCALED(2), lib.one is one, batches_in_memory()) == (2, 20, True, before + 1)


def test_classes_work_as_in_a_whole_module(lib):
    class Triangle(lib.Shape):
        def corners(self):
            return self.secret() - 4

    assert "Counts this call." in pydoc.render_doc(lib.Shape)
    assert str(inspect.signature(lib.Shape.count)) == "(self, by=1)"
    assert (type(lib.square()), lib.square().twice(), Triangle().twice()) == (lib.Square, 8, 6)
    assert lib.square() == lib.Square() != Triangle()
    with pytest.raises(lib.Refused):
        lib.Shape().refuse()


CLASSES = """
#include <string>
struct Name {
    Name(const char *text) : text(text) {}
    explicit Name(int count) : text(count, '*') {}
    Name(const Name &) = default;
    std::string upper() const { return text + "!"; }
    /// What it says.
    std::string text;
    const int fixed = 3;
    unsigned bits : 3;
};
struct Pod { int a = 1, b = 2; int f() const { return a; } void g() {} void h() {} };
struct Made { int n = 5; void f() {} void g() {} void h() {} };
inline Made made() { return {}; }
inline std::string shout(const Name &name) { return name.upper(); }
struct Visitor {
    virtual ~Visitor() = default;
    virtual int visit(int n) { return n; }
    int run() { return visit(20); }
};
struct Unlinked {
    Unlinked() {}
    explicit Unlinked(int) { extern int nowhere(); nowhere(); }
    int f() { return 1; } void g() {} void h() {}
};
inline void f() {} inline void g() {}
"""


@pytest.fixture(scope="module", params=["pybind11", "nanobind"])
def classes(request):
    return bindline.load(source=CLASSES, config={"Max Eager Overloads": 0}, flags=["-O0"], target=request.param)


def loads(action):
    before = batches_in_memory()
    return action(), batches_in_memory() - before


def test_a_class_is_compiled_when_it_is_first_touched(classes):
    assert loads(lambda: ({"text", "upper"} <= set(dir(classes.Name)), classes.Name.text.__doc__)) == (
        (True, "What it says."),
        0,
    )
    made, _ = loads(classes.made)
    assert loads(lambda: setattr(made, "n", 8)) == (None, 1) and made.n == 8
    assert loads(lambda: repr(classes.Pod(b=7))) == ("Pod(a=1, b=7)", 1)
    assert loads(lambda: classes.shout("ho")) == ("ho!", 1)
    name = classes.Name(classes.Name(2))
    name.bits = 5
    assert (name.text, name.fixed, name.bits) == ("**", 3, 5)
    with pytest.raises(AttributeError):
        name.fixed = 4
    with pytest.raises(TypeError):
        classes.shout(2)


def test_a_subclass_may_be_the_first_to_touch_a_class(classes):
    class Doubler(classes.Visitor):
        def visit(self, n):
            return 2 * super().visit(n)

    with mock.patch.object(classes.Visitor, "run", return_value=0):
        doubler, count = loads(Doubler)
        assert (doubler.run(), count) == (0, 1)
    assert doubler.run() == 40


def test_a_constructor_that_does_not_link_costs_only_itself(classes):
    assert classes.Unlinked().f() == 1
    with pytest.raises(TypeError):
        classes.Unlinked(1)
    assert "Unlinked::Unlinked(int)" in [each["name"] for each in bindline.report(classes)["skipped"]]


def test_batches_and_instances_share_a_variable(lib):
    start = lib.Shape().count()
    assert (lib.Point().count(), lib.counted(lib.Ints(0, 0)), lib.Shape().count()) == (
        start + 1,
        start + 2,
        start + 3,
    )


def test_what_does_not_link_costs_only_itself(lib):
    assert (lib.Point().plus(1), lib.Point().plus(1, 2)) == (2, 4)
    with pytest.raises(TypeError, match="left out"):
        lib.Point().unlinked()
    report = bindline.report(lib)
    assert ("Point::unlinked() const", "missing-symbol") in [(x["name"], x["reason"]) for x in report["skipped"]]
    assert "Point.get" in [each["as"] for each in report["bound"]]


def test_a_star_import_binds_no_alias(lib):
    names = {}
    exec(f"from {lib.__name__} import *", names)
    assert not isinstance(names["Reals"], type) and "std" not in names
    pair = names["Reals"](1.5, 2)
    assert (pair.sum(), isinstance(pair, names["Reals"]), type(pair)) == (3.5, True, lib.Reals)


def test_another_process_calls_what_it_unpickles(lib):
    code = "import bindline, pickle, sys; print(pickle.load(sys.stdin.buffer).plus(2))"
    done = subprocess.run(
        [sys.executable, "-c", code], input=pickle.dumps(lib.Point(5)), capture_output=True, check=True
    )
    assert done.stdout == b"7\n"


def test_an_edit_and_a_trimmed_cache_change_nothing(tmp_path):
    lib = load(tmp_path, 2)
    shutil.rmtree(Path(lib.__file__).parent)
    assert lib.one() == 1
    (tmp_path / "big.hpp").write_text("#error")
    assert lib.Shape.version() == 2


def test_batches_share_the_variables_that_are_not_inline():
    source = """#include <string>
    #define KEY "name", 0, 1
    static std::string notes = "start";
    int made = 0;
    static int first = ++made;
    int &next() { static int n = 0; return ++n; }
    struct A { void add() { notes += next() + '0'; } int b() { return 0; } int c() { return 0; } int d() { return 0; } };
    struct B { std::string get() { return notes + char(next() + '0') + char(made + '0'); } void b() {} void c() {} void d() {} };"""
    lib = bindline.load(source=source, config={"Max Eager Overloads": 0}, flags=["-O0"])
    before = batches_in_memory()
    lib.A().add()
    assert (lib.B().get(), lib.notes, batches_in_memory()) == ("start121", "start1", before + 2)
    assert (bindline.report(lib)["skipped"], lib.KEY) == ([], ("name", 0, 1))


def test_a_static_library_is_linked_whole(tmp_path):
    (tmp_path / "lib.cpp").write_text("int nowhere() { return 9; }")
    subprocess.run("${CXX:-c++} -fPIC -c lib.cpp && ar rcs lib.a lib.o", shell=True, cwd=tmp_path, check=True)
    lib = load(tmp_path, libraries=tmp_path / "lib.a")
    before = batches_in_memory()
    assert (lib.Point().unlinked(), batches_in_memory()) == (9, before)
