// What C and C++ libraries commonly ask of their callers.
#pragma once

#include <cstdio>
#include <cstring>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#define SQUARE(x) ((x) * (x))
#define STREAM_INIT {3}
#define text_length length_of

enum Flags { quick = 1, quiet = 2 };
struct Point {
    double x, y;
    double &operator()(int row, int column) { return row == column ? x : y; }
};
struct Stream {
    int size;
    float *input;
    void *user;
    const char *name;
    char label[8];
    double cells[2][2];
    Point corners[2];
    Flags flags;
};

inline int length_of(char *text) { return text[0] = 'x', int(std::strlen(text)); }
inline int sum_bytes(const char *data, std::size_t size) { return size ? data[0] + sum_bytes(data + 1, size - 1) : 0; }
inline float mix(const float *const *channels, int count) { return channels[0][1] + channels[count - 1][1]; }
inline void twice(double *values, int count) {
    while (count-- > 0) values[count] *= 2;
}
inline double norm1(const double *vector) { return vector[0] + vector[1]; }
inline int code_of(char letter) { return letter; }
inline int bits_of(Flags flags) { return flags; }
inline void move_right(void *point) { static_cast<Point *>(point)->x += 1; }
inline long double wider(long double number) { return 2 * number; }

struct Session;
inline int open_session(int number, Session **session) { return *session = reinterpret_cast<Session *>(new int(number)), 0; }
inline int close_session(Session **session) { return *std::unique_ptr<int>(reinterpret_cast<int *>(*session)); }

inline int shapes_alive = 0;
struct Shape {
    double side;
    explicit Shape(double own) : side(own) { ++shapes_alive; }
    Shape(const Shape &other) : Shape(other.side) {}
    Shape &operator=(const Shape &) = default;
    virtual ~Shape() { --shapes_alive; }
    double area() const { return side * side; }
};
inline std::unique_ptr<Shape> make_shape(double side) { return side > 0 ? std::make_unique<Shape>(side) : nullptr; }
struct Scene {
    std::shared_ptr<Shape> chosen;
    std::vector<double> weights{1, 2};
    std::string title;
    std::vector<Shape> shapes;
};

using Rows = std::vector<std::vector<double>>;
inline void add_row(Rows &rows) { rows.push_back({5, 6, 7}); }
inline double corner(const Rows &rows) { return rows.back().back(); }
inline bool append(const std::vector<double> &from, std::vector<double> &to) { return to.push_back(from.back()), true; }
inline std::map<std::string, int> tally(const std::vector<std::string> &words) {
    std::map<std::string, int> counts;
    for (const std::string &each : words) ++counts[each];
    return counts;
}
inline int distinct(const std::set<int> &numbers) { return int(numbers.size()); }
inline std::tuple<char, double, short> rotated(std::tuple<short, char, double> all) {
    return {std::get<1>(all), std::get<2>(all), std::get<0>(all)};
}

template <int N> int times(int number) { return N * number; }
template <class Container> double last(const Container &all) { return all.back(); }

struct Axes {
    char (*names)[8];
    char unit[4];
};
inline void init_axes(Axes *axes) {
    static char names[2][8];
    axes->names = names;
}
/// @param[out] rejected how many there are
inline int read_axes(int *rejected, Axes **out) {
    static Axes own{nullptr, "deg"};
    *rejected = 2, *out = &own;
    return 0;
}

namespace sky {
struct Star {
    std::string name;
};
inline int count_stars(std::vector<Star> &stars) { return int(stars.size()); }
} // namespace sky

struct Phasor {
    float real, imag;
};
inline void rotate_into(Phasor value, Phasor *turned) { *turned = {-value.imag, value.real}; }
struct Table {
    double **rows;
};
inline double second_row(double **rows) { return rows[1][0]; }

inline std::shared_ptr<std::vector<double>> shared_values(int count) {
    return count ? std::make_shared<std::vector<double>>(count, 1.5) : nullptr;
}
