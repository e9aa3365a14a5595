// The entry point of a module, and its imports of others.
#pragma once

#include "bindline/core/casters.hpp"

BINDLINE_BEGIN(core)

// What `PyInit_` returns. `initialize` runs once, after the runtime has started.
PyObject *module_definition(const char *name, void (*initialize)(Handle module));

// The module `name` in `package`, whose exceptions this one then translates too. With no package it is looked for
// beside `importer` first.
Object import_module(Handle importer, const char *package, const char *name);

// `path` is dotted, and starts below the module, which keeps the result alive.
Handle find_scope(Handle module, const char *path);
void define_submodule(Handle scope, const char *name, const char *doc);

// Gives a submodule another name, under which it can be imported too.
void alias_module(Handle scope, const char *name, Handle module);
// Makes some names of one module those of another too.
void show_names(Handle scope, Handle from, std::initializer_list<const char *> names);

BINDLINE_END()
