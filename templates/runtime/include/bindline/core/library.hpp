// What the lower parts know of the binding library.
//
// They name no function of backend.hpp, so a module that has no classes neither compiles nor links the library.
#pragma once

#include "bindline/core/groups.hpp"
#include "bindline/core/object.hpp"

#include <exception>

namespace bindline BINDLINE_HIDDEN {
struct Binding;
}

BINDLINE_BEGIN(core)

// What the ties tell of a wrapper.
struct WrapperFacts {
    // Whether it stands for a const object.
    bool (*is_read_only)(Handle wrapper);
    // The wrapper of the object that it is part of.
    Handle (*root_of)(Handle wrapper);
    // Whether C++ can reach the object of a root only when a call is given that.
    bool (*is_private)(Handle root);
    // Null if it has no group. An object of a Python subclass always has one.
    SharedGroup (*group_of)(Handle wrapper);
    void (*add_to_group)(Handle wrapper, const SharedGroup &group);
};

struct Library {
    // Modules share their classes only if this is the same.
    const char *abi;
    // Runs before anything is bound. Gives the base of all bound classes.
    PyTypeObject *(*start)(Handle module);
    // Calls `translate`, and the library's own translators.
    void (*translate)(std::exception_ptr thrown);
    // The Python class of a C++ type, or null.
    Handle (*find_class)(const std::type_info &type);
    // The C++ type of a bound class, or null.
    const std::type_info *(*find_type)(Handle cls);
    // A property of a bound class itself. `set` may be `None`.
    void (*define_static)(Handle cls, const char *name, Handle get, Handle set, const char *doc);
    const WrapperFacts *wrappers;

    // These may be null.
    void (*announce_enum)(const std::type_info &type, Handle cls);
    // Gives the function of the binding's name with one more overload, as a function of the library's own type.
    Object (*make_function)(Binding *binding);
    // The first overload of such a function. Null for any other object.
    Binding *(*bindings_of)(Handle function);
};

// Null if no backend is linked.
extern const Library *library;

// A backend has one of these as a static variable, which sets `library` while the module's file is loaded.
struct LinkedLibrary : Library {
    explicit LinkedLibrary(const Library &own) noexcept : Library(own) { library = this; }
};

// The base of all bound classes. Null if no backend is linked.
extern PyTypeObject *wrapper_base;

// Whether it is an object of a bound class.
inline bool is_wrapper(Handle object) { return wrapper_base && PyObject_TypeCheck(object.ptr(), wrapper_base); }

BINDLINE_END()
