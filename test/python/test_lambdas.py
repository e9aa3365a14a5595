"""Results with a lambda in their type, in a loaded module and in the frozen one."""

import bindline
import pytest
from test_freezing import check_loaded_and_frozen

HEADER = """
#pragma once
#include <string>
#include <vector>

namespace fun {
struct Counter {
    static inline int alive = 0;
    int value = 5;
    Counter() { ++alive; }
    ~Counter() { value = -1, --alive; }
};
inline int counters() { return Counter::alive; }

template <class T> auto adder(T step) { return [step](auto x) { return x + step; }; }
inline auto reader(const Counter &counter, const std::vector<int> &more) {
    return [&](auto at) { return counter.value + more[at]; };
}
inline auto curried() { return [](int a) { return [a](int b) { return a - b; }; }; }
inline constexpr auto larger = [](auto a, auto b) { return a < b ? b : a; };

template <class F> struct Stage {
    F run;
    int calls = 0;
    int operator()(int x) { return ++calls, run(x); }
    Stage &skip(int count) { return calls += count, *this; }
    int count() const { return calls; }
};
template <class F> Stage<F> stage(F run) { return {run}; }
template <class T> auto scaling(T by) { return stage([by](int x) { return int(by * x); }); }
template <class F, class G> auto operator|(Stage<F> a, Stage<G> b) {
    return stage([a, b](int x) mutable { return b(a(x)); });
}
template <class F> struct Row {
    F unused;
    int items[2];
    const int *begin() const { return items; }
    const int *end() const { return items + 2; }
};
template <class F> Row<F> row(Stage<F> own) { return {own.run, {own(1), own(2)}}; }
template <class F> int twice(Stage<F> &own, int x) { return own(own(x)); }
}
"""

PROGRAM = """
import gc
from lib import fun

whole, half = fun.adder(3), fun.adder(0.5)
assert (whole(4), whole(0.25), half(1)) == (7, 3.25, 1.5) and type(whole) is not type(half)
assert fun.curried()(7)(2) == 5
assert fun.larger(2, 9) == 9

read = fun.reader(fun.Counter(), [10, 20])
gc.collect()
assert (fun.counters(), read(1)) == (1, 25)
del read
gc.collect()
assert fun.counters() == 0

double = fun.scaling(2)
assert fun.twice(double, 3) == 12 and double.count() == 2
assert double.skip(10) is double and double.count() == 12
assert list(fun.row(double)) == [2, 4]
assert (double | fun.scaling(5))(3) == 30
print("done")
"""


def test_results_with_a_lambda_in_their_type_are_objects(tmp_path):
    (tmp_path / "fun.hpp").write_text(HEADER)
    check_loaded_and_frozen(tmp_path, "bindline.load('fun.hpp', module='lib', flags=['-O0'])", PROGRAM)
    assert "auto(fun::adder(long))::operator()(double)" in (tmp_path / "c.yml").read_text()
    assert "bindline-fault" not in (tmp_path / "out/lib.report.json").read_text()


def test_a_lambda_with_no_linkage_is_called_and_passed_on_and_what_it_refuses_is_a_type_error():
    source = """#include <utility>
    #include <vector>
    static auto sized() { return [](const auto &x) { return x.size(); }; }
    template <class F> int count(const std::vector<F> &all) { return all.size(); }
    template <class T> auto paired(T number) { return std::pair{[](auto) {}, number}; }"""
    lib = bindline.load(source=source, flags=["-O0"])
    sized = lib.sized()
    assert (sized("four"), lib.count([sized, sized])) == (4, 2)
    with pytest.raises(bindline.InstantiationError, match="hold that of a lambda"):
        lib.paired(1)
    with pytest.raises(bindline.InstantiationError, match="is not a structure or union"):
        sized(1)
    with pytest.raises(bindline.InstantiationError, match="no member named 'reset'"):
        sized.reset()
