// What C++ and jitted functions change, and containers.
#pragma once
#include <functional>
#include <random>
#include <set>
#include <stdexcept>
#include <string>
#include <vector>

using Engine = std::mt19937;
using Die = std::uniform_int_distribution<int>;

struct Counter {
    int count;
    int next() { return ++count; }
    void add(double more) { count += int(more); }
    Counter &operator+=(int more) { return count += more, *this; }
};
struct Two { Counter left, right; };
struct Half { char filler; operator double() const { return 5; } };

inline bool halve(double whole, double &half) { return half = whole / 2, true; }
/// @param[out] rest what is left
inline int divide(int a, int b, int &rest) { return rest = a % b, a / b; }
inline int spell(int n, std::string &first, std::string &second) { return first = std::to_string(n), second += "!", n; }

struct Problem { void *context; const double *weights; };
inline double first_of(const Problem &problem) { return *static_cast<double *>(problem.context) + *problem.weights; }
inline double sum(const double *values, int count) { return count ? *values + sum(values + 1, count - 1) : 0; }

inline int tracked = 0;
struct Tracked { Tracked() { ++tracked; } Tracked(const Tracked &) = delete; ~Tracked() { --tracked; } };
class Watcher {
    const Tracked *watched;
public:
    explicit Watcher(const Tracked &target) : watched(&target) {}
    int alive() const { return watched ? tracked : -1; }
};
inline int checked(int n) { return n < 0 ? throw std::domain_error("negative") : n; }

class Series {
    std::vector<double> values;
public:
    void add(double value) { values.push_back(value); }
    std::size_t size() const { return values.size(); }
    double operator[](std::size_t at) const { return values[at]; }
};
class Primes {
    std::set<int> all{2, 3, 5};
public:
    void add(int n) { all.insert(n); }
    std::size_t size() const { return all.size(); }
    bool contains(int n) const { return all.count(n); }
    auto begin() const { return all.begin(); }
    auto end() const { return all.end(); }
};
struct Triple {
    short parts[3];
    const short *begin() const { return parts; }
    const short *end() const { return parts + 3; }
};

struct Session;
inline Session *open_session(bool works) { static int own; return works ? reinterpret_cast<Session *>(&own) : nullptr; }
inline bool is_open(const Session *session) { return session; }
inline Two *the_two(bool exists) { static Two own; return exists ? &own : nullptr; }
inline int left_of(const Two *two) { return two->left.count; }

struct Amount {
    double value;
    Amount operator/(const Amount &other) const { return {value / other.value}; }
    Amount operator-() const { return {-value}; }
    Amount &operator+=(const Amount &other) { return value += other.value, *this; }
};
inline std::vector<Amount> amounts() { return {{6}, {3}}; }
inline double at_two(const std::function<double(double)> &function) { return function(2); }
