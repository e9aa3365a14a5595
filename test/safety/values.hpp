// Writes, reads and conversions that could lose something without a word.
#pragma once
#include <array>
#include <istream>
#include <list>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <variant>
#include <vector>

struct Point { int x = 0, y = 0; std::vector<int> tags; };
struct Shape {
    std::vector<int> numbers;
    std::list<int> linked;
    std::array<int, 2> pair{};
    std::vector<Point> points;
    std::vector<std::vector<int>> rows;
    std::map<std::string, std::vector<int>> groups;
    std::set<int> ids;
    std::optional<Point> centre;
    std::string names[2];
    static inline std::vector<int> all;
    int count = 0;
    void add(int n) { numbers.push_back(n); }
    void drop_first_point() { points.erase(points.begin()); }
    const Shape &frozen() const { static const Shape one; return one; }
};

struct Wide {
    operator short() const { return 1; }
    operator long long() const { return 1LL << 40; }
    operator float() const { return 0.1f; }
    operator double() const { return 0.1; }
};
struct Box { std::string text = "full"; std::string get() && { return std::move(text); } std::string get() const & { return text; } };
inline int which(std::variant<float, double, char, std::string, long, bool> value) { return int(value.index()); }
inline std::vector<std::string> echo(const std::vector<std::string> &texts) { return texts; }
inline const char *same(const char *text) { return text; }

inline int read_int(std::istream &in) { int n = -1; in >> n; return n; }
inline long size_of(std::istream &in) { in.seekg(0, std::ios::end); long size = in.tellg(); in.seekg(1); return size; }
class Scanner { std::istream &in; public: explicit Scanner(std::istream &own) : in(own) {} int next() { return read_int(in); } };

class Ring {
    std::list<int> items{1, 2, 3};
public:
    auto begin() const { return items.begin(); }
    auto end() const { return items.end(); }
    void replace_second() { auto second = std::next(items.begin()); items.insert(second, 9); items.erase(second); }
    int touch() { return 0; }
};
