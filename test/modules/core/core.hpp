#pragma once
#include <memory>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

namespace geo {
enum class Unit { metre, foot };
struct Error : std::runtime_error {
    using runtime_error::runtime_error;
};
struct Point {
    double x = 0, y = 0;
    Point operator*(double factor) const { return {x * factor, y * factor}; }
};
struct Shape {
    virtual ~Shape() = default;
    virtual double area() const { return 0; }
    virtual std::string name() const { return "shape"; }
    Point origin;
};
struct Cursor {
    const Point *at;
    double x() const { return at->x; }
};
struct Session;
inline Session *open_session() { return reinterpret_cast<Session *>(16); }
inline double area_of(const Shape &shape) { return shape.area(); }
inline double area_on_thread(const Shape &shape) {
    double area = 0;
    std::thread([&] { area = shape.area(); }).join();
    return area;
}
inline const Point &zero() {
    static const Point point;
    return point;
}
inline void fail() { throw Error("core"); }
inline long owners(std::shared_ptr<Shape> shape) { return shape.use_count() > 0; }
inline Unit other(Unit unit) { return unit == Unit::metre ? Unit::foot : Unit::metre; }
}  // namespace geo
