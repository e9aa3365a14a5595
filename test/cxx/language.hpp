// What C++ accepts by its rules of look-up and conversion.
#pragma once
#include <array>
#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <type_traits>
#include <vector>

namespace language {

namespace v1 { struct Request { int id = 1; }; enum class Mode { on }; }
namespace v2 { struct Request { int id = 2; }; enum class Mode { on }; }
inline int serve(const v1::Request &request) { return 100 + request.id; }
inline int serve(const v2::Request &request) { return 200 + request.id; }
inline int serve(const std::vector<v1::Request> &) { return 3; }
inline int serve(const std::vector<v2::Request> &) { return 4; }
inline int serve(v1::Mode) { return 5; }
inline int serve(v2::Mode) { return 6; }
inline int corners(std::array<int, 3>) { return 3; }
inline int corners(std::array<int, 4>) { return 4; }
inline int widest(long n) { return 1; }
inline int widest(long long n) { return 2; }

namespace glyphs_72 {
inline int width() { return 8; }
inline int drawn = 0;
namespace fonts { struct Font { int size = 12; }; }
}
namespace glyphs = glyphs_72;
namespace letters = glyphs;
namespace left { inline int pick(int) { return 1; } inline int own() { return 1; } struct Both {}; }
namespace right { inline int pick(const std::string &) { return 2; } struct Both {}; using namespace glyphs; }
namespace api { using namespace left; using namespace right; inline int own() { return 3; } }

struct Colour {
    Colour() : red(1), green(2), blue(3) {}
    union {
        struct { float red; union { float green; struct { float lime; }; }; float blue; };
        float channels[3];
    };
};

struct Record { int id; };
struct Schedule { explicit Schedule(int n) : slots(n) {} int slots; };
struct Connection;
enum Level { low, high };
struct Draft { int id = 5; operator Record() const { return {id}; } };
struct Builder { explicit operator Schedule() const { return Schedule(7); } };
struct Wrapper {
    Record held{9};
    operator Record &() { return held; }
    operator Connection *() const { return (Connection *)16; }
    operator std::string() const { return "wrapped"; }
    operator Level() const { return high; }
};
struct Count { operator int() const { return 4; } };
inline int id_of(const Record &record) { return record.id; }
inline int id_of_first(const std::vector<Record> &records) { return records[0].id; }
inline int slots_of(const Schedule &schedule) { return schedule.slots; }
inline void renumber(Record &record) { record.id = 0; }
inline long port_of(Connection *connection) { return (long)connection; }
inline std::string repeat(const std::string &text, int times) { return times ? text + repeat(text, times - 1) : ""; }
inline int rank_of(Level level) { return level; }

struct Length { Length(double metres) : how(1) {} explicit Length(int feet) : how(2) {} int how; };
inline int how_made(const Length &length) { return length.how; }
inline int stretch(const Length &, const Record &) { return 1; }
inline int stretch(double, const Record &) { return 2; }
struct Pair { int a, b; };
inline int either(Pair) { return 1; }
inline int either(const std::vector<std::string> &) { return 2; }
inline int toggle(bool on) { return 1; }
inline int toggle(const std::string &name) { return 2; }
inline int named(const std::string &text) { return 1; }
inline int named(std::string &&other, int times = 1) { return 2; }

struct Meter {
    int read() const { return 1; }
    static int read(int channel) { return 10 + channel; }
};
struct Grid {
    int cells[2][2] = {{1, 2}, {3, 4}};
    int &operator()(int row, int column = 1) { return cells[row][column]; }
};
inline std::string sink;
inline int note(int level = 2, std::string &log = sink) { log += "x"; return level; }
struct Guarded {
    virtual ~Guarded() = default;
protected:
    int length(const std::string &text = std::string("four")) const { return (int)text.size(); }
};

struct Scan { int slices = 3; int doubled() const { return 2 * slices; } };
template <class T> class Holder {
    std::shared_ptr<T> content;
public:
    explicit Holder(bool filled = true) : content(filled ? std::make_shared<T>() : nullptr) {}
    T *operator->() const { return content.get(); }
};
struct Outer { Holder<Scan> inner; const Holder<Scan> &operator->() const { return inner; } };
using ScanHolder = Holder<Scan>;

enum Status { fine, bad_pattern };
struct Matcher {
    Matcher(const char *pattern, Status &status, std::string *why = nullptr) : first(*pattern) {
        if (!first) status = bad_pattern;
        if (!first && why) *why = "empty";
    }
    int first;
};
class Log {
public:
    void set_line(std::string &own) { line = &own; }
    int write(const char *text) { return line->append(text).size(); }

private:
    std::string *line = nullptr;
};
struct Tally { explicit Tally(int &total) : total(&total) {} void add() { ++*total; } private: int *total; };

inline std::string polite(int times) { return std::string(times, '!'); }
inline auto wording() -> std::string (*)(int) { return polite; }
inline auto adder(int step) { return [step](int to) { return to + step; }; }
inline auto counter() { return [n = std::make_unique<int>(0)]() mutable { return ++*n; }; }
inline auto prefixer(const std::string &prefix, const Scan &scan) { return [&] { return prefix + char('0' + scan.slices); }; }

struct WideText {
    template <class Sink> Sink &narrow(Sink &result) const { result.append("tide", 4); return result; }
    template <class Sink> int narrow_into(Sink *result) const { result->append("ebb", 3); return 3; }
};
template <std::size_t N> struct Planner {
    long axes = N;
    double step = -1;
    template <std::size_t D = N, std::enable_if_t<(D >= 1), int> = 0> explicit Planner(double step) : step(step) {}
    template <std::size_t D = N, std::enable_if_t<(D == 0), int> = 0> explicit Planner(long axes) : axes(axes) {}
};
using Dynamic = Planner<0>;
using Fixed = Planner<3>;
struct Box { int held = 6; friend int box(const Box &box) { return box.held; } };
inline bool spell(const std::string &word, std::string *root = nullptr) { if (root) *root = "ro"; return word == "root"; }

class Device {
    int port_;
public:
    explicit Device(int port) : port_(port) {}
    virtual ~Device() = default;
    int port() const { return port_; }
    virtual int reading() const { return 0; }
    virtual int model() const final { return 1; }
};
struct Sensor : virtual Device { explicit Sensor(int port) : Device(port + 100) {} };
struct Pinned : virtual Device { Pinned() : Device(1) {} Pinned(const Pinned &) = delete; };
inline int poll(const Device &device) { return device.port() + device.reading(); }

struct Gram {};
struct Unit {};
struct Ounce : Unit { operator Gram() const { return {}; } };
inline int weigh(Gram, Gram) { return 1; }
inline int weigh(const Unit &, Gram) { return 2; }

struct Tare {};
struct Weight { int how = 0; Weight() = default; Weight(const Tare &) : how(1) {} };
struct Reading { operator Weight() const { Weight made; return made.how = 2, made; } };
struct Scale : Tare, Reading {};
struct Balance { operator Scale() const { return {}; } };

template <class T> struct Store { template <bool> struct Place { T at = 4; }; };
class Shelf {
    Store<int> store;
public:
    Store<int>::Place<true> first() const { return {}; }
};

struct Root {
    int pick(double) const { return 1; }
    int pick(const char *) const { return 2; }
    template <class T> int pick(T, T) const { return 4; }
};
struct Stem : private Root {
    using Root::pick;
    int pick(double) const { return 3; }
    template <class T> int pick(T, T) const { return 5; }
};
struct Leaf : private Stem { using Stem::pick; };

struct Cells {
    struct Cell {
        explicit Cell(const int &at) : at(at) {}
        Cell(const Cell &) = delete;
        int get() const { return at; }
    private:
        const int &at;
    };
    struct Cursor {
        int at;
        Cell operator*() const { return Cell(at); }
        Cursor &operator++() { return ++at, *this; }
        bool operator!=(const Cursor &other) const { return at != other.at; }
    };
    Cursor begin() const { return {0}; }
    Cursor end() const { return {3}; }
};

enum class Tint { red = 1 };
struct Paint { Paint(Tint) {} };
struct Switch { Switch(bool on) : on(on) {} bool on; };
struct Primer { Primer(long) {} explicit Primer(Tint) {} };
inline int coat(const Primer &) { return 3; }
inline int coat(double) { return 1; }
inline int coat(const Paint &) { return 2; }
inline int tint_number(int n) { return n; }
inline bool is_on(const Switch &s) { return s.on; }
inline int dial(bool) { return 1; }
inline int dial(int, int) { return 2; }
inline int width_of(int) { return 32; }
template <class T, std::enable_if_t<std::is_integral_v<T>, int> = 0> int width_of(T) { return 8 * sizeof(T); }
struct Link { Link *next; int n; };
struct Chain { std::shared_ptr<Chain> next; int n; };
struct Twig { Twig(Twig *parent = nullptr, int n = 0) : parent(parent), n(n) {} Twig *parent; int n; };
struct Flag { explicit Flag(bool on) : on(on) {} bool on; };
inline int put(int) { return 1; }
inline int put(char) { return 2; }

}
