// What the plain targets bind, and what they report.
#pragma once
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <ostream>
#include <stdexcept>
#include <string>
#include <vector>

#define LIMIT 40
constexpr double ratio = 0.5;

enum class Tint { red, green = 4 };
enum Access { may_read = 1, may_write = 2, may_run = 4 };
inline int rank(Tint tint = Tint::green) { return static_cast<int>(tint); }

/// A point in the plane.
struct Point {
    double x = 0, y = 0;
    Point operator+(const Point &other) const { return {x + other.x, y + other.y}; }
    Point operator*(double factor) const { return {x * factor, y * factor}; }
    Point operator-() const { return {-x, -y}; }
    bool operator==(const Point &other) const { return x == other.x && y == other.y; }
};

struct Label {
    Label(const std::string &words) : text(words) {}
    std::string text;
};
inline std::ostream &operator<<(std::ostream &out, const Label &label) { return out << '<' << label.text << '>'; }
inline std::size_t width(const Label &label) { return label.text.size(); }

struct Packed {
    unsigned level : 3;
    char name[4];
    float weights[2];
};

inline const char *kind(bool) { return "bool"; }
inline const char *kind(int) { return "int"; }
inline const char *kind(double) { return "double"; }
inline const char *kind(const std::string &) { return "text"; }

inline std::uint64_t twice(std::uint64_t value) { return 2 * value; }
inline bool parse(const char *text, std::int64_t *out) { return (*out = text[0] - '0') >= 0; }
inline std::string greet(const std::string &name = std::string("wor") + "ld") { return "hello " + name; }
inline std::optional<int> lookup(const std::map<std::string, int> &table, const std::string &key) {
    const auto found = table.find(key);
    return found == table.end() ? std::nullopt : std::optional<int>(found->second);
}
inline int apply(const std::function<int(int)> &step, int start) { return step(step(start)); }

inline double total(const double *values, int count) {
    double sum = 0;
    for (int at = 0; at < count; ++at) sum += values[at];
    return sum;
}
inline void fill(unsigned char *buffer, std::size_t size) {
    for (std::size_t at = 0; at < size; ++at) buffer[at] = static_cast<unsigned char>(at + 1);
}

struct Failure : std::runtime_error {
    using std::runtime_error::runtime_error;
};
inline void fail() { throw Failure("it broke"); }

inline int shapes_alive = 0;
inline int alive() { return shapes_alive; }

class Shape {
public:
    Shape() { ++shapes_alive; }
    Shape(const Shape &) { ++shapes_alive; }
    virtual ~Shape() { --shapes_alive; }
    virtual double area() const = 0;
    virtual void move(Point &point) { point.x += 1; }
};
struct Square : Shape {
    explicit Square(double length) : side(length) {}
    double area() const override { return side * side; }
    double side;
};
inline std::unique_ptr<Shape> make_square(double side) { return std::make_unique<Square>(side); }
inline double moved(Shape &shape) {
    Point point;
    shape.move(point);
    return point.x;
}

class Scene {
public:
    void add(Shape *shape) { shapes_.push_back(shape); }
    void set_title(const char *title) { title_ = title; }
    const char *title() const { return title_; }
    double area() const {
        double sum = 0;
        for (const Shape *shape : shapes_) sum += shape->area();
        return sum;
    }
    Point &corner(int which) { return corners_[which]; }

private:
    std::vector<Shape *> shapes_;
    const char *title_ = "";
    Square own_{1};
    Point corners_[2] = {{1, 2}, {3, 4}};
};

class Row {
public:
    std::size_t size() const { return cells_.size(); }
    int &operator[](std::size_t at) { return cells_[at]; }
    auto begin() { return cells_.begin(); }
    auto end() { return cells_.end(); }

private:
    std::vector<int> cells_{5, 6, 7};
};

struct Pooled {
    static void *operator new(std::size_t size) { return ::operator new(size); }
    static void operator delete(void *memory) { ::operator delete(memory); }
};

class Visor {
    void operator delete(void *);

public:
    int depth() const { return 4; }
};
inline const Visor *current_visor() {
    static Visor only;
    return &only;
}

struct Reel {
    struct {
        int start;
    } loops[2];
};

enum fault { no_fault, syntax_fault };
inline enum fault fault(int raw) { return raw ? syntax_fault : no_fault; }

struct Counter {
    int count = 0;
};
inline std::shared_ptr<Counter> shared_counter() {
    static const auto only = std::make_shared<Counter>();
    return only;
}

inline int *raw() { return &shapes_alive; }
inline int print(const char *format, ...) { return format[0]; }
inline int call_back(int (*visit)(int)) { return visit(1); }
