"""The forms in which Python's values and types reach a template, in a loaded module and in the frozen one."""

from test_freezing import check_loaded_and_frozen

HEADER = """
#include <algorithm>
#include <array>
#include <functional>
#include <ostream>
#include <sstream>
#include <string>
#include <system_error>
#include <vector>

namespace kit {
struct Flag {
    Flag(const std::string &) : kind("long") {}
    Flag(char) : kind("short") {}
    std::string kind;
};
inline std::string kind(Flag flag) { return flag.kind; }

struct Parser {
    template <class T> Parser &option(T &to) { return steps.push_back([&to](auto &in) { in >> to; }), *this; }
    template <class T> void rest(std::vector<T> &to) { steps.push_back([&to](auto &in) { for (T one; in >> one;) to.push_back(one); }); }
    void parse(const std::string &line) { std::istringstream in(line); for (auto &step : steps) step(in); }
private:
    std::vector<std::function<void(std::istream &)>> steps;
};

template <class T> struct Cell { T value; };
template <class T> Cell<T> scaled(Cell<T> cell, T by) { return {cell.value * by}; }
template <class T> std::ostream &operator<<(std::ostream &out, const Cell<T> &cell) { return out << cell.value; }
template <class T> using Row = std::vector<T>;
template <class T> constexpr T half = T(1) / 2;
template <class T> struct is_wide : std::integral_constant<bool, (sizeof(T) > 4)> {};
template <class... T> int bytes() { return (sizeof(T) + ...); }
template <class T> auto adder(T n) { return [n](T x) { return x + n; }; }
template <class T, std::size_t N> T last(const std::array<T, N> &all) { return all[N - 1]; }
template <class Ring> double corner(const Ring &ring) { return ring.back()[1]; }
template <class... T> bool fill(T &...to) { return ((to += 1), ...), true; }
template <class C> int twice(C &&all) { for (auto &each : all) each *= 2; return 1; }
template <class C> auto reverse(C &&all) { return std::reverse(all.begin(), all.end()), all.end(); }
inline void fail(std::error_code &code) { code = std::make_error_code(std::errc::invalid_argument); }
struct Slot { template <class F> Slot(const F &given) : run(given) {} std::function<int(int)> run; };
inline int emit(const Slot &slot) { return slot.run(2); }
template <class T> struct Queue { template <class U> int push(U &&) { return 1; } T none[0]; };
template <class Q> struct Retry : Q { int push(int) { return 2; } };
template <class C> int count(const C &all) { return all.size(); }
}
"""

PROGRAM = """
import ctypes, errno, io
from lib import Ref, kit, std

assert (kit.kind("v"), kit.kind(std.char("v"))) == ("long", "short")

parser, size, name, more = kit.Parser(), Ref(0), Ref(""), Ref(std.vector[int]())
parser.option(size).option(name).option("a string that nobody reads, on the heap")
parser.rest(more)
parser.parse("12 twelve unread 3 4")
assert (size.value, name.value, more.value) == (12, "twelve", [3, 4])

cell, out = kit.scaled(kit.Cell["float"](1.5), 2), io.StringIO()
out << cell
assert (out.getvalue(), kit.Row[float](2), kit.half[float], kit.is_wide[int].value) == ("3", [0, 0], 0.5, True)
assert kit.bytes[tuple[bool, bool], int | None, ctypes.c_short, std.array["char", 3]]() == 2 + 16 + 2 + 3
assert (kit.adder(0.5)(2), kit.last([1, 2, 3]), kit.corner([(0.0, 1.0), (2.0, 3.0)])) == (2.5, 3, 3)
assert (kit.count(range(5)), std.hash["char"]()("a")) == (5, 97)
assert kit.fill(1, 0.5) == (True, 2, 1.5)
numbers, code = std.vector[int]([4]), std.error_code()
assert (kit.twice(numbers), numbers, bool(code)) == (1, [8], False)
numbers.push_back(1)
assert (kit.reverse(numbers), numbers) == (None, [1, 8])
kit.fail(code)
assert (code.value(), code.message()) == (errno.EINVAL, "Invalid argument")
assert (kit.emit(lambda n: 3 * n), kit.Retry[kit.Queue[int]]().push(1)) == (6, 2)
endless = []
endless.append(endless)
try:
    kit.last(endless)
except TypeError:
    print("done")
"""


def test_each_form_reaches_its_template(tmp_path):
    (tmp_path / "kit.hpp").write_text(HEADER)
    check_loaded_and_frozen(tmp_path, "bindline.load('kit.hpp', module='lib', flags=['-O0'])", PROGRAM)
