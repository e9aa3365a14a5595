// Fields, aggregates, operators, protocols, inheritance and exceptions.
#pragma once
#include <functional>
#include <map>
#include <memory>
#include <ostream>
#include <stdexcept>
#include <string>
#include <vector>

namespace classes {
struct Point { double x, y = 2; };
struct Shape {
    Point origin;
    float weights[2][3];
    Point corners[2];
    char name[8];
    std::vector<int> tags;
};
struct Labelled : Point { std::string label; };
struct Fixed { const int id; int extra = 5; };
struct Tagged {
    int kind;
    union { int whole; float real; };
    struct { short low, high; } range;
    unsigned small : 2;
};
struct __attribute__((packed)) Packed { char c; int n; };
struct Names { int list; int str; int self; int Point; classes::Point point; std::vector<int> items; };
inline const Point &constant_point() { static const Point p{1, 1}; return p; }
inline const Shape kShape{};
inline void move_right(Point &p) { p.x += 1; }
inline double sum_x(const Point *points, int count) { double s = 0; while (count--) s += points[count].x; return s; }

class Money {
    long cents_;
public:
    Money(long cents) : cents_(cents) {}
    long cents() const { return cents_; }
    Money operator-() const { return -cents_; }
    Money &operator+=(const Money &o) { cents_ += o.cents_; return *this; }
    Money &operator++() { ++cents_; return *this; }
    Money operator++(int) { return cents_++; }
    bool operator<(const Money &o) const { return cents_ < o.cents_; }
    explicit operator bool() const { return cents_ != 0; }
    explicit operator double() const { return double(cents_) / 100; }
    long operator()(long factor) const { return cents_ * factor; }
    friend bool operator==(const Money &a, const Money &b) { return a.cents_ == b.cents_; }
    friend Money operator*(double k, const Money &a) { return long(k * double(a.cents_)); }
    friend std::ostream &operator<<(std::ostream &out, const Money &a) { return out << a.cents_ << "c"; }
};
inline long spend(const Money &money) { return money.cents(); }

class Row {
    std::vector<Point> points_{{1, 1}, {2, 2}};
public:
    std::size_t size() const { return points_.size(); }
    Point &operator[](std::size_t i) { return points_[i]; }
    const Point &operator[](std::size_t i) const { return points_[i]; }
    std::vector<Point>::iterator begin() { return points_.begin(); }
    std::vector<Point>::iterator end() { return points_.end(); }
};
inline const Row &constant_row() { static const Row row; return row; }
struct Unbounded { int operator[](int i) const { return i; } };
struct Index {
    std::map<std::string, int> entries{{"a", 1}};
    auto begin() const { return entries.begin(); }
    auto end() const { return entries.end(); }
    int &operator[](const std::string &key) { return entries[key]; }
};

struct Root { virtual ~Root() = default; int id = 1; virtual std::string name() const { return "root"; } };
struct Left : virtual Root { int left = 2; std::string name() const { return "left"; } };
struct Right : virtual Root { int right = 3; virtual int side() { return right; } };
struct Both : Left, Right { int both = 4; };
inline std::string name_of(const Root &root) { return root.name(); }
inline int side_of(Right *right) { return right->side(); }
inline Right *as_right() { static Both both; return &both; }

struct Printer { int print(int) { return 1; } int value = 0; protected: int secret() { return 7; } };
struct Fancy : Printer { using Printer::print; using Printer::secret; int print(const std::string &) { return 2; } int value(int n) { return n; } };

class Steps {
public:
    virtual ~Steps() = default;
    std::string run() { return first() + second(); }
    int measure() { int n = 1; std::string log; return adjust(n, log) ? n + int(log.size()) : -1; }
    double visit() { Point p{1, 1}; touch(p); return p.x; }
    virtual const std::string &title() const { static const std::string t = "steps"; return t; }
    std::string heading() const { return title(); }
    virtual int safe() noexcept { return 1; }
protected:
    virtual bool adjust(int &, std::string &) { return false; }
    virtual void touch(Point &) {}
private:
    virtual std::string first() { return "a"; }
    virtual std::string second() { return "b"; }
};
struct MoreSteps : Steps {};
class Listener {
public:
    virtual int heard(const char *text, std::size_t length) = 0;
protected:
    Listener() = default;
    ~Listener() = default;
};
inline int tell(Listener &listener) { return listener.heard("abcdef", 3); }

class Singleton {
    Singleton() = default;
    ~Singleton() = default;
public:
    static Singleton &get() { static Singleton one; return one; }
    int uses = 0;
};
struct Pinned { explicit Pinned(int v) : n(v) {} Pinned(const Pinned &) = delete; int n; };
inline Pinned pin(int n) { return Pinned(n); }
struct MoveOnly { std::unique_ptr<Point> point = std::make_unique<Point>(); };
inline bool consume(MoveOnly m) { return m.point != nullptr; }
struct Twice { static int size(int n) { return 2 * n; } int size() const { return 1; } };

struct Failure : std::runtime_error { Failure(const std::string &what, int c) : std::runtime_error(what), code(c) {} int code; };
struct Timeout : Failure { Timeout() : Failure("too slow", 408) {} };
struct BadIndex : std::out_of_range { BadIndex() : std::out_of_range("bad index") {} };
struct PlainError { int code; };
inline void fail(int how) {
    if (how == 0) throw Timeout();
    if (how == 1) throw BadIndex();
    throw PlainError{how};
}

inline int apply(const std::function<int(int)> &f, int n) { return f ? f(n) : -1; }
inline double edit(std::function<void(Point &)> f) { Point p{0, 0}; f(p); return p.x; }
inline std::function<int(int)> adder(int n) { return [n](int k) { return n + k; }; }
inline double fold(double (*step)(double, const Point *, void *), void *data) { Point p{3, 4}; return step(step(0, &p, data), &p, data); }

struct stat_like { int size; };
inline int stat_like(struct stat_like *s) { return s->size; }
}  // namespace classes

template <> struct std::hash<classes::Money> {
    std::size_t operator()(const classes::Money &m) const { return std::size_t(m.cents()); }
};
