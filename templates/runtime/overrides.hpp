// Virtual methods that a Python class overrides.
#pragma once

#include "variadics.hpp"

namespace bindline BINDLINE_HIDDEN {

// Whether Python has asked for the C++ method itself, as `super().method()` does. That holds for one dispatch only.
BINDLINE_ONCE bool is_call_to_base(Handle self, const char *name) {
    Frame *frame = this_thread().frame;
    const Call *call = frame ? frame->call : nullptr;
    if (!call || call->effects.role == Role::function || call->args[0] != self.ptr() || std::strcmp(call->effects.name, name) != 0) return false;
    return !std::exchange(frame->dispatched, true);
}

// Code from the config makes no frame, so only the Python caller tells whether its call stands for `super()`.
BINDLINE_ONCE bool is_inside_override(Handle self, const char *name) {
    const Handle frame = reinterpret_cast<PyObject *>(PyEval_GetFrame());
    if (!frame) return false;
    const Object code = frame.attr("f_code");
    if (printed_text(code.attr("co_name")) != name || to_cxx<int>(code.attr("co_argcount")) == 0) return false;
    return frame.attr("f_locals").attr("get")(Tuple(Object(code.attr("co_varnames")))[0]).is(self);
}

BINDLINE_ONCE Object find_override(const void *object, const std::type_info &type, const char *name) {
    const Bound *bound = find_bound(type);
    const Object self = bound ? find_wrapper(object, bound) : Object();
    if (!self || (this_thread().in_python ? is_inside_override(self, name) : is_call_to_base(self, name))) return {};
    const Object found = attribute_or(self, name, none()), function = attribute_or(found, "__func__", found);
    return PyCallable_Check(found.ptr()) && !as_native(function) && !is_library_function(function) ? found : Object();
}

// The Python override of a virtual method, if there is one. It holds the GIL while it lives.
class Override {
public:
    BINDLINE_NOINLINE Override(const void *object, const std::type_info &type, const char *own_name, std::initializer_list<TextLength> given, Results &kept)
        : function(gil ? find_override(object, type, own_name) : Object()), self(function ? attribute_or(function, "__self__", Handle()) : Object()), name(own_name), lengths(given), results(kept) {}
    BINDLINE_NOINLINE ~Override() {}
    explicit operator bool() const { return bool(function); }

    template <class R, class... A> BINDLINE_ALWAYS_INLINE R call(A &&...arguments) const { return run<R>(true, {given_as<A>(arguments)...}); }
    template <class R, class... A> BINDLINE_ALWAYS_INLINE R call_noexcept(A &&...arguments) const { return run<R>(false, {given_as<A>(arguments)...}); }

    template <class R> BINDLINE_NOINLINE R run(bool may_throw, std::initializer_list<Given> arguments) const {
        return call_python<R>({function, self, lengths, &results, name, may_throw}, arguments);
    }

private:
    Gil gil;
    Object function, self;
    const char *name;
    TextLengths lengths;
    Results &results;
};

// A base of the class that forwards the virtual methods of `Base` to Python.
template <class Base> struct Overriding : Trampoline {
    Override bindline_override(const Base *object, const char *name, std::initializer_list<TextLength> lengths = {}) const {
        return {object, typeid(Base), name, lengths, bindline_results};
    }

private:
    CallsPython bindline_calls_python;
    mutable Results bindline_results;
};

[[noreturn]] BINDLINE_ONCE void not_overridden(const char *name) {
    const Gil gil;
    PyErr_Format(PyExc_NotImplementedError, "%s is pure virtual, and the Python class does not override it", name);
    throw_python_error();
}

template <class R> BINDLINE_NOINLINE R missing_override(const char *name) {
    if constexpr (std::is_scalar_v<R>) return missing_override<void>(name), R();
    else {
        const Gil gil;
        if (!gil) return after_exit<R>();
        return guarded<R>({}, true, [name]() -> R { not_overridden(name); });
    }
}

// Tells a trampoline's forwarding constructor from its copy constructor.
struct Forward {};

// C++ gives a derived class no way to call a private method that it overrides. The Itanium ABI does: this base is
// constructed while the object still has the table of the class `Base`, and the method's slot is the same in both.
template <class Derived, class Base> class InheritedTable {
protected:
    BINDLINE_NO_SANITIZE("undefined") InheritedTable() {
        std::memcpy(&table, untraceable(static_cast<const Base *>(static_cast<const Derived *>(this))), sizeof table);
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
