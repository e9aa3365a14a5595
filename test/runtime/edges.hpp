#include <chrono>
#include <complex>
#include <filesystem>

#define EIGHT(p) int p##0, int p##1, int p##2, int p##3, int p##4, int p##5, int p##6, int p##7
#define MANY EIGHT(a), EIGHT(b), EIGHT(c), EIGHT(d), EIGHT(e), EIGHT(f), EIGHT(g), EIGHT(h)

struct Cell {
    int value = 1;
};
struct Watcher {
    const Cell *cell = nullptr;
    void watch(MANY, const Cell *given) { cell = given; }
};
inline void bump(MANY, Cell &cell) { ++cell.value; }
inline const Cell &fixed() {
    static const Cell cell;
    return cell;
}

using Moment = std::chrono::system_clock::time_point;
inline long long seconds_of(Moment at) { return std::chrono::duration_cast<std::chrono::seconds>(at.time_since_epoch()).count(); }
inline Moment same_moment(Moment at) { return at; }
inline long long count_ns(std::chrono::nanoseconds length) { return length.count(); }
inline long long count_ms(std::chrono::milliseconds length) { return length.count(); }
inline std::chrono::nanoseconds from_ns(long long count) { return std::chrono::nanoseconds(count); }
inline std::chrono::duration<double> from_seconds(double count) { return std::chrono::duration<double>(count); }
inline std::complex<float> doubled(std::complex<float> value) { return value + value; }
inline std::filesystem::path parent_of(const std::filesystem::path &path) { return path.parent_path(); }

template <class Period> using Ticks = std::chrono::duration<long long, Period>;
inline long long count_as(Ticks<std::atto> length) { return length.count(); }
inline long long count_fine_thirds(Ticks<std::ratio<1, 3000000000>> length) { return length.count(); }
inline long long count_ps(std::chrono::time_point<std::chrono::system_clock, Ticks<std::pico>> at) { return at.time_since_epoch().count(); }
inline Ticks<std::atto> from_as(long long count) { return Ticks<std::atto>(count); }
inline Ticks<std::exa> from_eons(long long count) { return Ticks<std::exa>(count); }

// The runtime has a class of this name too.
struct Node { int id = 3; };
template <class T> struct Only { enum Kind { One }; Only() = default; Only(const Only &) = delete; T held; };
inline Only<Node>::Kind kind_of(const Only<Node> &) { return Only<Node>::One; }
