"""What a program reaches of a template library, in a loaded module and in the frozen one."""

import bindline
import pytest
from test_freezing import check_loaded_and_frozen

BASE = """
#pragma once
namespace base {
struct Tag { int weight = 3; int twice() const; };
inline int Tag::twice() const { return 2 * weight; }
namespace other { struct Tag { int weight = 4; }; }
template <class T> struct Counted { int count() const { return sizeof(T); } };
template <class T> struct Cell { T value; };
template <class T> Cell<T> operator+(Cell<T> a, Cell<T> b) { return {a.value + b.value}; }
template <class T> T unwrap(const Cell<T> &cell) { return cell.value; }
constexpr int limit = 9;
}
"""

HEADER = """
#include <base/base.hpp>
#include <algorithm>
#include <istream>
#include <map>
#include <ostream>
#include <queue>
#include <string>
#include <vector>

namespace kit {
namespace detail {
template <class Entry, class Select> struct Store {
    template <bool IsConst> struct Cursor {
        Entry *at;
        Entry &operator*() const { return *at; }
        Entry *operator->() const { return at; }
        void operator++() { ++at; }
        bool operator==(const Cursor &other) const { return at == other.at; }
        bool operator!=(const Cursor &other) const { return at != other.at; }
    };
    std::vector<Entry> all;
};
}

template <class K, class V> class Table : public base::Counted<V> {
    struct Select {};
    struct FoundBase { int size() const { return 2; } };
    using Store = detail::Store<std::pair<K, V>, Select>;
    Store store;

public:
    struct Found : FoundBase {};
    using iterator = typename Store::template Cursor<false>;
    using cell = base::Cell<V>;
    iterator begin() { return {store.all.data()}; }
    iterator end() { return {store.all.data() + store.all.size()}; }
    std::pair<iterator, bool> insert(K key, V value) { return store.all.push_back({key, value}), std::pair(iterator{&store.all.back()}, true); }
    template <class Key> iterator find(const Key &key) {
        auto at = begin();
        while (at != end() && at->first != key) ++at;
        return at;
    }
    Found search() const { return {}; }
    std::priority_queue<V> ranked() const { return std::priority_queue<V>({}, std::vector<V>{1, 5, 2}); }
};

template <class T> struct Sparse {
    struct Proxy {
        T &place;
        template <class U> void operator=(const U &given) { place = T(given); }
    };
    template <class... I> Proxy operator()(I... at) { return {cells[(at + ...)]}; }
    friend T corner(const Sparse &own) { return own.cells[3]; }
    template <class Stream> friend Stream &operator<<(Stream &out, const Sparse &own) { return out << "sum " << own.sum(), out; }
    T sum() const { return cells[0] + cells[3]; }
    T cells[4] = {};
};

template <class T> struct Value {
    Value(bool) : kind("bool") {}
    template <class N> Value(N, typename std::enable_if<std::is_same<N, T>::value>::type * = 0) : kind("number") {}
    template <class A, class B> Value(const A &, const B &, typename std::enable_if<sizeof(B) != 0>::type * = 0) : kind("two") {}
    std::string kind;
};

template <class Text> struct Writer {
    explicit Writer(Text &own) : text(&own) {}
    template <class C> void put(const C &letter) { text->push_back(letter); }
    template <class T> void swallow(T &&other) { static_assert(std::is_rvalue_reference<T &&>::value); *text += other.kind; }
private:
    Text *text;
};
template <class T> struct Units { static inline base::Cell<T> metre{100}; using List = std::vector<int>; };
namespace v1 { enum Kind { none, map }; }
using v1::map;
struct Plain { int n; };
namespace detail { template <class T> struct Lazy { T n; template <class R> operator R() const { return R{int(n)}; } }; }
template <class T> detail::Lazy<T> lazy(T n) { return {n}; }
template <class T> T operator%(detail::Lazy<T> a, detail::Lazy<T> b) { return a.n % b.n; }
template <class C> bool grow(C &all) { return all.push_back(4), true; }
template <class It> struct Span { It first, last; std::string text() const { return {first, last}; } };
template <class Text> auto rest(Text &text) { return Span<decltype(text.begin())>{text.begin() + 1, text.end()}; }
template <class T> struct Angle { Angle(const Angle &) = delete; T get() const { return *reinterpret_cast<const T *>(this); } };
template <class T> const Angle<T> &angle(const T &number) { return reinterpret_cast<const Angle<T> &>(number); }
using Scores = std::map<std::string, int>;
template <class It> It order(It first, It last) { return std::sort(first, last), std::find(first, last, 2); }
template <class It, class Out> void codes(It first, It last, Out out) { for (; first != last; ++first) *out++ = *first; }
template <class It> typename It::reference head(It first) { return *first; }
template <class C> typename C::mapped_type total(const C &all) { return all.begin()->second; }
template <class P> int second_of(const P &pair) { return pair.second.size(); }
template <class T> T read(std::basic_istream<typename std::conditional<true, char, T>::type> &in) { T value; return in >> value, value; }
}
"""

PROGRAM = """
import io
from lib import Ref, base, kit, std

# A private class among the template arguments, or as a base.
table = kit.Table[str, int]()
at, is_new = table.insert("a", 1)
at.second = 7
assert (is_new, at.first, list(table), table.search().size()) == (True, "a", [("a", 7)], 2)
assert table.find("a") == table.begin() != table.end() == table.find("b")

# The classes of another library and of the standard's.
assert (table.count(), table.ranked().top()) == (8, 5)
assert base.unwrap(base.Cell[int](2) + base.Cell[int](3)) == 5
assert (base.Tag().twice(), base.other.Tag().weight, base.limit) == (6, 4, 9)

sparse = kit.Sparse[float]()
sparse[1, 2] = 2.5
assert (kit.corner(sparse), str(sparse)) == (2.5, "sum 2.5")

Value = kit.Value[int]
assert [each.kind for each in (Value(True), Value(4), Value(1, 2))] == ["bool", "number", "two"]
assert (kit.Units["short"].metre.value, kit.Units["short"].List(2), kit.map) == (100, [0, 0], kit.v1.Kind.map)

# Python's own values.
written = Ref("a")
writer = kit.Writer[str](written)
writer.put("b")
written.value += "-"
writer.swallow(Value(True))
assert written.value == "ab-bool"
numbers, codes = std.vector[int]([3, 1, 2]), std.vector["short"]()
assert (kit.order(numbers.begin(), numbers.end()) - numbers.begin(), numbers) == (1, [1, 2, 3])
assert (kit.grow(numbers), numbers) == ((True, [1, 2, 3, 4]), [1, 2, 3, 4])
assert (kit.Plain(kit.lazy(6)).n, kit.lazy(7) % kit.lazy(4)) == (6, 3)
views = [(kit.rest(letter * 30), kit.angle(number)) for letter, number in [("x", 1.5), ("y", 2.5)]]
assert [(text.text(), number.get()) for text, number in views] == [("x" * 29, 1.5), ("y" * 29, 2.5)]
values = [first := Value(4)]
head = kit.head(std.begin(values))
scratch = [kit.head(std.begin([Value(True)])) for _ in range(9)]
assert (head.kind, values[0] is first) == ("number", True)
text = "ab"
kit.codes(std.begin(text), std.end(text), std.back_inserter(codes))
assert (codes, kit.total({"x": 1.5}), kit.second_of((1, "abc"))) == ([97, 98], 1.5, 3)
assert (kit.read[int](io.StringIO("12")), kit.Scores()["new"]) == (12, 0)
print("done")
"""

LOAD = "bindline.load('kit/kit.hpp', module='lib', include='.', flags=['-O0'])"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("kit")
    for name, text in {"base/base.hpp": BASE, "kit/kit.hpp": HEADER}.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text)
    return folder


def test_a_program_reaches_all_this_and_so_does_its_frozen_module(folder):
    check_loaded_and_frozen(folder, LOAD, PROGRAM)


def test_what_is_not_there_is_no_attribute(folder, monkeypatch):
    monkeypatch.chdir(folder)
    lib = eval(LOAD)
    assert not any(hasattr(*each) for each in [(lib, "misspelled"), (lib.base, "weight"), (lib.kit, "Cell")])
    assert bindline.report(lib)["headers"]["notKept"] == ["base/base.hpp"]
    table = lib.kit.Table[str, int]
    assert table.cell(4).value == 4
    with pytest.raises(AttributeError, match="^'Table_string_long' object has no attribute 'absent'"):
        table().absent()
    with pytest.raises(IndexError, match="at the end"):
        table().find("b").second += 1
    with pytest.raises(ValueError, match="different lists"):
        lib.kit.order(lib.std.begin([1]), lib.std.end([2]))
    with pytest.raises(IndexError, match="has left its list"):
        numbers = lib.std.vector[int]([1])
        lib.kit.order(numbers.begin(), numbers.end() + 3)


def test_a_header_may_need_the_one_before_it(tmp_path):
    (tmp_path / "z.hpp").write_text("struct First { int n = 2; };")
    (tmp_path / "a.hpp").write_text("inline int second(First first = {}) { return first.n; }")
    assert bindline.load(tmp_path / "z.hpp", tmp_path / "a.hpp", flags=["-O0"]).second() == 2


def test_an_overload_that_does_not_compile_gives_way_to_no_other():
    source = """namespace n { struct Wide { Wide(double) {} }; }
    template <class T> struct Map { template <class = void> int at(const n::Wide &, int) { return 2; }
        template <class U> int at(const U &x, int) { return x.n; } };"""
    with pytest.raises(bindline.InstantiationError, match="member reference base type"):
        bindline.load(source=source, flags=["-O0"], config={"Max Deduced Calls": 0}).Map[int]().at(1.5, 1)


def test_a_number_is_no_truth_value_beside_a_template_that_a_limit_cuts_off():
    source = "inline int kind(bool) { return 1; }\ntemplate <class T> int kind(T) { return 2; }"
    lib = bindline.load(source=source, flags=["-O0"], config={"Max Plain Templates": 0})
    assert (lib.kind(True), lib.kind(4)) == (1, 2)


def test_a_refusal_keeps_its_reason_beside_an_error_in_an_unused_template():
    source = "template <class T> struct Old { void back() { --this; } };\ntemplate <class T> int size(T x) { return x.n; }"
    with pytest.raises(bindline.InstantiationError, match="member reference base type"):
        bindline.load(source=source, flags=["-O0"]).size(1)


def test_an_error_in_a_body_that_is_parsed_late_costs_only_its_callers():
    source = """#include <vector>
    template <class T> struct Old { void back() { --this; } };
    template <class T> struct Inner { int bad() { return undeclared(); } };
    template <class T> struct Bits {
        Inner<T> inner;
        int a() { return inner.bad(); }
        int b() { return inner.bad(); }
        bool good() { return std::vector<T>{1} == std::vector<T>{1}; }
    };"""
    bits = bindline.load(source=source, flags=["-O0"]).Bits[int]()
    assert (bits.good(), hasattr(bits, "a"), hasattr(bits, "b")) == (True, False, False)


def test_a_pair_of_a_pointer_and_a_size_ends_where_that_says():
    source = """#include <utility>
    template <class T> std::pair<const T *, unsigned long> start(T x) { static T all[3]; return all[0] = all[1] = all[2] = x, std::pair{all, 2}; }
    inline std::pair<const char *, int> coded() { return {"found", 2}; }"""
    lib = bindline.load(source=source, flags=["-O0"], config={"Max Deduced Calls": 0})
    numbers, count = lib.start(1.5)
    assert (list(numbers), count) == ([1.5, 1.5], 2)
    assert (lib.start(lib.std.char("x")), lib.coded()) == (("xx", 2), ("found", 2))
