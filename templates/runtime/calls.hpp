// One call from Python, and what is known of its function beforehand.
#pragma once

#include "address-map.hpp"

#include <memory>

namespace bindline BINDLINE_HIDDEN {

// A stretch of memory.
struct Extent {
    const char *start = nullptr;
    std::size_t size = 0;

    bool contains(const void *address) const { return start && std::uintptr_t(address) - std::uintptr_t(start) < size; }

    // Whether any word in it is an address in `other`, or its end.
    BINDLINE_NO_SANITIZE("thread") bool points_into(Extent other) const {
        for (std::size_t at = 0; start && other.start && at + sizeof(std::uintptr_t) <= size; at += sizeof(std::uintptr_t)) {
            std::uintptr_t word;
            std::memcpy(&word, start + at, sizeof word);
            if (word - std::uintptr_t(other.start) <= other.size) return true;
        }
        return false;
    }
};

// Arguments by position. Argument 0 of a method or constructor is its object.
using Positions = std::uint64_t;

// In a callback: the position of a text, and that of its length.
struct TextLength {
    std::size_t text, length;
};
using TextLengths = std::vector<TextLength>;

constexpr int the_result = -1, the_library = -2;

enum class Access { writable, read_only, inherited, borrowed };

// `stored` is `kept` on good evidence. Of what is `copied` or `cloned`, C++ keeps a shallow or a deep copy,
// and of what is `shared` a `shared_ptr`. What is `probed` is kept if the keeper's fields then point to it.
enum class Keeps { kept, stored, copied, cloned, shared, probed };

struct Keeping {
    int keeper;
    Keeps how;
    Positions arguments;
};

enum class GilUse { as_needed, released, kept };

// How a function runs among threads.
struct Scheduling {
    GilUse gil = GilUse::as_needed;
    // It has been seen to hold up a thread of the library, and so is taken to wait for those.
    mutable bool waits = false;
};

enum class Role { function, method, constructor };

struct Effects : Scheduling {
    Role role = Role::function;
    Policy policy = Policy::automatic;
    // Whether anything below has to be done after a call.
    bool has_some = false;
    bool ties_result = false;
    // Whether it frees its first argument.
    bool frees = false;
    // It leaves lists to later overloads.
    bool leaves_lists = false;
    Access access = Access::writable;
    Positions sources = 0, written = 0;
    const char *name = "";
    // The callables that it leaves to later overloads, by position.
    std::vector<std::pair<std::size_t, const char *>> callables;
    std::vector<Keeping> keeps;
    std::vector<std::pair<int, int>> keep_alive;
    // For each argument that is a callback.
    std::vector<TextLengths> text_lengths;
    // The function that frees the result.
    void (*freed_by)(void *) = nullptr;
};

struct Call {
    const Effects &effects;
    PyObject *const *args;
    std::size_t count;
    // The arguments that may be converted.
    Positions convertible;
    bool is_overloaded;

    bool is_constructor() const { return effects.role == Role::constructor; }
    Handle parent() const { return count > 0 ? args[0] : nullptr; }
};

// An object that has been taken out of its wrapper. If the wrapper owned it, it has `destroy` or is `shared`.
struct Taken {
    void *address;
    void (*destroy)(void *);
    std::shared_ptr<void> shared;
};

// What a constructor has made.
struct Construction {
    Handle wrapper;
    bool is_subclass = false;
    void *object = nullptr;
    // For one that cannot be deleted through a pointer to the bound class.
    std::shared_ptr<void> shared;
};

// The first parameter of a constructor: the Python object that is to hold the C++ one.
struct Unbuilt {
    Construction *made;

    bool is_subclass() const { return made->is_subclass; }
    template <class T> void own(T *object) const { made->object = const_cast<std::remove_cv_t<T> *>(object); }
    // For an object of a class that derives from the bound class `T`.
    template <class T> void own_as(same<T> *object) const { own(object); }
    // The same for one that cannot be deleted through a pointer to `T`.
    template <class T, class Derived> void share_as(Derived *object) const {
        made->shared = std::shared_ptr<T>(std::shared_ptr<Derived>(object));
        own<T>(object);
    }
};

// Class options. `lasting`: a callback may go on using one. `borrowing`: a copy of a lent one would dangle.
// `tidying`: its destructor is written by hand. `displaced`: some base does not lie at its start. `sealed`: it is final.
enum ClassOption { lasting = 1, borrowing = 2, tidying = 4, displaced = 8, sealed = 16 };

// Makes an object of the class from another value, or gives null.
using Conversion = PyObject *(*)(PyObject *, PyTypeObject *);

template <class T, class = void> constexpr bool is_complete = false;
template <class T> constexpr bool is_complete<T, std::void_t<decltype(sizeof(T))>> = true;

// The owner of an object that has `shared_from_this`. With a deleter, that owner is made.
template <class T, class Deleter, class Base> std::shared_ptr<void> share_itself(T *object, const Deleter *deleter, const std::enable_shared_from_this<Base> *base) {
    if (deleter) return std::shared_ptr<T>(object, *deleter);
    const auto owner = base->weak_from_this().lock();
    return owner ? std::shared_ptr<void>(owner, object) : nullptr;
}

template <class T, class = void> constexpr bool shares_itself = false;
template <class T> constexpr bool shares_itself<T, std::void_t<decltype(share_itself(std::declval<T *>(), "", std::declval<T *>()))>> = true;

template <class T, class From, class = void> constexpr bool is_newable = false;
template <class T, class From> constexpr bool is_newable<T, From, std::void_t<decltype(new T(std::declval<From>()))>> = true;

// The standard's trait costs the compiler several times as much.
template <class T, class = void> constexpr bool is_destructible = false;
template <class T> constexpr bool is_destructible<T, decltype(std::declval<T &>().~T())> = true;

template <class T> void delete_object([[maybe_unused]] void *object) {
    if constexpr (is_destructible<T>) std::default_delete<T>()(static_cast<T *>(object));
}

template <class T> void *new_copy(const void *original) { return new T(*static_cast<const T *>(original)); }

struct BaseShape {
    const std::type_info *type;
    void *(*upcast)(void *);
};

template <class T, class Base> void *upcast(void *object) { return static_cast<Base *>(static_cast<T *>(object)); }
}  // namespace bindline
