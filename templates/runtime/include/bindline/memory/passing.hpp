// The addresses that stand for Python objects, and their reuse.
//
// C gives no sign of when it is done with a function pointer or with user data. So such an address is never freed, and
// goes to another object only after all calls that were given it have been `passing`.
#pragma once

#include "bindline/dispatch/extras.hpp"

#include <list>

BINDLINE_BEGIN(memory)

// The attribute of a function that is done with the function pointer or the user data at this position when it returns:
// `surely`, or if it has used that meanwhile.
Extra passing_at(std::size_t position, bool surely);
template <int I> Extra passing(bool surely) { return passing_at(I, surely); }

// The base of what lies behind such an address.
struct Reusable {
    // How often C has called it, or handed it back.
    mutable std::size_t uses = 0;
    std::size_t uses_when_idle = 0;
    // The calls that have been given it, and may not be done with it.
    std::size_t holders = 0;
};

// It must last as long as the process.
class IdleList {
public:
    // For the argument that is being converted.
    void give_to_call(Reusable &given);
    // Null unless enough are idle that C has most likely forgotten the oldest.
    Reusable *take_oldest();

private:
    std::list<Reusable *> idle;
};

BINDLINE_END()
