// A library whose Python API the config states.
#pragma once
#include <cmath>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

enum class Space { Euclid, Cosine };
enum Level { Low = 1, High = 9 };
inline const double strong = std::sqrt(1e6);

struct Vec {
    double x = 0, y = 0;
};
inline std::string name_of(Space space) { return space == Space::Euclid ? "euclid" : "cosine"; }
inline int level_of(const Level &level) { return level; }
inline double weigh(double strength) { return strength; }
inline std::string query(int k, double limit, std::string label, std::vector<int> skip, Vec from, Space space) {
    return std::to_string(k) + " " + std::to_string(std::isinf(limit)) + " " + label + " " +
        std::to_string(skip.size()) + " " + std::to_string(int(from.y)) + " " + name_of(space);
}
inline int exact(bool flag) { return flag; }

class Index {
public:
    virtual ~Index() = default;
    static std::unique_ptr<Index> create(int dim) { return std::unique_ptr<Index>(dim > 0 ? new Index(dim) : nullptr); }
    int dim() const { return own; }

private:
    explicit Index(int dim) : own(dim) {}
    int own;
};
inline std::shared_ptr<Index> index_named(const std::string &name) { return Index::create(int(name.size())); }
inline int index_state(std::shared_ptr<Index> index) { return index->dim(); }
inline Index *index_from_state(int state) { return Index::create(state).release(); }

struct Metres {
    Metres(double own) : value(own) {}
    Metres(const std::string &text) : value(std::stod(text)) {}
    double value;
};
inline double length(Metres given) { return given.value; }

class Node {
public:
    explicit Node(int id) : data(std::make_shared<int>(id)) {}
    int id() const { return *data; }
    const void *key() const { return data.get(); }

private:
    std::shared_ptr<int> data;
};
struct Edge {
    Node from, to;
    std::vector<Node> via;
    const Node &start() const { return from; }
    Node *end() { return &to; }
    std::vector<Node> both() const { return {from, to}; }
};
inline Edge connect(Node from, Node to) { return {from, to, {to}}; }

struct Ticket {
    short row;
    int seat;
};
inline Ticket ticket(short row, int seat) { return {row, seat}; }

struct Missing : std::runtime_error {
    using runtime_error::runtime_error;
};
struct Clash {
    Node node;
    int code() const { return 7; }
};
struct Mislaid : Missing {
    using Missing::Missing;
};
inline void lose() { throw Mislaid("lost"); }
inline void clash(Node node) { throw Clash{node}; }
inline void overrun() { throw std::out_of_range("past the end"); }

namespace inner {
struct Step {
    int size = 0;
};
inline int walk(Step step) { return step.size; }
} // namespace inner

template <class T> struct Grid {
    T cell{};
};
