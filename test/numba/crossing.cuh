// Every way an argument or a result crosses, for the CUDA and the CPU target alike.
#pragma once
#include <cstdint>
#define BOTH __host__ __device__
#define LIMIT 12

constexpr float kScale = 1.5f;
enum Color { Red, Green = 5 };
enum class Sign : std::int8_t { Minus = -1, Plus = 1 };

namespace geo {
struct Vec3 {
    float x, y, z;
    static constexpr int kRank = 3;
    BOTH float dot(const Vec3 &o) const { return x * o.x + y * o.y + z * o.z; }
    BOTH void scale(float k = 2) { x *= k, y *= k, z *= k; }
    BOTH Vec3 operator+(const Vec3 &o) const { return {x + o.x, y + o.y, z + o.z}; }
    BOTH Vec3 operator-() const { return {-x, -y, -z}; }
    BOTH Vec3 &operator+=(const Vec3 &o) { return *this = *this + o; }
    BOTH float &operator[](int i) { return i == 0 ? x : i == 1 ? y : z; }
    BOTH float operator()(float k) const { return k * x; }
    BOTH static Vec3 unit() { return {1, 0, 0}; }
};
BOTH inline Vec3 operator*(float k, const Vec3 &v) { return {k * v.x, k * v.y, k * v.z}; }
BOTH inline bool operator==(const Vec3 &a, const Vec3 &b) { return a.x == b.x && a.y == b.y && a.z == b.z; }
BOTH inline void negate(Vec3 &v) { v = -v; }
BOTH inline void clear(Vec3 *v) { v->x = 0; }
struct Segment { Vec3 from, to; };
template <class T, int N = 2> struct Pack {
    T first;
    BOTH explicit Pack(T v) : first(v) {}
    BOTH T total() const { return first * N; }
    template <class U> BOTH U plus(U v) const { return v + U(first); }
};
using Pair = Pack<float>;
extern template struct Pack<int, 4>;
template struct Pack<int, 4>;
}  // namespace geo

struct Meters {
    double value;
    BOTH Meters(double v) : value(v) {}
    BOTH operator double() const { return value; }
};
typedef Meters Length;
BOTH inline double feet(Meters m) { return m.value * 3; }

struct Head { char tag; BOTH int code() const { return tag; } };
struct Tail { double weight; BOTH void gain() { weight += 1; } };
struct Mixed : Head, Tail {
    Sign sign;
    bool flag;
    union { int whole; float real; };
    unsigned low : 3;
    int high : 7;
    short grid[2][3];
};
BOTH inline double checksum(const Mixed &m) { return m.tag + m.weight + int(m.sign) + m.flag + m.whole + m.low + m.high + m.grid[1][2]; }
BOTH inline double weigh(const Tail &t) { return t.weight; }
#pragma pack(push, 1)
struct Packed { char c; std::int64_t n; };
#pragma pack(pop)
BOTH inline std::int64_t unpack(Packed p) { return p.n + p.c; }
struct Tuned { int gain = 4; int bias; };

BOTH inline float lerp(float a, float b, float t = 0.5f) { return a + (b - a) * t; }
BOTH inline int kind(int) { return 1; }
BOTH inline int kind(double) { return 2; }
BOTH inline int kind(bool) { return 3; }
BOTH inline int kind(Color) { return 4; }
BOTH inline int max(int a, int b, int c) { return a > b ? (a > c ? a : c) : (b > c ? b : c); }
BOTH inline bool invert(bool b) { return !b; }
BOTH inline std::int8_t narrow(std::int8_t n) { return std::int8_t(n - 1); }
BOTH inline std::uint64_t wide(std::uint64_t n) { return n << 33; }
BOTH inline Sign opposite(Sign s) { return s == Sign::Plus ? Sign::Minus : Sign::Plus; }
BOTH inline float length2(geo::Vec3 v = geo::Vec3{1, 2, 2}) { return v.dot(v); }

BOTH inline float sum(const float *values, int n) { float s = 0; for (int i = 0; i < n; ++i) s += values[i]; return s; }
BOTH inline float mean(const float *values, int count) { return sum(values, count) / float(count); }
BOTH inline void ramp(double *out, int n) { for (int i = 0; i < n; ++i) out[i] = i; }
BOTH inline double *second(double *p) { return p + 1; }
BOTH inline bool is_null(const int *p = nullptr) { return !p; }
BOTH inline int divide(int a, int b, int &remainder) { remainder = a % b; return a / b; }
BOTH inline void split(double v, int *whole, geo::Vec3 &rest) { *whole = int(v); rest = {float(v - *whole), 0, 0}; }
BOTH inline void powers(int n, int *out) { out[0] = n, out[1] = n * n, out[2] = n * n * n; }
BOTH inline void bump(double &v) { v += 1; }
BOTH inline void lost(int &v) { v = 99; }
BOTH inline void twice(int &v) { v *= 2; }
BOTH inline int first_of(const int (&values)[2]) { return values[0]; }

template <class T> BOTH T larger(T a, T b) { return a < b ? b : a; }
template BOTH float larger(float, float);
