// References to Python objects. Every use of one needs the GIL.
#pragma once

#include <Python.h>

#include "bindline/platform/parts.hpp"

#include <initializer_list>
#include <string>
#include <string_view>
#include <typeinfo>
#include <utility>

BINDLINE_BEGIN(core)

class Object;

// A reference that is not counted. It may be null.
class Handle {
public:
    Handle() = default;
    BINDLINE_ALWAYS_INLINE Handle(PyObject *own) : held(own) {}

    BINDLINE_ALWAYS_INLINE PyObject *ptr() const { return held; }
    BINDLINE_ALWAYS_INLINE explicit operator bool() const { return held != nullptr; }
    bool is(Handle other) const { return held == other.held; }
    bool is_none() const { return held == Py_None; }
    Handle inc_ref() const {
        Py_XINCREF(held);
        return held;
    }
    void dec_ref() const { Py_XDECREF(held); }

    // These do what Python's syntax does, and throw what that raises.
    bool equal(Handle other) const;
    Object attr(const char *name) const;
    void set_attr(const char *name, Handle value) const;
    Object item(const char *key) const;
    void set_item(Handle key, Handle value) const;
    Object call(std::initializer_list<Handle> arguments) const;
    // Converts the arguments first. It is defined in casters.hpp.
    template <class... A> Object operator()(A &&...arguments) const;

protected:
    PyObject *held = nullptr;
};

// A counted reference. It may be null.
class Object : public Handle {
public:
    Object() = default;
    Object(const Object &other) : Handle(other.inc_ref()) {}
    Object(Object &&other) noexcept : Handle(other.release()) {}
    Object &operator=(Object other) noexcept {
        std::swap(held, other.held);
        return *this;
    }
    ~Object() { dec_ref(); }

    // Gives the count to the caller.
    Handle release() { return std::exchange(held, nullptr); }

private:
    explicit Object(Handle counted) : Handle(counted) {}
    friend Object take(Handle counted);
};

// Takes over a count.
inline Object take(Handle counted) { return Object(counted); }
inline Object share(Handle object) { return take(object.inc_ref()); }

// Throws the error that Python's API has just set.
[[noreturn]] void throw_python_error();

// Takes over the result of a function of Python's API, which is null if that failed.
inline Object steal(Handle made) {
    if (!made) throw_python_error();
    return take(made);
}

inline Object none() { return share(Py_None); }
inline Object truth(bool value) { return share(value ? Py_True : Py_False); }

inline Handle as_handle(PyTypeObject *type) { return reinterpret_cast<PyObject *>(type); }
inline PyTypeObject *as_type(Handle cls) { return reinterpret_cast<PyTypeObject *>(cls.ptr()); }
inline Handle type_of(Handle object) { return as_handle(Py_TYPE(object.ptr())); }

class Tuple : public Object {
public:
    class Iterator {
    public:
        Iterator(const Tuple &own, std::size_t place) : tuple(&own), at(place) {}
        Handle operator*() const { return (*tuple)[at]; }
        void operator++() { ++at; }
        bool operator!=(const Iterator &other) const { return at != other.at; }

    private:
        const Tuple *tuple;
        std::size_t at;
    };

    Tuple();
    // The items of anything that can be iterated.
    explicit Tuple(Handle items);
    // With no `items`, they are still to be set.
    Tuple(const Handle *items, std::size_t count);

    std::size_t size() const { return std::size_t(Py_SIZE(held)); }
    Handle operator[](std::size_t at) const { return PyTuple_GetItem(held, Py_ssize_t(at)); }
    Iterator begin() const { return {*this, 0}; }
    Iterator end() const { return {*this, size()}; }
    void require_size(std::size_t wanted) const;
};

class List : public Object {
public:
    List();

    void append(Handle item) const;
};

Object dict_of(std::initializer_list<std::pair<const char *, Handle>> entries = {});
Object simple_namespace(Handle entries);
// `named` is a dict, or null.
Object call_with_keywords(Handle function, const Tuple &given, Handle named);

Object module_named(const char *name);
Object attribute_or(Handle object, const char *name, Handle otherwise);
bool has_attribute(Handle object, const char *name);
// What a scope itself has under a name, and not through a base. Null if nothing.
Object own_attribute(Handle scope, const char *name);
// The same with its bases. A plain look-up would read a static member, and find the `__or__` of `type`.
Object class_member(Handle cls, const char *name);
bool has_slot(Handle object, int slot);
bool is_instance(Handle object, Handle cls);

// Sets a member of a module or class. A metaclass would hand the value to a base's static property of this name.
void define(Handle scope, const char *name, Handle value);
Object module_name(Handle scope);
Object qualified_name(Handle scope, const char *name);

// What `str` makes of an object.
std::string printed_text(Handle object);
// The name of an object's class, for a message.
std::string class_label(Handle object);
std::string cxx_name(const char *mangled);
std::string cxx_name(const std::type_info &type);

// The capsule calls `free`, if given, when it goes.
Object capsule_of(const void *address, void (*free)(void *) = nullptr);
void *capsule_address(Handle capsule);

template <class T> Object capsule_owning(T *made) {
    return capsule_of(made, [](void *held) { delete static_cast<T *>(held); });
}
template <class T> T &in_capsule(Handle capsule) { return *static_cast<T *>(capsule_address(capsule)); }

// A byte that is no part of UTF-8 becomes a lone surrogate, as in a file name.
Object text_of(std::string_view bytes);
// A `str`, or `bytes` if it is not UTF-8.
Object text_or_bytes(const char *text, std::size_t size);
Object bytes_of(std::string_view bytes);
Object byte_array_of(std::string_view bytes);
// What a `bytes` or a `bytearray` holds.
std::string_view bytes_in(Handle source);
// The bytes of a `str`, which end in a zero. If they had to be made, `encoded` holds them.
bool bytes_of_text(Handle text, std::string_view &bytes, Object &encoded);

BINDLINE_END()
