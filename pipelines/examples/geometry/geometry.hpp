// A small library for `npm start` to bind.
#pragma once
#include <cmath>
#include <vector>

namespace geometry {

/// A point or a direction in space.
template <class T> struct Vec3 {
    T x, y, z;

    T dot(const Vec3 &other) const { return x * other.x + y * other.y + z * other.z; }
    T length() const { return std::sqrt(dot(*this)); }
    Vec3 operator-(const Vec3 &other) const { return {x - other.x, y - other.y, z - other.z}; }
};

using Vec3f = Vec3<float>;

/// The value that lies the fraction `t` of the way from `a` to `b`.
inline double lerp(double a, double b, double t = 0.5) { return a + (b - a) * t; }

/// The length of the line through the points.
inline float path_length(const std::vector<Vec3f> &points) {
    float total = 0;
    for (std::size_t i = 1; i < points.size(); ++i) total += (points[i] - points[i - 1]).length();
    return total;
}

}  // namespace geometry
