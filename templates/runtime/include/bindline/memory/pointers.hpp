// The wrappers of raw pointers: `Pointer`, handles, and the Python objects that the library has as a `void *`.
#pragma once

#include "bindline/dispatch/extras.hpp"
#include "bindline/dispatch/erasure.hpp"
#include "bindline/lifetime/wrappers.hpp"

BINDLINE_BEGIN(memory)

// `None` for null. `cls` is a handle's class, or null for `Pointer`.
Object wrap_pointer(const Pointer &pointer, Handle cls = {});

// Says of a `Pointer` or a view how many elements it leads to.
Object with_count(Object made, std::size_t count);

// The attribute of a function whose `Pointer` is never compared or printed as text.
Extra gives_binary();

// The address that stands for a Python object. The library gives no sign of when it is done with it, so the object
// stays, unless the argument is `passing`. For a buffer it is that of its `memory`.
void *user_address(Handle object, void *memory = nullptr);
// Makes a `void *` with this address come back as the object.
void set_user_data(const void *address, Handle object);

// The class of the pointers to a type that Python cannot look into. Null for any other type.
template <class T> inline PyObject *handle_type = nullptr;

bool load_handle(Handle source, bool convert, Handle cls, void *&address);
Object wrap_handle(const void *address, Handle cls);

template <class T> struct handle_caster : HandleCaster {
    template <class U> using cast_op_type = ViewedAs<U>;

    bool load(Handle source, bool convert) { return load_handle(source, convert, handle_type<T>, address); }
    operator T *() { return static_cast<T *>(address); }
    operator T &() {
        if (!address) throw_null_reference();
        return *static_cast<T *>(address);
    }

    static Handle cast(const T *source, Policy, Handle) { return wrap_handle(source, handle_type<T>).release(); }
    static Handle cast(const T &source, Policy policy, Handle parent) {
        return cast(std::addressof(source), policy, parent);
    }

private:
    void *address = nullptr;
};

BINDLINE_END()
