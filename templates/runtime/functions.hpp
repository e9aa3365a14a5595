// Makes Python functions of C++ ones.
#pragma once

#include "function-objects.hpp"

namespace bindline BINDLINE_HIDDEN {

BINDLINE_ONCE Object function_of(const Target &own, Extras extras) { return make_function(new Binding(own, extras)); }

template <class R, class... A> BINDLINE_ALWAYS_INLINE inline Object function(R (*own)(A...), Extras extras = {}) { return function_of(with_callee(decltype(prototype(own))::target, &own, sizeof own), extras); }

// Names the attribute that a setter is for.
BINDLINE_ONCE void label(Handle setter, const char *attribute) {
    if (Binding *binding = bindings_of(setter)) binding->attribute = attribute;
}

// Adds an overload to a function of a module or class.
BINDLINE_COLD inline void add_function(Handle scope, const char *name, const Target &own, Extras extras, Role role) {
    const bool in_class = PyType_Check(scope.ptr());
    const Object made = make_function(new Binding(own, extras, scope, name, in_class ? role : Role::function));
    define(scope, name, in_class && role == Role::function ? module_named("builtins").attr("staticmethod")(made) : made);
    // As in a Python class, equality without a hash of its own makes objects unhashable.
    if (in_class && std::string_view(name) == "__eq__" && !own_attribute(scope, "__hash__")) define(scope, "__hash__", none());
}
}  // namespace bindline
