// Every kind of tie. Each `check` and each destructor follows the pointers, so that AddressSanitizer sees a lost one.
#pragma once
#include <cstring>
#include <functional>
#include <memory>
#include <string>
#include <vector>

inline long constructions = 0, destructions = 0;
struct Tally {
    Tally() { ++constructions; }
    Tally(const Tally &) : Tally() {}
    Tally &operator=(const Tally &) = default;
    ~Tally() { ++destructions; }
};

struct Leaf {
    Leaf(int start) : value(start) {}
    virtual ~Leaf() = default;
    virtual int get() const { return value; }
    int value;
private:
    Tally tally;
};

class Pot {
    std::vector<Leaf> leaves{7};
public:
    Leaf *first() { return leaves.data(); }
    Leaf *either(Pot &other, bool own) { return own ? first() : other.first(); }
};

struct Label {
    const char *text = nullptr;
    const unsigned char *bytes = nullptr;
    const Leaf *leaf = nullptr;
    int check() const { return (text ? int(std::strlen(text)) : 0) + (bytes ? bytes[0] : 0) + (leaf ? leaf->value : 0); }
};
inline Label copy_of(const Label &label) { return label; }
inline void label_set_bytes(Label *label, const unsigned char *bytes) { label->bytes = bytes; }

class Node;
struct Cursor {
    Node *node;
    Node *get() const { return node; }
    Cursor again() const { return *this; }
};

class Node {
public:
    Node() = default;
    explicit Node(const Leaf &first) : leaf(&first) {}
    Node(const Node &) = delete;
    // A peer may be in a cycle with this one, and then either goes first.
    virtual ~Node() { (void)check_own(); }

    Label label;
    std::vector<Label> labels;

    void set_leaf(Leaf *given) { leaf = given; }
    void set_leaves(const std::vector<Leaf *> &given) { leaves = given; }
    void set_peer(Node *given) { peer = given; }
    void set_label(Label given) { label = given; }
    void set_callback(std::function<int()> given) { callback = std::move(given); }
    void share(std::shared_ptr<Leaf> given) { shared = std::move(given); }
    Cursor cursor() { return {this}; }
    int check() const { return check_own() + (peer ? peer->check_own() : 0) + (callback ? callback() : 0); }

private:
    int check_own() const {
        int sum = label.check() + (leaf ? leaf->value : 0) + (shared ? shared->value : 0);
        for (const Label &each : labels) sum += each.check();
        for (const Leaf *each : leaves) sum += each->value;
        return sum;
    }
    const Leaf *leaf = nullptr;
    Node *peer = nullptr;
    std::vector<Leaf *> leaves;
    std::function<int()> callback;
    std::shared_ptr<Leaf> shared;
    Tally tally;
};

class Vault {
public:
    void take(std::unique_ptr<Node> given) { taken = std::move(given); }
    std::unique_ptr<Node> give() { return std::move(taken); }
    void share(std::shared_ptr<Node> given) { shared = std::move(given); }
    std::shared_ptr<Node> lend() const { return shared; }
    int check() const { return (taken ? taken->check() : 0) + (shared ? shared->check() : 0); }
private:
    std::unique_ptr<Node> taken;
    std::shared_ptr<Node> shared;
    Tally tally;
};

struct Parent;
struct Child { explicit Child(Parent *own) : parent(own) {} Parent *parent; private: Tally tally; };
struct Parent { void add(std::shared_ptr<Child> child) { children.push_back(child); } private: std::vector<std::shared_ptr<Child>> children; Tally tally; };

struct Words { const char *rest; std::string first() const { return std::string(rest, 3); } };
inline Words words_of(const std::string &text) { return {text.c_str()}; }

struct Store { int open = 1, closed = 0; class Query query(); };
class Query {
    Store *store;
public:
    explicit Query(Store *own) : store(own) {}
    ~Query() { ++store->closed; }
    int run() const { return store->open; }
};
inline Query Store::query() { return Query(this); }

struct Sink { void write(const char *data, int size) { log.append(data, std::size_t(size)); } private: std::string log; const char *name = "sink"; };

// Each points to the other, and only one order of destruction is safe.
struct Watcher;
struct Subject { Watcher *watcher = nullptr; void add(Watcher *given) { watcher = given; } private: Tally tally; };
struct Watcher { Subject *subject = nullptr; ~Watcher() { subject->watcher = nullptr; } private: Tally tally; };
