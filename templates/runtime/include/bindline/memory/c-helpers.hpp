// What C itself gives a program, as functions of a module.
#pragma once

#include "bindline/memory/pointers.hpp"

BINDLINE_BEGIN(memory)

void define_sizeof(Handle module);
void define_free(Handle module);
void define_get_errno(Handle module);
void define_set_errno(Handle module);

// Defines a macro that stands for several arguments, from the module's function for each. Unless it `is_called`, it is
// a constant.
void define_spread(Handle module, const char *name, std::initializer_list<const char *> parts, bool is_called);

BINDLINE_END()
