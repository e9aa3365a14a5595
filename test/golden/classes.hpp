// Ownership, overriding and operators.
#pragma once

struct Listener {
    virtual ~Listener() = default;
    virtual int heard(int code) = 0;
};

class Node {
public:
    explicit Node(int value) : value_(value) {}
    void watch(Listener *listener) { listener_ = listener; }
    Node *next() { return next_; }
    bool operator==(const Node &other) const { return value_ == other.value_; }

private:
    int value_;
    Listener *listener_ = nullptr;
    Node *next_ = nullptr;
};
