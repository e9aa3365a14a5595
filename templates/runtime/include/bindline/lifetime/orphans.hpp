// What must stay for as long as C++ has a `shared_ptr`, whose end Python does not see.
#pragma once

#include "bindline/lifetime/ties.hpp"

BINDLINE_BEGIN(lifetime)

// Keeps the ties of an object that C++ still shares after its wrapper has gone. What may go at once stays in `ties`.
void make_orphan(const void *address, std::weak_ptr<void> object, Ties &ties);
std::vector<const Ties *> orphaned_ties(const void *address);

// Keeps the wrapper of an object of a Python subclass, which has its overrides.
void pin(Handle wrapper);

// Lets go of what C++ has since dropped, and says whether there was any. Unless `thorough`, it looks at only some.
bool sweep(bool thorough = false);

BINDLINE_END()
