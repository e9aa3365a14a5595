// The Python class `Pointer`, and its subclasses for handles.
#pragma once

#include "bindline/memory/pointers.hpp"

BINDLINE_BEGIN(memory)

// The first module to ask makes the class.
void define_pointer(Handle scope, const char *name);

// The `type_info` of a polymorphic class lies in its own library, which need not be linked for a mere pointer.
template <class T> struct PointerTo {};

Handle make_handle_class(Handle scope, const char *name, const std::type_info &pointer_type);
template <class T> void define_handle(Handle scope, const char *name) {
    handle_type<T> = make_handle_class(scope, name, typeid(PointerTo<T>)).ptr();
}
// Takes another module's class for it.
template <class T> void use_handle(Handle cls) { handle_type<T> = cls.inc_ref().ptr(); }

// Lets `with` free what Python is to free.
void closable(Handle cls);
// Lets a handle class be called with nothing, for a struct of zeros that lasts as long as the handle, or
// with values for its `fields`. One value alone is an address.
void zeroed(Handle cls, std::size_t size, std::initializer_list<const char *> fields);

// A getter whose function pointer can be called, through a binding that takes the pointer first.
Object calling(Object get, Object call);
// The same as the attribute of a function that returns such a pointer.
Extra result_calls(Object call);

BINDLINE_END()
