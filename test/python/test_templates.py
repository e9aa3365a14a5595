import pickle
import subprocess
import sys

import bindline
import numpy as np
import pytest

SOURCE = """
#include <algorithm>
#include <functional>
#include <ostream>
#include <string>
#include <utility>
#include <vector>

inline int made = 0;
enum class Axis { x, z = 2 };
struct Named { std::string name; };

template <class T> struct Vec3 {
    T x, y, z;
    Vec3(T x, T y, T z) : x(x), y(y), z(z) { ++made; }
    template <class U> Vec3<U> cast() const { return {U(x), U(y), U(z)}; }
    template <Axis A> T get() const { return A == Axis::x ? x : z; }
};
using Vec3f = Vec3<float>;
template <class T> Vec3<T> operator+(const Vec3<T> &a, const Vec3<T> &b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
template <class T> T dot(const Vec3<T> &a, const Vec3<T> &b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
template <class T> std::string name_of(const T &named) { return named.name; }
template <class T> void rename(T &named) { named.name += "!"; }
template <class T> T first(const T *values) { return values[0]; }
template <class To, class From> To narrow(const From &from) { return To(from); }
template <class T> int size_of(T) { return sizeof(T); }
template <class F> int call(F &&function) { return function(); }

struct Log {
    std::string text;
    template <class T> void add(const T &named) { text += named.name; }
};

template <int N = 0> struct Row { int size() const { return N; } };
inline Row<> empty_row() { return {}; }

struct Layer { int depth = 1; };
struct Upper : Layer { int own = 5; };
template <class T> T operator/(T upper, const Layer &lower) { return upper.depth += lower.depth, upper; }
template <class T> int operator*(int times, const T &named) { return times * int(named.name.size()); }
template <class T> void deepen(T *layer, int by) { layer->depth += by; }
template <class T, class F> std::vector<T> ordered(std::vector<T> all, F before) {
    std::sort(all.begin(), all.end(), before);
    return all;
}
template <class T, class F> double weight(const std::vector<T> &all, F of) {
    double sum = 0;
    for (const T &each : all) sum += of(each);
    return sum;
}
template <class F> double stepped(F system) {
    std::vector<double> x{2}, slope{0};
    system(std::as_const(x), slope);
    return slope[0];
}
template <class F, class T> auto apply(F function, T value) { return function(value); }
template <class K, class H = std::hash<K>> struct Table {
    K key;
    template <class T> int width(T) const { return sizeof(T); }
    template <class T> static int width(T, T) { return 2 * sizeof(T); }
};
template <class K> std::ostream &operator<<(std::ostream &out, const Table<K> &table) { return out << table.key; }
namespace older { template <class T> struct Old { T value; }; }
using older::Old;
namespace operators {
template <class K> K operator|(const Table<K> &a, const Table<K> &b) { return a.key + b.key; }
}
struct Count {
    template <class T> Count(const std::vector<T> &all, int first) : n(first + all[0].depth) {}
    template <class T> int operator()(const T &layer) const { return n + layer.depth; }
    int n;
};

namespace std {
template <> struct hash<Named> { size_t operator()(const Named &named) const { return named.name.size(); } };
}

namespace only::templates {
template <class T, int N> struct Ring {
    T items[N];
    int size() const { return N; }
    template <class U> static int bytes() { return N * sizeof(U); }
};
}
"""


@pytest.fixture(scope="module")
def lib():
    return bindline.load(source=SOURCE, flags=["-O0"])


def test_a_class_template_takes_text_and_types(lib):
    v = lib.Vec3["double"](1, 2, 0.1)
    assert (v.z, lib.Vec3[float], lib.Vec3[np.float32]) == (0.1, type(v), lib.Vec3f)
    assert ((v + v).y, lib.dot(v, v), lib.dot(lib.Vec3f(1, 0, 0), lib.Vec3f(2, 0, 0))) == (4, 5.01, 2)


def test_an_instance_shares_types_and_variables(lib):
    before = lib.made
    assert type(lib.Vec3[float](1, 2, 3.5).cast["float"]()) is lib.Vec3f
    assert lib.made == before + 2
    ring = lib.only.templates.Ring[lib.Named, 3]()
    assert (ring.size(), type(ring.items[0]), type(ring).bytes[float]()) == (3, lib.Named, 24)


def test_a_function_template_is_instantiated_for_its_arguments(lib):
    named, log = lib.Named("a"), lib.Log()
    lib.rename(named)
    log.add(named)
    assert (lib.name_of(named), log.text) == ("a!", "a!")
    assert lib.first(np.array([7, 8], np.int16)) == 7
    assert (lib.size_of(1.0), lib.size_of(np.float32(1))) == (8, 4)


def test_a_function_template_takes_template_arguments(lib):
    assert lib.narrow["unsigned char"](300) == 44
    assert lib.Vec3f(1, 2, 3).get[lib.Axis.z]() == 3


def test_operators_and_constructors_are_instantiated(lib):
    both = lib.Upper() / lib.Layer()
    assert (type(both), both.depth, 2 * lib.Named("abc")) == (lib.Upper, 2, 6)
    lib.deepen(both, 3)
    count = lib.Count([both], 10)
    assert (count.n, count(lib.Layer())) == (15, 16)
    for refused in (lambda: both / "text", lambda: lib.Count([lib.Log()], 1)):
        with pytest.raises(TypeError):
            refused()


def test_nanobind_instantiates_too():
    lib = bindline.load(source=SOURCE, target="nanobind", flags=["-O0"])
    before = lib.made
    assert (lib.Vec3[float](1, 2, 3.5).cast["float"]().z, lib.made) == (3.5, before + 2)
    assert lib.Count([lib.Upper() / lib.Layer()], 10).n == 12


def test_a_callable_is_a_functor(lib):
    def answer() -> int:
        return 42

    layers = [lib.Layer(3), lib.Layer(1), lib.Layer(2)]
    assert (lib.call(answer), lib.apply(lambda n: {"n": n}, 1)) == (42, {"n": 1})
    assert [each.depth for each in lib.ordered(layers, lambda a, b: a.depth < b.depth)] == [1, 2, 3]
    assert lib.weight(layers, lambda layer: layer.depth / 2) == 3
    with pytest.raises(ZeroDivisionError):
        lib.weight(layers, lambda layer: 1 / 0)


def test_a_functor_writes_to_a_list(lib):
    def system(x: list[float], slope: list[float]) -> None:
        slope[0] = 3 * x[0]

    assert (lib.stepped(system), lib.stepped(lambda x, slope: system(x, slope))) == (6, 6)


def test_an_array_deduces_as_an_eigen_type():
    source = """#include <Eigen/Core>
    template <class D> double corner(const Eigen::MatrixBase<D> &all) { return all(0, all.cols() - 1); }
    struct Product {
        Eigen::Ref<const Eigen::MatrixXd> held;
        template <class D> Product(const Eigen::MatrixBase<D> &all) : held(all) {}
        Product(const Eigen::Ref<const Eigen::MatrixXd> &all, int) : held(all) {}
        double sum() const { return held.sum(); }
    };"""
    lib = bindline.load(source=source, pkg_config="eigen3", flags=["-O0"])
    assert lib.corner(np.arange(6.0).reshape(2, 3)) == 2
    products = [lib.Product(np.full((9, 9), float(n)), *more) for n in range(3) for more in ((), (0,))]
    assert [each.sum() for each in products] == [0, 0, 81, 81, 162, 162]


def test_another_process_unpickles_an_instance(lib):
    code = "import pickle, sys; print(pickle.load(sys.stdin.buffer).items[2].name)"
    ring = lib.only.templates.Ring[lib.Named, 3]()
    ring.items[2].name = "third"
    assert subprocess.check_output([sys.executable, "-c", code], input=pickle.dumps(ring)) == b"third\n"


def test_an_edited_header_gives_no_more_instances(tmp_path):
    header = tmp_path / "box.hpp"
    header.write_text("template <class T> int size() { return sizeof(T); }")
    lib = bindline.load(header, flags=["-O0"])
    header.write_text("template <class T> int size() { return 0; }")
    with pytest.raises(bindline.BindlineError, match="box.hpp has changed"):
        lib.size[float]()


def test_a_specialization_that_has_the_name_of_its_template(lib):
    assert lib.Row[0] is type(lib.empty_row())


def test_what_cannot_be_instantiated_raises(lib):
    with pytest.raises(bindline.BindlineError, match="name_of.*member reference base type 'const long'") as caught:
        lib.name_of(1)
    assert isinstance(caught.value, TypeError)
    with pytest.raises(TypeError, match="no C\\+\\+ type"):
        lib.call(print)
    with pytest.raises(TypeError, match="no template argument"):
        lib.Vec3[dict]
    with pytest.raises(TypeError, match="give its arguments first"):
        lib.Vec3(1, 2, 3)


def test_a_standard_type_that_the_header_does_not_include():
    lib = bindline.load(source="template <class T> T twice(T one) { return one + one; }", flags=["-O0"])
    assert lib.twice(1j) == 2j


def test_an_instance_shares_the_variables_that_are_not_inline():
    source = """#include <vector>
    static int count = 0;
    static std::vector<int> hidden{1};
    std::vector<int> all{1};
    static int next() { static int n = 0; return ++n; }
    void add(int n) { count += n, all.push_back(n), hidden.push_back(next()); }
    template <class T> std::vector<T> seen() { return {T(count), T(all.size()), T(hidden.size()), T(next())}; }"""
    lib = bindline.load(source=source, flags=["-O0"])
    lib.add(5)
    assert (lib.seen["short"](), lib.next(), lib.all) == ([5, 2, 2, 2], 3, [1, 5])


def test_a_class_of_strings_prints_itself_and_has_static_namesakes(lib):
    table = lib.Table[str]("key")
    assert table | table == "keykey"
    assert (str(table), table.width(np.int16(1)), type(table).width(np.int8(1), np.int8(1))) == ("key", 2, 2)


def test_a_using_declaration_names_a_template(lib):
    assert lib.Old[int] is lib.older.Old[int] and lib.Old[int](3).value == 3


def test_a_list_is_written_whatever_the_number_of_overloads():
    others = "".join(f"template <class Y> void fill(const Tag<{n}> &, Y &) {{}}" for n in range(20))
    source = f"""#include <vector>
    template <int> struct Tag {{}};
    template <class X, class Y> void fill(const X &x, Y &y) {{ y[0] = x[0]; }}
    template <class X, class Y> void fill(const X &, const Y &y) {{ y.nothing(); }} {others}"""
    assert bindline.load(source=source, flags=["-O0"]).fill([1.5], [0.0]) == [1.5]
