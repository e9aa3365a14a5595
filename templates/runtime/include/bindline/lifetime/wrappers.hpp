// What a wrapper stands for: an object of a bound class, or a `Pointer`.
#pragma once

#include "bindline/backend.hpp"
#include "bindline/values/elements.hpp"

BINDLINE_BEGIN(lifetime)

inline constexpr std::size_t unknown_count = ~std::size_t(0);

// Elements that are pointers or arrays.
struct Items {
    std::size_t size;
    const std::type_info *type;
    Object (*get)(void *);
    // Null for arrays.
    bool (*set)(void *, Handle);
};

// An address from the library.
struct Pointer {
    void *address;
    Element element;
    bool read_only;
    const Items *items = nullptr;
    // How many elements lie behind it.
    std::size_t count = unknown_count;
    // For a function: the binding that takes this pointer and then the arguments.
    Handle call{};
    bool expired = false;
    // A rule says that its bytes are no text.
    bool is_binary = false;

    std::size_t stride() const { return items ? items->size : element.size; }
    bool is_void() const { return !element.is_number() && !items; }
    // The address, unless it has expired.
    void *usable() const;
};

// The class `Pointer`, which all modules share. It is null until one has defined it.
PyTypeObject *&pointer_class();
bool is_pointer(Handle object);
// Whether it is a `Pointer`, and of no handle's class.
inline bool is_plain_pointer(Handle object) { return Py_TYPE(object.ptr()) == pointer_class(); }
Pointer &pointer_in(Handle wrapper);

// Whether it is a wrapper that will destroy its C++ object.
bool owns_its_object(Handle object);
// The address that a wrapper stands for.
const void *address_of(Handle wrapper);
inline PyTypeObject *bound_class_of(Handle wrapper) { return class_of(bound_of(wrapper)); }
// Whether C++ has a `shared_ptr` to the object, or a counted reference.
bool is_shared_with_cxx(Handle wrapper);

// Whether any word in `fields` is an address in `other`, or its end.
bool points_into(Extent fields, Extent other);

inline bool load_object(const Bound *bound, Handle source, bool convert, void *&object) {
    return bool(load_wrapper(bound, source, convert, object));
}
// The address of the object of the class `bound` that a wrapper has. It throws if there is none.
void *object_in(const Bound *bound, Handle wrapper);

// Numbers, pointers or a `std::string` in an object. The kind of the last is `s`.
struct FieldLayout {
    std::size_t offset;
    Element element;
    std::size_t count = 1;
};

// How a class counts the references to its objects.
struct References {
    void (*add)(void *);
    void (*drop)(void *);
    // Null if that cannot be read.
    long long (*count)(const void *);
};

struct ClassTraits {
    std::size_t size = 0;
    // A pointer to one stays valid after the callback that was given it.
    bool lasting = false;
    // A copy would point to memory that may go with the original.
    bool copy_dangles = false;
    // Its destructor is written by hand, and so may follow its pointers.
    bool tidies_up = false;
    // Its destructor waits for no other call.
    bool is_synchronized = false;
    // Its destructor needs the GIL.
    bool uses_python = false;
    // It has `shared_from_this`, or counts its references.
    bool is_always_shared = false;
    // Replaces the first object with a copy of the second. Null if the class cannot be copied.
    void (*reassign)(void *, const void *) = nullptr;
    // Empty unless its objects lie in containers or arrays.
    std::vector<FieldLayout> fields;
    // Null for most classes.
    const References *references = nullptr;
};
ClassTraits &class_traits(PyTypeObject *cls);
inline ClassTraits &traits_of(Handle wrapper) { return class_traits(bound_class_of(wrapper)); }

// For a wrapper whose class has a `reassign`.
void reassign_from(Handle wrapper, Handle source);

BINDLINE_END()
