// The idioms of C++ libraries: proxies, exception classes, using-declarations, small values and odd copies.
#pragma once
#include <functional>
#include <map>
#include <stdexcept>
#include <string>
#include <vector>

namespace idioms {
struct Bits {
    struct Reference {
        unsigned *word;
        int at;
        Reference &operator=(bool on) { return *word = (*word & ~(1u << at)) | unsigned(on) << at, *this; }
        operator bool() const { return *word >> at & 1; }
    };
    Reference operator[](int at) { return {&word, at}; }
    unsigned word = 0;
};
struct Grid {
    int &operator[](int row, int column) { return cells[row][column]; }
    int cells[2][3] = {};
};

struct DiskError {
    explicit DiskError(std::string text) : text(std::move(text)) {}
    const char *get_type() const { return "disk"; }
    const std::string &get_msg() const { return text; }

private:
    std::string text;
};
struct FullDiskError : DiskError {
    using DiskError::DiskError;
};
inline void fill_disk() { throw FullDiskError("no room"); }
struct ParseError {
    int line = 0;
};
struct SyntaxError : ParseError {};
inline ParseError last_error() { return {3}; }

struct Failure : std::runtime_error {
    using std::runtime_error::runtime_error;
};
inline std::string attempt(const std::function<void()> &work) {
    try {
        work();
    } catch (const Failure &failure) {
        return failure.what();
    }
    return "";
}
struct Names : std::vector<std::string> {
    using std::vector<std::string>::vector;
    std::string last() const { return back(); }
};

inline std::string visit(const std::function<std::string(int)> &f) { return f(1); }
inline std::string visit(const std::function<std::string(const std::string &)> &f) { return f("one"); }
inline std::string visit(const std::function<std::string(int, int)> &f) { return f(1, 2); }
inline double with_gradient(double (*f)(std::vector<double> &gradient)) {
    std::vector<double> gradient(2);
    const double value = f(gradient);
    return value + gradient[1];
}

struct Root {
    int pick(int) const { return 1; }

protected:
    int secret() const { return 7; }
    static int shared() { return 8; }
    int field = 9;
    enum Mode { fast = 3 };
    struct Part {
        int n = 4;
    };
    template <class T> int sized(const T &) const { return 5; }
};
struct Middle : Root {
    using Root::pick;
    int pick(const std::string &) const { return 2; }

protected:
    using Root::secret;
};
struct Leaf : Middle {
    using Middle::field;
    using Middle::pick;
    using Middle::secret;
    using Middle::shared;
    using Middle::sized;
    using Root::Part;
    int pick(double, double) const { return 3; }
};
struct Sealed : private Leaf {
    using Leaf::pick;
    using Leaf::secret;
};
namespace first {
inline int far() { return 6; }
template <class T> T echo(T value) { return value; }
}
namespace second {
using first::echo;
using first::far;
}
using second::echo;
using second::far;

struct Point {
    double x, y;
};
class Direction {
public:
    Direction(float x, float y, float z) : parts{x, y, z, 0} {}
    float z() const { return parts[2]; }

private:
    float parts[4];
};
struct Segment {
    Point from, to;
};
struct Pool {
    Pool(int, int) {}
    std::string name;
};
inline double height(const Point &p) { return p.y; }
inline double rise(Segment s) { return s.to.y - s.from.y; }
inline float depth(Direction d) { return d.z(); }
inline void shift(Point &p) { p.x += 1; }
inline int use_pool(const Pool &) { return 1; }
inline std::string either(const Point &) { return "point"; }
inline std::string either(const std::vector<float> &) { return "list"; }
inline float scale(float v[3]) { return v[2] *= 2; }

struct Corner {
    Corner(float x, float y) : x(x), y(y) {}
    float operator[](int axis) const { return axis ? y : x; }
    float x, y;
};
struct Mesh {
    Corner own[2] = {{1, 2}, {3, 4}};
    Corner *corners = own;
    int num_corners = 2;
};
inline float x_of(const Corner *corner) { return corner->x; }
struct Setting {
    bool is_wide;
    operator int() const { return is_wide ? throw std::runtime_error("wide") : 1; }
    operator long long() const { return is_wide ? 1LL << 40 : throw std::runtime_error("narrow"); }
};

struct Pinned {
    Pinned(const Pinned &) = delete;
};
struct Place {
    using value_type = Pinned;
    using reference = Pinned &;
    int at = 3;
};
inline Place first_place() { return {}; }

struct MutableCopy {
    MutableCopy() = default;
    MutableCopy(MutableCopy &other) : n(other.n + 1) {}
    int n = 0;
};
struct ExplicitCopy {
    ExplicitCopy() = default;
    explicit ExplicitCopy(const ExplicitCopy &other) : n(other.n + 1) {}
    int n = 0;
};
struct DefaultedCopy {
    DefaultedCopy() = default;
    DefaultedCopy(const DefaultedCopy &other, int step = 1) : n(other.n + step) {}
    int n = 0;
};
inline int by_value(MutableCopy c) { return c.n; }
inline int by_value(DefaultedCopy c) { return c.n; }
inline int by_value(ExplicitCopy c) { return c.n; }
inline ExplicitCopy make_explicit() { return ExplicitCopy(); }
inline MutableCopy make_mutable() { return MutableCopy(); }
class Scoped {
    static void operator delete(void *);

public:
    int n = 2;
};
inline Scoped make_scoped() { return {}; }

struct Term {
    int n;
};
struct Letter : Term {
    explicit Letter(int n) : Term{n} {}
};
struct Sum {
    int n;
    Sum(int n) : n(n) {}
    Sum(const Term &term) : n(10 * term.n) {}
    friend Sum operator-(const Sum &a, const Sum &b) { return a.n - b.n; }
    friend int out_of_reach(int n) { return n; }
};
inline Sum operator-(const Sum &a) { return -a.n; }

// A `TwoInts` converts to a `First`, and still has its own operators.
struct TwoInts {
    int a, b;
};
template <class T> struct First {
    T a;
    First(const TwoInts &two) : a(two.a) {}
};
using IntFirst = First<int>;
template <class T> T operator%(const First<T> &first, T) { return first.a; }
inline int operator+(const IntFirst &first, const TwoInts &) { return first.a; }
inline int operator+(const TwoInts &two, const TwoInts &) { return two.b; }
template <class T> Sum negated(const T &any) { return -Sum(any); }

struct Tagged {
    int tag = 0;
    int read() const { return tag; }
};
struct Ballast {
    long weight = 0;
};
struct Plain;
struct Wrapped : Ballast, Tagged {
    Wrapped(const Plain &) { tag = 1; }
};
struct Plain : Ballast, Tagged {
    Plain() { tag = 2; }
};
inline int tag_of_first(const std::vector<Tagged *> &all) { return all[0]->tag; }
inline int tag_of_wrapped(const Wrapped &wrapped) { return wrapped.tag; }

inline int first_of(const short *const &numbers) { return *numbers; }
inline int first_byte(void *const &memory) { return *static_cast<char *>(memory); }
inline int hook(Scoped (*)(std::unique_ptr<int> &&, ...)) { return 1; }
inline int hook(Scoped (*)(std::unique_ptr<int> &&, int, ...)) { return 1; }

inline std::function<void *(void *, int)> byte_writer() {
    return [](void *memory, int byte) { return *static_cast<char *>(memory) = char(byte), memory; };
}
inline std::function<bool(void (*)(), void **)> null_test() {
    return [](void (*function)(), void **place) { return !function && !place; };
}
typedef void (*Fatal)() __attribute__((noreturn));
inline bool is_fatal(Fatal handler) { return handler != nullptr; }

template <class T> struct Cell {
    const T &get() const { return value; }
    T value;
};
inline Cell<int[2]> pair_cell() { return {{4, 5}}; }

struct Countdown {
    struct Step {
        using iterator_category = std::forward_iterator_tag;
        using value_type = int;
        using difference_type = int;
        using pointer = const int *;
        using reference = const int &;
        explicit Step(int n) : left(n) {}
        Step(const Step &other) : left(other.left) {}
        Step &operator=(Step &other) { return left = other.left, *this; }
        const int &operator*() const { return left; }
        Step &operator++() { return --left, *this; }
        bool operator!=(const Step &other) const { return left != other.left; }
        int left;
    };
    Step begin() const { return Step(2); }
    Step end() const { return Step(0); }
};
}  // namespace idioms

#define IDIOMS_OLD(declaration) declaration __attribute__((deprecated))
#define IDIOMS_AS(type, value) ((type)(value))
