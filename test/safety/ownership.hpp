// Objects that C++ deletes or counts, and callbacks that it is given again and again.
#pragma once
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <thread>
#include <vector>

struct Shape {
    static inline int alive = 0;
    Shape() { ++alive; }
    Shape(const Shape &) = delete;
    virtual ~Shape() { --alive; }
    virtual Shape *clone() const { return new Shape; }
    virtual Shape *lend() { return nullptr; }
    virtual Shape *surrender() { return nullptr; }
    virtual int sides() const { return 0; }
    virtual const char *label(int) const { return ""; }
    virtual std::string_view title(int) const { return ""; }
};
inline int sides_of_clone(const Shape &shape) { return std::unique_ptr<Shape>(shape.clone())->sides(); }
inline int sides_of_lent(Shape &shape) { return shape.lend()->sides(); }
inline int sides_of_surrendered(Shape &shape) { return std::unique_ptr<Shape>(shape.surrender())->sides(); }
inline void destroy(Shape *shape) { delete shape; }
inline void consume(Shape *shape) { delete shape; }
inline std::string labels(const Shape &shape, int n) { const char *a = shape.label(n); const auto b = shape.title(n); return a + std::string(b); }

struct Drawing {
    std::vector<std::unique_ptr<Shape>> shapes;
    void add(Shape *shape) { shapes.emplace_back(shape); }
    void clear() { shapes.clear(); }
    void keep_clone(const Shape &shape) { shapes.emplace_back(shape.clone()); }
    int sides() const { return shapes.back()->sides(); }
};

struct Marker { virtual ~Marker() = default; };
inline void erase(Marker *marker) { delete marker; }

// It starts with one reference.
class Counted {
    mutable int references = 1;
protected:
    virtual ~Counted() { --alive; }
public:
    static inline int alive = 0;
    Counted() { ++alive; }
    Counted(const Counted &) = delete;
    void retain() const { ++references; }
    void release() const { if (--references == 0) delete this; }
    virtual int value() const { return 1; }
};
template <class T> class Handle {
    T *held;
public:
    Handle(T *own) : held(own) { held->retain(); }
    Handle(const Handle &other) : Handle(other.held) {}
    Handle &operator=(const Handle &) = delete;
    ~Handle() { held->release(); }
    T *get() const { return held; }
};
inline std::unique_ptr<Handle<Counted>> chosen;
inline void choose(Handle<Counted> one) { chosen = std::make_unique<Handle<Counted>>(one); }
inline void choose_new() { auto *made = new Counted; choose(made); made->release(); }
inline void forget() { chosen.reset(); }
inline Counted *current() { return chosen->get(); }

struct Store { Store() : cells(new int[2]()) {} ~Store() { delete[] cells; } private: int *cells; };
struct Shop { Store store; };
struct Label { char *text = nullptr; ~Label() {} };

inline int (*stored)(int);
inline int apply(int (*step)(int, void *), void *user) { return step(1, user); }
inline int probe(int (*step)(int)) { stored = step; return step(0); }
inline int fold(int (*step)(int)) { return step(0); }
inline void set_step(int (*step)(int)) { stored = step; }
inline int run_stored() { return stored(2); }

inline int catching(const std::function<void()> &run) { try { run(); } catch (...) { return 1; } return 0; }
inline int partly(const std::function<int()> &run) { return [&]() noexcept { try { return run(); } catch (const std::bad_alloc &) { return -1; } }(); }
inline void partly_on_thread(const std::function<int()> &run) { std::thread([&] { try { partly(run); } catch (...) {} }).join(); }
inline void name_on_thread(const std::function<const std::string &()> &name) { std::thread([&] { name(); }).join(); }
inline int twice(const std::function<int()> &run) { const int first = run(); return first + run(); }
inline void each(void (*step)(int)) { for (int n = 0; n < 50; ++n) step(n); }
