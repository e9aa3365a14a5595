// What only the CPU target has: objects with destructors, exceptions, static variables and libraries.
#pragma once
#include <stdexcept>
#include <string>
#include <vector>

inline int &tally(int which) { static int counts[2]; return counts[which]; }
inline int constructed() { return tally(0); }
inline int destroyed() { return tally(1); }

struct Point { double x, y; };
inline const Point kCorner{3, 4};
struct Named { int id = 7; int get_id() const { return id; } };
class Samples : public Named {
    std::vector<double> values_;
public:
    Point origin{1, 2};
    explicit Samples(int n = 2) : values_(std::size_t(n), 1.0) { ++tally(0); }
    Samples(const Samples &other) : Named(other), values_(other.values_) { ++tally(0); }
    ~Samples() { ++tally(1); }
    void add(double v) { values_.push_back(v); }
    double at(int i) const { return values_.at(std::size_t(i)); }
    double &operator[](int i) { return values_[std::size_t(i)]; }
    Samples &operator+=(double v) { add(v); return *this; }
    double sum() const { double s = 0; for (double v : values_) s += v; return s; }
    Samples doubled() const { Samples twin(*this); for (double &v : twin.values_) v *= 2; return twin; }
    Samples *self_if(bool wanted) { return wanted ? this : nullptr; }
};
struct Holder { Samples inner{3}; Samples &get() { return inner; } };
inline double by_value(Samples s) { s.add(1); return s.sum(); }
inline void by_pointer(Samples *s) { s->add(10); }

inline int checked(int n) { if (n < 0) throw std::invalid_argument("n\xc3\xa9gatif: " + std::to_string(n)); if (n == 0) throw 5; return n; }
inline int next_id() { static int id = 0; return ++id; }
inline double triple(double v) { return 3 * v; }
inline double lookup(int i) { static const double table[] = {0.5, 1.5, 2.5}; return table[i]; }
inline double total_x(const Point *points, int n) { double s = 0; for (int i = 0; i < n; ++i) s += points[i].x; return s; }
int from_library(int n);
int not_in_library(int n);
inline int needs_missing(int n) { return not_in_library(n); }
inline int first_of(const int *values, int count, const int **found) { *found = values; return count; }
inline int read_at(const int *place) { return *place; }
