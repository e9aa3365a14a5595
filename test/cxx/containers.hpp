// Classes that derive from the standard's containers or hand out their iterators, and the less usual holders.
#pragma once
#include <array>
#include <boost/optional.hpp>
#include <boost/shared_ptr.hpp>
#include <boost/weak_ptr.hpp>
#include <cstdint>
#include <deque>
#include <list>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

namespace containers {

struct Spot { int x, y; };
struct Payload : std::vector<std::uint8_t> { Payload() : std::vector<std::uint8_t>{104, 105} {} };
struct Path : std::vector<Spot> { int capacity() const { return -1; } };
template <class T> struct Corners : std::array<T, 2> {};
inline Corners<Spot> outline() { return {{Spot{1, 2}, Spot{3, 4}}}; }
struct Stock : std::map<std::string, int> {};
class Queue : std::list<int> {
public:
    using std::list<int>::size;
    using std::list<int>::push_back;
    using std::list<int>::front;
};

struct Tag { int key; };
class Tags {
    std::list<Tag> all{{1}, {2}, {3}};
    std::vector<int> marks{7, 8};
public:
    using iterator = std::list<Tag>::iterator;
    iterator begin() { return all.begin(); }
    iterator end() { return all.end(); }
    std::vector<int>::const_iterator marksBegin() const { return marks.begin(); }
    std::vector<int>::const_iterator marksEnd() const { return marks.end(); }
    iterator find(int key) { auto at = all.begin(); while (at != all.end() && at->key != key) ++at; return at; }
    iterator erase(std::list<Tag>::const_iterator at) { return all.erase(at); }
    void mark(int n) { marks.push_back(n); }
};
struct Index : std::map<int, std::vector<int>> {};

struct Photo {
    int width = 640;
    static std::auto_ptr<Photo> open() { return std::auto_ptr<Photo>(new Photo); }
    static int consume(std::auto_ptr<Photo> photo) { return photo->width; }
};

struct Watched { Watched() { ++alive; } ~Watched() { --alive; } static inline int alive = 0; };
inline std::shared_ptr<void> token() { return std::make_shared<Watched>(); }
struct Session { std::shared_ptr<void> context; };
inline std::unique_ptr<int[]> squares(int n) { auto made = std::make_unique<int[]>(n); while (n--) made[n] = n * n; return made; }
inline int second_of(std::unique_ptr<int[]> values) { return values[1]; }

struct Ticket { std::unique_ptr<int> number = std::make_unique<int>(4); bool is_valid() const { return bool(number); } };
inline std::optional<Ticket> issue(bool yes) { return yes ? std::optional<Ticket>(Ticket()) : std::nullopt; }
inline int redeem(std::optional<Ticket> ticket) { return ticket ? *ticket->number : 0; }
struct Lock { int depth = 2; private: std::mutex mutex; };
inline std::optional<Lock> acquire(bool yes) { if (yes) return std::optional<Lock>(std::in_place); return std::nullopt; }

struct Album {
    boost::shared_ptr<Photo> cover;
    boost::optional<int> year;
    static boost::shared_ptr<Photo> shoot() { return boost::shared_ptr<Photo>(new Photo); }
    void watch(const boost::shared_ptr<Photo> &photo) { watched = photo; }
    bool is_watching() const { return !watched.expired(); }
private:
    boost::weak_ptr<Photo> watched;
};
inline boost::optional<std::string> titled(boost::optional<int> n) { if (n) return std::to_string(*n); return boost::none; }

struct Blob { std::vector<char> raw{'a', '\xff'}; };
inline std::vector<char> reversed(std::vector<char> bytes) { return {bytes.rbegin(), bytes.rend()}; }

struct Backlog : std::deque<int> {};
struct Train : std::list<int> {};
struct Tape {
    auto rbegin() { return cells.rbegin(); }
    auto rend() { return cells.rend(); }
    auto rbegin() const { return cells.rbegin(); }
    auto rend() const { return cells.rend(); }
private:
    std::vector<int> cells{1, 2};
};
struct Shelves {
    auto begin() { return shown.begin(); }
    auto end() { return shown.end(); }
    auto spare() { return stored.end(); }
private:
    std::list<int> shown{1}, stored{2};
};

}
