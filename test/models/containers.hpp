// Every kind of container with every kind of element, and the ways in which C++ changes them.
#pragma once
#include <algorithm>
#include <array>
#include <deque>
#include <list>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <variant>
#include <vector>

namespace containers {

struct Plain { int id = 0; long count = 0; const char *note = nullptr; };
struct Census {
    static inline int alive = 0;
    Census() { ++alive; }
    Census(const Census &) { ++alive; }
    Census &operator=(const Census &) = default;
    ~Census() { --alive; }
};
struct Rich { std::string name; int id = 0; long count = 0; std::vector<int> tags; Census census; };

// The name of a field is that of its container, and then that of its element.
struct Store {
#define ANY(name, ...) \
    __VA_ARGS__ name{}; \
    __VA_ARGS__ read_##name() const { return name; } \
    __VA_ARGS__ &access_##name() { return name; }
#define FIXED(name, ...) \
    ANY(name, __VA_ARGS__) \
    void reverse_##name() { std::reverse(name.begin(), name.end()); }
#define SEQUENCE(name, ...) \
    FIXED(name, __VA_ARGS__) \
    void push_##name(__VA_ARGS__ more) { name.insert(name.begin(), more.begin(), more.end()); } \
    void drop_##name() { if (!name.empty()) name.erase(name.begin()); }
#define KEYED(name, ...) \
    ANY(name, __VA_ARGS__) \
    void push_##name(__VA_ARGS__ more) { name.insert(more.begin(), more.end()); } \
    void drop_##name(int key) { name.erase(key); }

    SEQUENCE(vector_int, std::vector<int>)
    SEQUENCE(vector_bool, std::vector<bool>)
    SEQUENCE(vector_text, std::vector<std::string>)
    SEQUENCE(vector_plain, std::vector<Plain>)
    SEQUENCE(vector_rich, std::vector<Rich>)
    SEQUENCE(vector_row, std::vector<std::vector<int>>)
    SEQUENCE(vector_pair, std::vector<std::pair<int, Rich>>)
    SEQUENCE(vector_variant, std::vector<std::variant<int, Rich>>)
    SEQUENCE(deque_int, std::deque<int>)
    SEQUENCE(deque_rich, std::deque<Rich>)
    SEQUENCE(list_text, std::list<std::string>)
    SEQUENCE(list_rich, std::list<Rich>)
    FIXED(array_int, std::array<int, 4>)
    FIXED(array_rich, std::array<Rich, 4>)
    KEYED(map_int, std::map<int, int>)
    KEYED(map_rich, std::map<int, Rich>)
    KEYED(map_row, std::map<int, std::vector<int>>)
    KEYED(hash_plain, std::unordered_map<int, Plain>)
    KEYED(set_int, std::set<int>)
    KEYED(hashset_int, std::unordered_set<int>)

    Plain carray_plain[4];
    std::vector<Plain> read_carray_plain() const { return {carray_plain, carray_plain + 4}; }

    std::optional<Rich> optional_rich;
    std::optional<Rich> read_optional_rich() const { return optional_rich; }
    void drop_optional_rich() { optional_rich.reset(); }

    std::unique_ptr<Rich> box_rich;
    std::optional<Rich> read_box_rich() const { return box_rich ? std::optional(*box_rich) : std::nullopt; }
    void drop_box_rich() { box_rich.reset(); }

    // Changes each element in place.
    void count_up() {
        for (auto &each : vector_plain) ++each.count;
        for (auto &each : vector_rich) ++each.count;
        for (auto &each : deque_rich) ++each.count;
        for (auto &each : list_rich) ++each.count;
        for (auto &each : array_rich) ++each.count;
        for (auto &each : carray_plain) ++each.count;
        for (auto &each : map_rich) ++each.second.count;
        for (auto &each : hash_plain) ++each.second.count;
        if (optional_rich) ++optional_rich->count;
        if (box_rich) ++box_rich->count;
    }

    void touch() {}
};

inline void count_one(Plain *element) { ++element->count; }
inline void count_one(Rich *element) { ++element->count; }

// With this, any call may reach the store.
class Keeper {
    Store *store = nullptr;
public:
    void set(Store *own) { store = own; }
};

}  // namespace containers
