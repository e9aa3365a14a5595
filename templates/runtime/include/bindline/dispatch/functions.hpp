// Makes Python functions of C++ ones.
#pragma once

#include "bindline/dispatch/extras.hpp"

BINDLINE_BEGIN(dispatch)

// The first overload of a function. Null for any other object.
Binding *bindings_of(Handle function);

// A function with no name, such as a property's getter.
Object function_of(const Target &own, Extras extras);
template <class R, class... A> BINDLINE_ALWAYS_INLINE inline Object function(R (*own)(A...), Extras extras = {}) {
    return function_of(with_function(decltype(prototype(own))::target, &own, sizeof own), extras);
}

// Puts a function into a module or class.
void define_function(Handle scope, const char *name, Handle function, Role role);
// Adds an overload to the function of its name in its scope.
void add_binding(Binding *binding);
// In a module every role is `function`. In a class that one is a static method.
void add_function(Handle scope, const char *name, const Target &own, Extras extras, Role role);

BINDLINE_END()
