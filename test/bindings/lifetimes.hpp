// Ownership. Built with AddressSanitizer, so a use after free ends the test run.
#pragma once
#include <functional>
#include <istream>
#include <list>
#include <memory>
#include <string>
#include <vector>

struct Counted {
    static inline int alive = 0;
    int value;
    explicit Counted(int v = 0) : value(v) { ++alive; }
    Counted(const Counted &other) : value(other.value) { ++alive; }
    Counted &operator=(const Counted &) = default;
    virtual ~Counted() { --alive; }
    virtual int get() const { return value; }
};

struct Node { Counted payload; Node *following = nullptr; Node *next() { return following; } };
struct Cursor { const Node *node; int value() const { return node->payload.value; } Cursor next() const { return {node->following}; } };
class Chain {
    std::list<Node> nodes_;
public:
    explicit Chain(int length) {
        Node *previous = nullptr;
        for (int i = 0; i < length; ++i) {
            Node &node = nodes_.emplace_back(Node{Counted(i), nullptr});
            if (previous) previous->following = &node;
            previous = &node;
        }
    }
    Node *first() { return &nodes_.front(); }
    Cursor cursor() const { return {&nodes_.front()}; }
    void prefer(Node *) {}
    std::vector<Node *> all() { std::vector<Node *> out; for (Node &node : nodes_) out.push_back(&node); return out; }
    std::list<Node>::iterator begin() { return nodes_.begin(); }
    std::list<Node>::iterator end() { return nodes_.end(); }
};
inline Node &head_of(Chain &chain) { return *chain.first(); }

struct Watcher {
    const Counted *watched = nullptr;
    const char *text = "";
    const double *samples = nullptr;
    void watch(const Counted *c) { watched = c; }
    int read() const { return watched->get(); }
    double sample() const { return samples[0]; }
};
struct Station { Watcher watcher; Watcher &get() { return watcher; } };
class Reader {
    const Counted &source_;
public:
    explicit Reader(const Counted &source) : source_(source) {}
    int read() const { return source_.get(); }
};
class Slice {
    const char *data_;
public:
    Slice(const std::string &text) : data_(text.c_str()) {}
    std::string str() const { return data_; }
};
class Scanner {
    std::istream &in_;
public:
    explicit Scanner(std::istream &in) : in_(in) {}
    int next() { int n = 0; in_ >> n; return n; }
};
inline const Counted &larger(const Counted &a, const Counted &b = Counted(5)) { return a.value > b.value ? a : b; }
struct Grid { int cells[4] = {1, 2, 3, 4}; };

struct Owner {
    std::shared_ptr<Counted> shared;
    std::function<int()> callback;
    void take(std::unique_ptr<Counted> c) { unique_ = std::move(c); }
    std::unique_ptr<Counted> give() { return std::move(unique_); }
    int total() const { return (shared ? shared->get() : 0) + (unique_ ? unique_->get() : 0); }
private:
    std::unique_ptr<Counted> unique_;
};
inline std::shared_ptr<Counted> make_shared_counted(int v) { return std::make_shared<Counted>(v); }

inline Counted *&global_slot() { static Counted *slot = nullptr; return slot; }
inline void set_global(Counted *c) { global_slot() = c; }
inline int read_global() { return global_slot()->get(); }
