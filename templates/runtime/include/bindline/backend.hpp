// All that a binding library supplies: the Python classes of C++ classes, and the inside of their objects.
//
// A wrapper is an object of such a class. A backend defines what is declared here, and has a
// `LinkedLibrary` (core/library.hpp). All of it needs the GIL.
#pragma once

#include "bindline/core/library.hpp"
#include "bindline/core/threads.hpp"
#include "bindline/core/object.hpp"

#include <initializer_list>
#include <memory>

BINDLINE_BEGIN(backend)

// The backend's record of a bound class.
struct Bound;

// A stretch of memory.
struct Extent {
    const char *start = nullptr;
    std::size_t size = 0;

    bool contains(const void *address) const { return start && std::uintptr_t(address) - std::uintptr_t(start) < size; }
};

// A deleter that lets an object leave its `shared_ptr` again.
template <class Deleter> struct Releasable {
    Deleter deleter;
    bool is_armed = true;

    template <class T> void operator()(T *object) {
        if (is_armed) deleter(object);
    }
};
using OwnDeleter = Releasable<void (*)(void *)>;

// A base of each class that forwards to Python. While C++ owns such an object, the object keeps its wrapper. If C++
// deletes one that Python owns, the destructor leaves the wrapper empty.
struct Trampoline : CallsPython {
    Trampoline();
    Trampoline(const Trampoline &) : Trampoline() {}
    Trampoline &operator=(const Trampoline &) = delete;
    ~Trampoline();

    // For the backend.
    void *bindline_state[4] = {};
    // The wrapper that owns the object, until that lets go of it. It is not counted.
    std::atomic<PyObject *> bindline_owner{nullptr};
    // The address that the wrapper has for it.
    const void *bindline_object = nullptr;
};

// Classes

struct BaseShape {
    const std::type_info *type;
    void *(*upcast)(void *);
};

// What a backend is told of a class.
struct ClassShape {
    const std::type_info *type = nullptr;
    std::size_t size = 0;
    std::size_t align = 0;
    // Null if the class cannot be deleted.
    void (*destroy)(void *) = nullptr;
    // Deleting one runs no code of the library.
    bool is_trivial = false;
    // Null unless Python can override its methods. It gives null for an object that C++ has made.
    Trampoline *(*as_trampoline)(void *) = nullptr;
    // Null unless the class has `shared_from_this`. It gives the object's owner, or makes that with the deleter.
    std::shared_ptr<void> (*share)(void *, const OwnDeleter *) = nullptr;
    // `share` makes an owner that drops a reference, and ignores the deleter.
    bool counts_references = false;
};

struct BufferSlots {
    int (*get)(PyObject *, Py_buffer *, int);
    void (*release)(PyObject *, Py_buffer *);
};

struct ClassDefinition {
    Handle scope;
    const char *name;
    // May be null.
    const char *doc;
    std::initializer_list<BaseShape> bases;
    // What its twins in other modules have too.
    std::string identity;
    bool is_final;
    // Some base does not lie at its start.
    bool is_displaced;
    // Python's own rule finds no order for its bases.
    bool is_tangled;
    // Hand-written modules do not see it.
    bool is_local;
    // Null unless it has the buffer protocol.
    const BufferSlots *buffer;
};

// The class takes its slots from lifetime/destruction.hpp.
const Bound *make_class(const ClassShape &shape, const ClassDefinition &definition);
// Runs once all members of this module's classes are defined.
void finish_classes();
// Makes another module's class the one that this module finds for the type.
void know_locally(const std::type_info &type, const Bound *bound);

// These are null for a class that is not bound. A Python subclass gives its bound base.
const Bound *find_bound(const std::type_info &type);
const Bound *find_bound(Handle cls);
PyTypeObject *class_of(const Bound *bound);
const std::type_info &cxx_type(const Bound *bound);
bool can_delete(const Bound *bound);

// Makes an object of the class from another value, or gives null. It is given `None` by hand-written code alone.
using Conversion = PyObject *(*)(PyObject *, PyTypeObject *);
void add_conversion(const Bound *bound, Conversion convert);

// Whether it is a function of the library's own type, and so no override.
bool is_library_function(Handle function);

// Looking into a wrapper. For a Python class with several bound bases, these tell of the first.

const Bound *bound_of(Handle wrapper);
// The bytes of the C++ object itself, without what it has allocated. They start at null if the wrapper has none.
Extent storage_of(Handle wrapper);
bool is_owner(Handle wrapper);
// Where the wrapper has the `shared_ptr` that owns its object, for as long as it lives. That may be empty. Null for a
// wrapper that can have none.
const std::shared_ptr<void> *shared_owner_of(Handle wrapper);

// Finds the object of the class `bound` that `source` has or converts to. Gives the wrapper which has that, which is a
// stand-in if it had to be made. `None` is a null object, with `convert`. Gives null if there is no object, and throws
// if the wrapper has lost it. `bound` may be null.
Handle load_wrapper(const Bound *bound, Handle source, bool convert, void *&object);
// The same for an argument. `cached` is filled from the type.
bool load_argument(const Bound *&cached, const std::type_info &type, Handle source, bool convert, void *&object);

// Making wrappers

// The wrapper that an object has, or null.
Object find_wrapper(const void *object, const Bound *bound);
// The wrapper that an object has, or a new one that does not own it.
Object view_at(const Bound *bound, void *address);
// A view that no other pointer to its object finds. `cls` may be a subclass.
Object unlisted_view(PyTypeObject *cls, void *address);
// The owner of an object that has no wrapper yet.
Object wrap_new(const Bound *bound, void *object);
// The wrapper that an object has or a new one, which from now on owns it alone, or shares it.
Object wrap_unique(const Bound *bound, void *object);
Object wrap_shared(const Bound *bound, void *object, const std::shared_ptr<void> &owner);

// Makes a view stand for another object of its class.
void repoint(Handle view, void *object);

// What a constructor has made.
struct Construction {
    Handle wrapper;
    bool is_subclass = false;
    void *object = nullptr;
    // For an object that cannot be deleted through a pointer to the bound class.
    std::shared_ptr<void> shared;
};

bool is_constructed(Handle wrapper, const Bound *bound);
void finish_construction(const Bound *bound, Construction &made);

// Giving objects to C++. These throw if Python does not own the object.

struct SharedObject {
    std::shared_ptr<void> owner;
    // It is of a Python subclass, and so needs its wrapper.
    bool has_overrides;
};
SharedObject share_object(Handle wrapper, const Bound *bound);
// `is_armed` is null, or belongs to the `Releasable` of a deleter that the object came from C++ with.
void hand_over(Handle wrapper, const Bound *bound, bool *is_armed);

// The end of a wrapper

// An object that has been taken out of its wrapper, which owned it. It has `destroy` or is `shared`.
struct Taken {
    void *address = nullptr;
    void (*destroy)(void *) = nullptr;
    std::shared_ptr<void> shared;
};

// Empties the wrapper up to the next object that it owns. The address is null once there is none.
Taken take_next_object(Handle wrapper);
// Makes any use of a view raise.
void empty_wrapper(Handle wrapper);
// Moves the object of `source` into an empty wrapper of the same class.
void move_object(Handle source, Handle wrapper);
// Frees a wrapper that has been emptied.
void free_wrapper(Handle wrapper);
// Frees a wrapper with its object, if no code of the library runs for that. Says whether it did.
bool free_trivially(Handle wrapper);

// For a nurse that is of no class of bindline's.
void keep_alive_by(Handle nurse, Handle patient);

BINDLINE_END()
