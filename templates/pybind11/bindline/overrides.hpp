// Virtual methods that a Python class overrides.
#pragma once

#include "variadics.hpp"

namespace bindline BINDLINE_HIDDEN {

// Whether Python has asked for the C++ method itself, as `super().method()` does. That holds for one dispatch only.
inline bool is_call_to_base(Handle self, const char *name) {
    Frame *frame = this_thread().frame;
    const Call *call = frame ? frame->call : nullptr;
    if (!call || !call->func.is_method || !call->args[0].is(self) || std::strcmp(call->func.name, name) != 0) return false;
    return !std::exchange(frame->dispatched, true);
}

inline Object find_override(const void *object, const std::type_info &type, const char *name) {
    const py::detail::type_info *bound = py::detail::get_type_info(type);
    if (!bound) return {};
    // A lambda from the config makes no frame, so only the Python caller tells whether it stands for `super()`.
    if (this_thread().in_python) return py::detail::get_type_override(object, bound, name);
    const Handle self = py::detail::get_object_handle(object, bound);
    if (!self || is_call_to_base(self, name)) return {};
    const Object found = py::getattr(self, name, py::none());
    return PyCallable_Check(found.ptr()) && !py::reinterpret_borrow<py::function>(found).is_cpp_function() ? found : Object();
}

// The Python override of a virtual method, if there is one. It holds the GIL while it lives.
class Override {
public:
    Override(const void *object, const std::type_info &type, const char *own_name, std::initializer_list<TextLength> given, Results &kept)
        : function(gil ? find_override(object, type, own_name) : Object()), name(own_name), lengths(given), results(kept) {}
    explicit operator bool() const { return bool(function); }

    template <class R, class... A> R call(A &&...arguments) const { return run<R>(true, std::forward<A>(arguments)...); }
    template <class R, class... A> R call_noexcept(A &&...arguments) const { return run<R>(false, std::forward<A>(arguments)...); }

private:
    template <class R, class... A> R run(bool may_throw, A &&...arguments) const {
        const Callable callable{function, py::getattr(function, "__self__", Handle()), lengths, &results, name, may_throw};
        return call_python<R>(callable, std::forward<A>(arguments)...);
    }

    Gil gil;
    Object function;
    const char *name;
    TextLengths lengths;
    Results &results;
};

// A base of the class that forwards the virtual methods of `Base` to Python.
template <class Base> struct Overriding : py::trampoline_self_life_support {
    // pybind11 would let go of the Python object on any thread, and even after Python's exit.
    ~Overriding() {
        if (!v_h.inst) return;
        const Gil gil;
        const py::detail::value_and_holder own = std::exchange(v_h, {});
        if (!gil) return;
        const InPython python;
        py::trampoline_self_life_support().v_h = own;
    }

    Override bindline_override(const Base *object, const char *name, std::initializer_list<TextLength> lengths = {}) const {
        return {object, typeid(Base), name, lengths, bindline_results};
    }

private:
    CallsPython bindline_calls_python;
    mutable Results bindline_results;
};

[[noreturn]] inline void not_overridden(const char *name) {
    const Gil gil;
    PyErr_Format(PyExc_NotImplementedError, "%s is pure virtual, and the Python class does not override it", name);
    throw py::error_already_set();
}

template <class R> R missing_override(const char *name) {
    const Gil gil;
    if (!gil) return after_exit<R>();
    return guarded<R>({}, true, [name]() -> R { not_overridden(name); });
}

// Tells a trampoline's forwarding constructor from its copy constructor.
struct Forward {};

// C++ gives a derived class no way to call a private method that it overrides. The Itanium ABI does: this base is
// constructed while the object still has the table of the class `Base`, and the method's slot is the same in both.
template <class Trampoline, class Base> class InheritedTable {
protected:
    BINDLINE_NO_SANITIZE("undefined") InheritedTable() {
        std::memcpy(&table, untraceable(static_cast<const Base *>(static_cast<const Trampoline *>(this))), sizeof table);
    }

    template <class Plain, class Method> Plain *bindline_inherited(Method method) const {
        std::ptrdiff_t slot;
        std::memcpy(&slot, &method, sizeof slot);
        // Except on ARM, the lowest bit marks the method as virtual.
        return *reinterpret_cast<Plain *const *>(table + (slot & ~std::ptrdiff_t(1)));
    }

private:
    const char *table;
};
}  // namespace bindline
