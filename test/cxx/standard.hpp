// The standard library's less usual types.
#pragma once
#include <atomic>
#include <bitset>
#include <chrono>
#include <expected>
#include <forward_list>
#include <map>
#include <memory>
#include <memory_resource>
#include <ranges>
#include <set>
#include <stdexcept>
#include <string>
#include <vector>

namespace standard {
inline std::expected<int, std::string> halve(int n) {
    if (n % 2) return std::unexpected("odd");
    return n / 2;
}
inline std::expected<void, std::out_of_range> check(int n) {
    if (n < 0) return std::unexpected(std::out_of_range("negative"));
    return {};
}
inline std::multimap<std::string, int> same_map(const std::multimap<std::string, int> &x) { return x; }
inline std::multiset<int> same_set(std::multiset<int> x) { return x; }
inline void prepend(std::forward_list<int> &x) { x.push_front(0); }
inline std::string join(std::initializer_list<std::string> parts) {
    std::string all;
    for (const auto &each : parts) all += each;
    return all;
}
inline int count_true(std::initializer_list<std::initializer_list<bool>> rows) {
    int count = 0;
    for (auto row : rows)
        for (bool each : row) count += each;
    return count;
}

struct Node {
    int n = 5;
    std::weak_ptr<Node> parent;
    std::atomic<int> visits{1};
};
inline int parent_of(const Node &node) { return node.parent.expired() ? -1 : node.parent.lock()->n; }
inline void bump(std::atomic<int> &counter) { ++counter; }
inline const std::atomic<int> &visits_of(const Node &node) { return node.visits; }
inline std::atomic<bool> stopping{false};
inline bool is_stopping() { return stopping; }
inline std::bitset<70> flipped(std::bitset<70> bits) { return bits.flip(69); }
inline __int128 negated(__int128 n) { return -n; }
inline unsigned __int128 halved(unsigned __int128 n) { return n / 2; }

inline auto upto(int n) { return std::views::iota(0, n); }
struct Numbers {
    std::vector<int> all{1, 2, 3};
    auto squares() const { return std::views::transform(all, [](int n) { return n * n; }); }
};

using Frames = std::chrono::duration<long, std::ratio<1, 60>>;
inline long frames_in(Frames time) { return time.count(); }
inline Frames frames(long count) { return Frames(count); }
inline std::chrono::weeks weeks(int count) { return std::chrono::weeks(count); }
inline int days_in(std::chrono::days time) { return int(time.count()); }
inline std::chrono::years years(int count) { return std::chrono::years(count); }
inline double picoseconds_in(std::chrono::duration<double, std::pico> time) { return time.count(); }
inline std::chrono::duration<long, std::pico> picoseconds(long count) { return std::chrono::duration<long, std::pico>(count); }
inline std::chrono::sys_days next_day(std::chrono::sys_days day) { return day + std::chrono::days(1); }

template <class T> struct Arena : std::allocator<T> {
    Arena() = default;
    template <class U> Arena(const Arena<U> &) {}
    template <class U> struct rebind {
        using other = Arena<U>;
    };
};
inline std::vector<int, Arena<int>> same_vector(const std::vector<int, Arena<int>> &x) { return x; }
inline std::pmr::string same_text(const std::pmr::string &x) { return x; }
inline std::pmr::map<int, std::pmr::vector<int>> same_nested(std::pmr::map<int, std::pmr::vector<int>> x) { return x; }

struct Counter {
    int n = 0;
    template <class Self> int read(this Self &&self) { return self.n; }
    void add(this Counter &self, int step) { self.n += step; }
};
inline const Counter &fixed_counter() {
    static const Counter counter{4};
    return counter;
}
inline int moved(const Counter &&counter) { return counter.n; }
}  // namespace standard
