#pragma once
#include "../core/core.hpp"

namespace geo {
struct Grid;
}

struct Circle : geo::Shape {
    explicit Circle(double own) : radius(own) {}
    double area() const { return 3 * radius * radius; }
    double radius;
};
struct TooSmall : geo::Error {
    using Error::Error;
};
struct Mirror {};
inline geo::Point operator*(const geo::Point &point, Mirror) { return {-point.x, point.y}; }
inline void shift(geo::Point &point) { point.x += 1; }
inline geo::Cursor cursor_on(const geo::Point &point) { return {&point}; }
inline geo::Unit same_unit(geo::Unit unit = geo::Unit::foot) { return unit; }
inline std::unique_ptr<geo::Shape> make_circle() { return std::make_unique<Circle>(2); }
inline std::vector<geo::Point> corners() { return {{1, 2}}; }
inline const geo::Grid *same_grid(const geo::Grid *grid) { return grid; }
inline bool is_open(geo::Session *session) { return session != nullptr; }
inline void fail_in_core() { geo::fail(); }
inline void fail_here() { throw TooSmall("shapes"); }
