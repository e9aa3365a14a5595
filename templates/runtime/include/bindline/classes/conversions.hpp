// The values that become an object of a bound class where one is needed.
#pragma once

#include "bindline/lifetime/objects.hpp"

BINDLINE_BEGIN(classes)

// Calls the class with a value that `accepts` takes. `is_converting` keeps the constructor, which may have an overload
// that takes the class itself, from converting again. Null if nothing comes of it.
PyObject *construct_implicitly(PyObject *source, PyTypeObject *cls, bool (*accepts)(Handle), bool &is_converting);

template <class From> bool loads_exactly(Handle source) { return Caster<From>().load(source, false); }

template <class From, class To> void implicitly_convertible() {
    add_conversion(required_bound(cached_bound<To>, typeid(To)), [](PyObject *source, PyTypeObject *cls) {
        thread_local bool is_converting = false;
        return construct_implicitly(source, cls, loads_exactly<From>, is_converting);
    });
}

// Lets a C struct stand for another whose fields it starts with, as a view on the same memory.
void starts_as(Handle cls, const std::type_info &head);

// Lets a list or tuple of `length` items stand for an object that is constructed from them.
void from_sequence(const std::type_info &cxx, std::size_t length);

BINDLINE_END()
