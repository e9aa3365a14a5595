// One running call from Python, and what is known of its function beforehand.
#pragma once

#include "bindline/core/groups.hpp"
#include "bindline/core/casters.hpp"

#include <exception>
#include <vector>

BINDLINE_BEGIN(core)

// Some of a call's arguments. Argument 0 of a method or constructor is its object.
using PositionList = std::vector<std::size_t>;

// The same among the first 64, with a bit for each, for what every call reads.
using Positions = std::uint64_t;
inline constexpr std::size_t most_positions = 64;

constexpr bool has_position(Positions set, std::size_t at) { return at < most_positions && (set >> at & 1) != 0; }

bool has_position(const PositionList &list, std::size_t at);

// A `synchronized` call takes no turn, and releases the GIL unless it uses Python.
enum class GilUse { as_needed, released, kept, synchronized };

// Where a callback's exception may be thrown to: any `catch`, only one inside the function, or none.
enum class Catching { anywhere, inside, nowhere };

// How a function runs among threads.
struct Scheduling {
    GilUse gil = GilUse::as_needed;
    // It only reads or assigns a field of its first argument.
    bool is_on_field = false;
    // Something is to be done just before C++ runs, even while C++ holds no callback.
    bool prepares = false;
    Catching catching = Catching::anywhere;

    bool takes_turns() const { return gil == GilUse::as_needed || gil == GilUse::kept; }
};

enum class Role { function, method, constructor };

// What the parts below `dispatch` know of a binding.
struct Callee : Scheduling {
    Role role = Role::function;
    const char *name = "";
    Handle scope;
    Policy policy = Policy::automatic;
    // The arguments that C++ may change.
    PositionList written;
};

struct Call {
    const Callee &callee;
    PyObject *const *args;
    std::size_t count;
    // The arguments that may be converted. Those that the set has no bit for always may.
    Positions convertible;
    bool is_overloaded;

    BINDLINE_ALWAYS_INLINE bool may_convert(std::size_t at) const {
        return at < most_positions ? has_position(convertible, at) : convertible != 0;
    }
    bool is_constructor() const { return callee.role == Role::constructor; }
    Handle parent() const { return count > 0 ? args[0] : nullptr; }
};

// An object that conversion has made from an argument, and into which C++ is given an address.
struct StandIn {
    std::size_t position;
    Object made;
};

// The last exception that a callback has thrown to C++.
struct Thrown {
    std::exception_ptr error;
    int uncaught_before = 0;
};

// What only some calls have.
struct Notes {
    // An exception that could not pass through the library waits here until the call returns.
    std::exception_ptr error;
    // How many later ones have been printed.
    int printed = 0;
    Thrown thrown;
    // Converted arguments that something will keep.
    std::vector<Object> retained;
    std::vector<StandIn> stand_ins;
    // Of the callbacks that the call's arguments lead to.
    SharedGroup group;
    // An argument other than its object is itself a callback.
    bool is_given_callback = false;
    // Callables to run when C++ has returned.
    std::vector<Object> finishers;
};

// The arguments of a call, as Python passes them: the values of the keywords follow the others.
struct Arguments {
    PyObject *const *values;
    std::size_t count;
    PyObject *keywords;

    std::size_t keyword_count() const { return keywords ? std::size_t(Py_SIZE(keywords)) : 0; }
    Handle keyword(std::size_t at) const { return PyTuple_GetItem(keywords, Py_ssize_t(at)); }
    // Null if the keyword is not given.
    PyObject *named(const char *name) const;
    Object keywords_as_dict() const;
    // The positional ones from `first` on.
    Tuple from(std::size_t first) const;
    // The object that a method is called on.
    Handle self() const;
};

BINDLINE_END()
