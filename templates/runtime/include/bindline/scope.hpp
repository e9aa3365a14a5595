// Modules and classes, with the `def` that generated code uses.
//
// It belongs to no part. Each method only passes its call on, so a module needs just the parts that it uses.
#pragma once

#include "bindline/dispatch/on-demand.hpp"
#include "bindline/classes/fields.hpp"
#include "bindline/core/module.hpp"
#include "bindline/dispatch/deferred.hpp"
#include "bindline/dispatch/functions.hpp"
#include "bindline/dispatch/properties.hpp"
#include "bindline/dispatch/template-hints.hpp"
#include "bindline/lifetime/bound-classes.hpp"

namespace bindline BINDLINE_HIDDEN {

// What it refers to is kept by its module.
class Scope : public Handle {
public:
    // `path` is dotted, and starts below the module, which is a `Handle` or the binding library's own.
    template <class Module>
    BINDLINE_ALWAYS_INLINE Scope(const Module &module, const char *path) : Handle(find_scope(module.ptr(), path)) {}
    // A scope of the module `name`, which this one imports.
    template <class Module>
    BINDLINE_ALWAYS_INLINE Scope(const Module &module, const char *package, const char *name, const char *path)
        : Handle(find_scope(import_module(module.ptr(), package, name), path)) {}

    // `F` is deduced from a lambda, or is given to pick one of a name's overloads.
    template <class F> BINDLINE_ALWAYS_INLINE void def(const char *name, F *own, Extras extras = {}) const {
        add(name, decltype(prototype(own))::target, &own, sizeof own, extras, Role::method);
    }
    template <class F> BINDLINE_ALWAYS_INLINE void def_static(const char *name, F *own, Extras extras = {}) const {
        add(name, decltype(prototype(own))::target, &own, sizeof own, extras, Role::function);
    }
    template <class F> BINDLINE_ALWAYS_INLINE void def_init(F *own, Extras extras = {}) const {
        add_init("__init__", decltype(prototype(own))::target, &own, sizeof own, extras);
    }
    template <class F> BINDLINE_ALWAYS_INLINE void def_setstate(F *own, Extras extras = {}) const {
        add_init("__setstate__", decltype(prototype(own))::target, &own, sizeof own, extras);
    }

    template <class T, class F>
    BINDLINE_ALWAYS_INLINE void def_readwrite(const char *name, F T::*member, const char *doc = "") const {
        field<true, false>(*this, name, member, doc);
    }
    template <class T, class F>
    BINDLINE_ALWAYS_INLINE void def_readonly(const char *name, F T::*member, const char *doc = "") const {
        field<false, false>(*this, name, member, doc);
    }

    // A field that reads as a view, or as the object that it holds.
    template <bool Writable, class T, class F>
    BINDLINE_ALWAYS_INLINE void def_container(const char *name, F T::*member, const char *doc = "") const {
        field<Writable, true>(*this, name, member, doc);
    }

    // `set` may be `None`.
    void def_property(const char *name, Handle get, Handle set, const char *doc = "") const {
        label_setter(set, name);
        define_property(*this, name, get, set, doc);
    }
    void def_variable(const char *name, Handle get, Handle set, const char *doc = "") const {
        label_setter(set, name);
        define_variable(*this, name, get, set, doc);
    }

    void def_constant(const char *name, Handle value, const char *doc = "") const {
        define_constant(*this, name, value, doc);
    }
    void def_submodule(const char *name, const char *doc = nullptr) const { define_submodule(*this, name, doc); }
    void set(const char *name, Handle value) const { define(*this, name, value); }

protected:
    BINDLINE_NOINLINE void add(const char *name, const Target &own, const void *function, std::size_t size,
                               Extras extras, Role role) const {
        add_function(*this, name, with_function(own, function, size), extras, role);
    }

private:
    BINDLINE_NOINLINE void add_init(const char *name, const Target &own, const void *function, std::size_t size,
                                    Extras extras) const {
        add_constructor(*this, name, with_function(own, function, size), extras);
    }
};

template <class Self> struct ClassScope : Scope {
    using Scope::def;
    template <class Module, class... Path>
    BINDLINE_ALWAYS_INLINE explicit ClassScope(const Module &module, Path... path) : Scope(module, path...) {}

    template <class F> BINDLINE_ALWAYS_INLINE void def(const char *name, F Self::*own, Extras extras = {}) const {
        add(name, decltype(prototype(own))::target, &own, sizeof own, extras, Role::method);
    }
};

} // namespace bindline

// Opens the function that fills the module `name`, which it gets as a `Type`.
#define BINDLINE_MODULE_AS(Type, name, variable)                                                                       \
    static void bindline_initialize(Type &);                                                                           \
    PyMODINIT_FUNC PyInit_##name();                                                                                    \
    PyMODINIT_FUNC PyInit_##name() {                                                                                   \
        return bindline::module_definition(#name, [](bindline::Handle made) {                                          \
            bindline::offer_to_templates(made);                                                                        \
            auto own = bindline::to_cxx<Type>(made);                                                                   \
            bindline_initialize(own);                                                                                  \
        });                                                                                                            \
    }                                                                                                                  \
    static void bindline_initialize(Type &variable)

#define BINDLINE_MODULE(name, variable) BINDLINE_MODULE_AS(bindline::Handle, name, variable)
