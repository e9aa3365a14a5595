// What a module needs for the templates that a program instantiates: `bindline.load` binds those when they are used,
// and a frozen module has them already.
#pragma once

#include "bindline/dispatch/extras.hpp"

#include <functional>

BINDLINE_BEGIN(dispatch)

struct Subscript {
    // The template's names in Python and in C++.
    const char *name;
    const char *cxx;
    bool is_method;
    // Without spaces.
    const char *arguments;
};

// Makes `scope.name[arguments]` give the instance.
void add_subscript(Handle scope, const Subscript &subscript, Handle instance);

// Gives a frozen module's `std` its containers.
void define_containers(Handle std);

// Gives one of those a name. `parts` are the template's own name and its arguments.
void define_container_alias(Handle scope, const char *name, std::initializer_list<const char *> parts);

// The attribute of a function that returns a changed container, as its result or as an `item` of that. A container of
// `std` that is given for it is changed too.
Extra refills(std::size_t given, std::ptrdiff_t item = -1);
// The same for a plain list.
Extra refills_list(std::size_t given, std::ptrdiff_t item = -1);

// Gives a call that no overload takes to `bindline.load`. Null if that has nothing for it, or the module is not its.
PyObject *call_on_demand(const Binding &first, const Arguments &given, const std::function<std::string()> &explain);

// Defines the functions through which `bindline.load` reaches the module.
void offer_to_templates(Handle module);

BINDLINE_END()
