// Declarations that need no adapting.
#pragma once

constexpr int LIMIT = 8;
enum class Side { Left, Right };

/// A point between `a` and `b`.
inline double mix(double a, double b, double t = 0.5) { return a + (b - a) * t; }
inline int pick(int) { return 1; }
inline int pick(Side) { return 2; }

struct Vec {
    double x, y;
    double dot(const Vec &other) const { return x * other.x + y * other.y; }
    void scale(double by) { x *= by, y *= by; }
};
