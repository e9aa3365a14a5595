#pragma once
#include <map>
#include <string>
#include <vector>

extern "C" int PyGILState_Check();

namespace lib {
// Templates

/// The larger of two.
template <class T> T larger(T a, T b) { return a < b ? b : a; }
template <class T> struct Box {
    T item{};
    T get() const { return item; }
};
struct Number {
    double value = 2.5;
    template <class T> T as() const { return T(value); }
};

// Rules

constexpr int version = 3;
inline int old_name() { return 1; }
inline int internal_a() { return 0; }
inline int debug_42() { return 0; }
inline int pick(int) { return 1; }
inline int pick(double) { return 2; }
inline bool holds_gil() { return PyGILState_Check(); }
inline bool releases_gil() { return PyGILState_Check(); }
inline void divide(int a, int b, int *quotient, int &rest) { *quotient = a / b, rest = a % b; }
inline void corners(float *values) { values[0] = 1, values[1] = 2; }
inline std::string raw() { return "ab"; }
enum class Mode { Fast, Slow };
enum Plain { First, Second };

struct Counted {
    static inline int alive = 0;
    int id = 7;
    static inline int limit = 5;
    Counted() { ++alive; }
    Counted(const Counted &other) : id(other.id) { ++alive; }
    ~Counted() { --alive; }
};
inline Counted *make_counted() { return new Counted; }
struct Shelf {
    Number number;
    Number &copied() { return number; }
    const Counted *watched = nullptr;
};
inline void watch(Shelf &shelf, const Counted &counted) { shelf.watched = &counted; }

class Guarded {
protected:
    int secret() const { return 11; }
    int hidden = 4;
};

// Properties

class Dial {
public:
    int level() const { return level_; }
    void change_level(int level) { level_ = level; }
    static int count() { return count_; }
    static void recount(int count) { count_ = count; }
    double getWidth() const { return width_; }
    void setWidth(double width) { width_ = width; }
    bool isOpen() const { return true; }

private:
    int level_ = 1;
    double width_ = 0;
    static inline int count_ = 0;
};

// Containers

struct Inventory {
    std::vector<int> items;
    std::map<std::string, double> prices;
};
inline void append_one(std::vector<int> &items) { items.push_back(1); }

// Method sets

struct Animal {
    virtual ~Animal() = default;
    virtual std::string label() const { return "animal"; }
};
struct Rock {
    virtual ~Rock() = default;
    virtual int weight() const = 0;
};
inline std::string label_of(const Animal &animal) { return animal.label(); }
inline int weight_of(const Rock &rock) { return rock.weight(); }

// Boxes and arrays

inline void toggle(bool *flag, std::string &text) { *flag = !*flag, text += "!"; }
inline int sum3(const int values[3]) { return values[0] + values[1] + values[2]; }
inline void double3(int values[3]) { for (int i = 0; i < 3; ++i) values[i] *= 2; }
inline void scale(float *values, std::size_t count, float factor) { for (std::size_t i = 0; i < count; ++i) values[i] *= factor; }
}  // namespace lib
