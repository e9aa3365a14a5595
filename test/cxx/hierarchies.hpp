// Interfaces whose objects a library makes, and the small classes that stand for a number, a pointer or a value.
#pragma once
#include <boost/intrusive_ptr.hpp>
#include <boost/mpl/integral_c.hpp>
#include <boost/operators.hpp>
#include <cstdlib>
#include <functional>
#include <iterator>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace hierarchies {
struct Shape {
    virtual ~Shape() = default;
    virtual double length(double scale = 2) const = 0;
    virtual int put(int) { return 1; }
    virtual int put(const std::string &) { return 2; }
};
struct Tagged {
    virtual ~Tagged() = default;
    int tag = 7;
};
struct Circle : Tagged, virtual Shape {
    double length(double scale) const override { return 3 * scale; }
    int put(int) override { return 3; }
    virtual int radius() const = 0;
};
inline int &alive() { static int count; return count; }
inline Shape *new_circle() {
    struct Padding { virtual ~Padding() = default; long words[3] = {}; };
    struct Hidden : Padding, Circle {
        Hidden() { ++alive(); }
        ~Hidden() override { --alive(); }
        int radius() const override { return 5; }
    };
    return new Hidden;
}
inline std::shared_ptr<const Shape> shared_circle() { return std::shared_ptr<Shape>(new_circle()); }
inline std::unique_ptr<Shape> unique_circle() { return std::unique_ptr<Shape>(new_circle()); }
struct Frame { Tagged part; };
inline Tagged *lasting() { static Tagged own; return &own; }

struct Writer {
    virtual ~Writer() = default;
    virtual int write(int n) const { return n; }
    int write(int n, int more = 1) const { return n + more; }
};
struct Stream : private virtual Tagged { virtual int get() { return 1; } };
struct Later;
inline int take(Later &&) { return 1; }

struct Flag {
    Flag(int n = 0) : bit(n) {}
    operator unsigned char() const { return bit; }
    unsigned char bit;
};
struct Share { operator double() const { return 0.5; } };
struct Link {
    typedef int Link::*Truth;
    operator Truth() const { return to ? &Link::to : nullptr; }
    int to = 0;
};
struct Size { int width = 4; };
struct MaybeSize : std::optional<Size> {
    MaybeSize() = default;
    explicit MaybeSize(int width) : std::optional<Size>(Size{width}) {}
};
struct SizePointer : std::shared_ptr<Size> {
    SizePointer() = default;
    explicit SizePointer(int width) : std::shared_ptr<Size>(new Size{width}) {}
};

struct Money : boost::additive<Money, boost::multipliable<Money, double, boost::totally_ordered<Money>>> {
    explicit Money(double n) : amount(n) {}
    Money &operator+=(const Money &other) { return amount += other.amount, *this; }
    Money &operator-=(const Money &other) { return amount -= other.amount, *this; }
    Money &operator*=(double by) { return amount *= by, *this; }
    bool operator<(const Money &other) const { return amount < other.amount; }
    bool operator==(const Money &other) const { return amount == other.amount; }
    double amount;
};

struct Trouble : std::runtime_error {
    using runtime_error::runtime_error;
    static int code_of(const std::string &name) { return int(name.size()); }
};

struct Cluster {
    template <class Item> explicit Cluster(const std::vector<Item> &items) : sizes(items.begin(), items.end()) {}
    template <class T> void read(const std::string &key, T &value) const { value = T(key.size()) / 2; }
    std::vector<Size> all() const { return sizes; }
private:
    std::vector<Size> sizes;
};

struct Packet {
    Packet() = default;
    Packet(const Packet &other) : port(other.port) {}
    ~Packet() { delete next; }
    void inner(Packet *adopted) { next = adopted; }
    void inner(const Packet &copied) { next = new Packet(copied); }
    Packet *inner() const { return next; }
    Packet *clone() const { return new Packet(*this); }
    int port = 0;
private:
    Packet *next = nullptr;
};

struct Widget {
    Widget(Widget *own = nullptr) : parent(own) {}
    Widget(const Widget &) {}
    ~Widget() {}
    Widget *parent = nullptr;
};

struct Event {
    void add(std::shared_ptr<Size> size) { sizes.push_back(size); }
    void add(Size *size) { add(std::shared_ptr<Size>(size)); }
    long owners() const { return sizes.back().use_count(); }
private:
    std::vector<std::shared_ptr<Size>> sizes;
};

struct Element {
    virtual ~Element() { --alive(); }
    Element() { ++alive(); }
    void add_ref() { ++ref_count; }
    void release() { if (--ref_count == 0) delete this; }
    int ref_count = 0;
};
inline void intrusive_ptr_add_ref(Element *element) { element->add_ref(); }
inline void intrusive_ptr_release(Element *element) { element->release(); }
inline boost::intrusive_ptr<Element> parse() { return new Element; }
inline int count_in(const boost::intrusive_ptr<Element> &element) { return element ? element->ref_count : -1; }

struct Bit {
    operator bool() const { return on; }
    bool on;
};

struct Store {
    static inline const std::string_view REMOVE{std::getenv("PATH") ? "\xff-" : "\xff+"};
    bool removes(const std::function<std::string_view()> &decide) const { return decide().data() == REMOVE.data(); }
    bool is_removal(std::string_view value) const { return value.data() == REMOVE.data(); }
    int compare() const { return order("ab", "c"); }
    int (*order)(std::string_view, std::string) = nullptr;
};

struct plain_error { std::string msg; };
inline void fail() { throw plain_error{"too close"}; }
struct Statics { Statics() = delete; static int one() { return 1; } };
struct Digits {
    const std::vector<int>::const_iterator begin() const { return all.begin(); }
    const std::vector<int>::const_iterator end() const { return all.end(); }
private:
    std::vector<int> all{1, 2};
};

struct Form {
    std::vector<Size>::iterator find(int width) { return sizes.begin() + (width == 4 ? 0 : 1); }
    const std::vector<Size> &all() const { return sizes; }
private:
    std::vector<Size> sizes{Size{}};
};

struct Cells {
    Size *begin() const { return cells.get(); }
    Size *end() const { return cells.get() + 1; }
private:
    std::unique_ptr<Size[]> cells{new Size[1]};
};
inline const Cells &cells() { static Cells own; return own; }

template <class... Parts, class From> std::tuple<Parts...> split(From from) { return {Parts(from)...}; }
inline int first_part() { return std::get<0>(split<int, float>(2.5)); }

struct Wide : Size {};
struct Shelf { std::vector<Wide> all{Wide{{1}}, Wide{{2}}}; };
inline void widen(Size &size) { size.width += 10; }

struct Pair { int key, count; };
struct Tally {
    std::vector<Pair> all{{1, 10}, {2, 20}};
    void swap_and_count() { all = {{2, 25}, {1, 15}}; }
    void fill(int size) {
        all.clear();
        for (int key = 1; key <= size; ++key) all.push_back({key, 10 * key});
    }
    void reverse() { all = {all.rbegin(), all.rend()}; }
};
inline void count_one(Pair &pair) { ++pair.count; }

struct Branch;
struct Trunk { std::vector<Branch> branches; };
struct Branch { ~Branch() {} char *label = nullptr; Trunk trunk; };

struct Sender { virtual ~Sender() = default; int sent = 1; virtual int kind() const { return 0; } };
struct Receiver { virtual ~Receiver() = default; int received = 2; };
struct Relay : virtual Sender, virtual Receiver {};
struct Echo : virtual Receiver, virtual Sender { int kind() const override { return 3; } };
struct Station : Relay, Echo {};
struct Tower : Station, Size {};
inline int traffic(const Sender &from, const Receiver &to) { return from.sent + to.received + 10 * from.kind(); }

struct Fault : std::runtime_error { explicit Fault(const std::string &text) : runtime_error(text) {} };
struct Jam : virtual Fault { Jam() : Fault("jammed") {} };
inline void jam() { throw Jam(); }
inline std::string caught(const std::function<void()> &work) {
    try { work(); } catch (const Jam &error) { return error.what(); }
    return "";
}

struct Crate { std::vector<std::unique_ptr<Size>> all; Crate() { all.emplace_back(new Size{3}); } };
struct Depot {
    std::vector<std::unique_ptr<Size>> &all() { return hidden->all; }
private:
    std::unique_ptr<Crate> hidden{new Crate};
};
inline int total_width(const std::vector<std::unique_ptr<Size>> &all) { return all[0]->width + all.back()->width; }
inline int width_of(const std::map<std::string, std::unique_ptr<Size>> &all) { return all.at("a")->width; }

struct Berth { Berth(char given) : at(given) {} char at; };
#define FIRST_PLACE Berth((char)1)

struct Printer { template <class T> static int width(T, int more = 1) { return int(sizeof(T)) + more; } };
template <> inline int Printer::width(std::string, int more) { return 100 + more; }

class Token {
    friend void intrusive_ptr_add_ref(Token *token) { ++token->holders; }
    friend void intrusive_ptr_release(Token *token) { if (--token->holders == 0) delete token; }
    int holders = 0;
public:
    static inline int living = 0;
    Token() { ++living; }
    ~Token() { --living; }
    int shared_by() const { return holders; }
    static boost::intrusive_ptr<Token> make() { return new Token; }
};
inline int holders_of(boost::intrusive_ptr<Token> token) { return token->shared_by(); }

class Calendar {
    class Today {
    public:
        using Day = int;
        Today &operator=(Day given) { day = given; return *this; }
        Day value() const { return day; }
    private:
        Day day = 0;
    };
    struct Page { int number; };
    struct Secret { int code; };
    Today own;
public:
    using Sheet = Page;
    Today &today() { return own; }
    Sheet sheet(int number) const { return {number}; }
};

struct Registry {
    std::vector<int> all;
    std::back_insert_iterator<std::vector<int>> enrol(int number) { return std::back_inserter(all) = number; }
};

// MPL makes a constant of the value before the first enumerator.
enum Style { plain_style, bold_style };
inline int first_style() { return boost::mpl::integral_c<Style, plain_style>::value; }

struct Instant {
    int at;
    int operator-(const Instant &other) const { return at - other.at; }
};
inline int operator*(const Instant &instant, int times) { return instant.at * times; }
struct Day : Instant {
    explicit Day(int own) : Instant{own} {}
    int operator*(const Day &other) const { return at * other.at; }
};
inline int operator-(const Day &day, const std::string &name) { return day.at - int(name.size()); }

template <class It> class Found {
    It first{}, last{};
public:
    void set(It from, It to) { first = from, last = to; }
    std::string text() const { return {first, last}; }
};
using FoundText = Found<std::string::const_iterator>;
inline bool find_rest(const std::string &text, FoundText &found) { return found.set(text.begin() + 1, text.end()), true; }
}  // namespace hierarchies
