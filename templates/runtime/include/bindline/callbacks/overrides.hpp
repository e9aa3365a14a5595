// Virtual methods that a Python class overrides.
#pragma once

#include "bindline/callbacks/calling.hpp"

BINDLINE_BEGIN(callbacks)

// The Python override of a virtual method, if there is one. It holds the GIL while it lives.
class Override {
public:
    Override(const void *object, const std::type_info &type, const char *own_name,
             std::initializer_list<TextLength> given, Results &kept);
    Override(const Override &) = delete;
    ~Override();

    explicit operator bool() const { return bool(function); }

    // For a method whose result C++ takes over.
    Override &taking_result() {
        is_result_taken = true;
        return *this;
    }

    template <class R, class... A> BINDLINE_ALWAYS_INLINE R call(A &&...arguments) const {
        return run<R>(true, {given_as<A>(arguments)...});
    }
    template <class R, class... A> BINDLINE_ALWAYS_INLINE R call_noexcept(A &&...arguments) const {
        return run<R>(false, {given_as<A>(arguments)...});
    }

private:
    template <class R> BINDLINE_NOINLINE R run(bool may_throw, GivenList arguments) const {
        return call_python<R>({function, self, lengths, &results, name, may_throw, nullptr, is_result_taken},
                              arguments);
    }

    Gil gil;
    Object function;
    Object self;
    const char *name;
    TextLengths lengths;
    Results &results;
    bool is_result_taken = false;
};

// A further base of each trampoline, which a binding library's own `class_` may ask for.
template <class Base, class = void> struct TrampolineMark {};

// A base of the class that forwards the virtual methods of `Base` to Python.
template <class Base> struct Overriding : Trampoline, TrampolineMark<Base> {
    Override bindline_override(const Base *object, const char *name,
                               std::initializer_list<TextLength> lengths = {}) const {
        return {object, typeid(Base), name, lengths, bindline_results};
    }

private:
    mutable Results bindline_results;
};

[[noreturn]] void not_overridden(const char *name);

template <class R> BINDLINE_NOINLINE R missing_override(const char *name) {
    if constexpr (std::is_scalar_v<R>) {
        missing_override<void>(name);
        return R();
    } else {
        const Gil gil;
        if (!gil) return after_exit<R>();
        return guarded<R>({}, true, [name]() -> R { not_overridden(name); });
    }
}

// Tells a trampoline's forwarding constructor from its copy constructor.
struct Forward {};
// The same for the one that moves from an object of the bound class.
struct Moved {};

// C++ gives a derived class no way to call a private method that it overrides. The Itanium ABI does: this base is
// constructed while the object still has the table of the class `Base`, and the method's slot is the same in both.
template <class Derived, class Base> class InheritedTable {
protected:
    BINDLINE_NO_SANITIZE("undefined") InheritedTable() {
        std::memcpy(static_cast<void *>(&table),
                    untraceable(static_cast<const Base *>(static_cast<const Derived *>(this))), sizeof table);
    }

    template <class Plain, class Method> Plain *bindline_inherited(Method method) const {
        std::ptrdiff_t slot = 0;
        std::memcpy(&slot, &method, sizeof slot);
        // Except on ARM, the lowest bit marks the method as virtual.
        return *reinterpret_cast<Plain *const *>(table + (slot & ~std::ptrdiff_t(1)));
    }

private:
    const char *table = nullptr;
};

BINDLINE_END()
