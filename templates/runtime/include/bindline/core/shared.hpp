// State that all modules of a process have in common. Each feature has its own.
#pragma once

#include "bindline/core/object.hpp"

BINDLINE_BEGIN(core)

// With which other modules a state is shared. All must have been built with the same runtime.
enum class Sharing { all, same_library };

void *find_shared(const char *name, Sharing sharing, void *(*make)());

// A state that is made by the first module to use it. The GIL guards it. It is never destroyed, since wrappers may
// outlive static destructors.
template <class State> class Shared {
public:
    constexpr explicit Shared(const char *own_name, Sharing own_sharing = Sharing::all) noexcept
        : name(own_name), sharing(own_sharing) {}

    State *operator->() {
        if (!state) state = static_cast<State *>(find_shared(name, sharing, make));
        return state;
    }
    State &operator*() { return *operator->(); }

private:
    static void *make() { return new State; }

    const char *name;
    Sharing sharing;
    State *state = nullptr;
};

// Differs between any two versions of the runtime.
extern const char *const runtime_digest;

// Runs support code that is written in Python, once for all modules, and gives its globals.
Handle run_python(const char *name, const char *code);

BINDLINE_END()
