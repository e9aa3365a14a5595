// What crosses on the CPU besides numbers and structs.
#pragma once
#include <Eigen/Core>
#include <array>
#include <complex>
#include <cstring>
#include <numeric>
#include <optional>
#include <span>
#include <string>
#include <vector>

inline std::complex<float> halved(std::complex<float> z) { return z / 2.0f; }
inline void conjugate(std::complex<double> *values, int count) { std::transform(values, values + count, values, [](auto z) { return std::conj(z); }); }
inline void negate(std::span<double> values) { for (double &each : values) each = -each; }
inline double total(const std::vector<double> &values) { return std::accumulate(values.begin(), values.end(), 0.0); }
inline std::vector<int> upto(int n) { std::vector<int> all(n); std::iota(all.begin(), all.end(), 0); return all; }
inline std::array<int, 2> swapped(std::array<int, 2> two) { return {two[1], two[0]}; }
inline std::pair<char, double> bumped(std::pair<char, double> pair) { return {pair.first + 1, pair.second + 1}; }
inline std::optional<int> next_of(std::optional<int> n) { return n ? std::optional(*n + 1) : n; }
inline std::string greeting(std::string_view name, const std::string &end) { return "\xc2\xa1" + std::string(name) + end; }
inline int length(const char *text) { return int(std::strlen(text)); }
inline int last_byte(const char *text, int text_len) { return text[text_len - 1]; }
inline const char *edition() { return "1.2"; }
inline Eigen::Vector2d applied(const Eigen::Matrix<double, 2, 3> &matrix, Eigen::Vector3d vector) { return matrix * vector; }
inline Eigen::Matrix2f counting() { return (Eigen::Matrix2f() << 1, 2, 3, 4).finished(); }

inline double *cells() { static double all[] = {1.5, 2.5}; return all; }
inline double *nothing() { return nullptr; }
inline double first_cell(const double *all) { return *all; }
inline void split_hours(int minutes, int &hours, int &rest) { hours = minutes / 60, rest = minutes % 60; }
inline bool try_halve(int &n) { return n % 2 == 0 && (n /= 2, true); }
template <class T> T half_of(T value) { return value / 2; }

struct Integrand { double (*function)(double, void *); void *context; };
inline double at_two(const Integrand *f) { return f->function(2, f->context); }
inline double at_three(double (*f)(double)) { return f ? f(3) : -1; }

inline int level = 1;
inline double *current = cells();
namespace limits { inline double highest = 9; }
inline int read_level() { return level; }

struct Amount { double value; void add(double more) { value += more; } };
struct Tally : Amount { int count; int doubled() const { return 2 * count; } };
struct alignas(64) Line { float first; };
inline float first_of(const Line *line) { return line->first; }
class Bag {
    std::vector<int> held;
public:
    void put(int n) { held.push_back(n); }
    int size() const { return int(held.size()); }
};
