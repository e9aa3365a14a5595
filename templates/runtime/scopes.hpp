// Modules and classes, with the `def` that generated code uses.
#pragma once

#include "modules.hpp"

namespace bindline BINDLINE_HIDDEN {

// What the module of the target `numba` needs to take this one's objects, and to give some back.
BINDLINE_COLD inline void offer_to_numba(Handle module) {
    static constexpr auto bound = [](Handle cls) { return find_bound(cls) ? find_bound(cls) : throw type_error("this is no bound class"); };
    module.attr("_bindline_address") = native([](Handle object, Handle cls) {
        void *address;
        if (!load_object(bound(cls), object, false, address) || !address) throw type_error("this object is of another class, or is gone");
        return steal(PyLong_FromVoidPtr(address));
    });
    module.attr("_bindline_view") = native([](Handle cls, Handle address, Handle owner) {
        Object view = view_at(bound(cls), PyLong_AsVoidPtr(address.ptr()));
        if (Py_REFCNT(view.ptr()) == 1) ties_of(view).keep(owner);
        return view;
    });
}

// What the Python package needs to instantiate a template for a value, or for a class.
BINDLINE_COLD inline void offer_to_templates(Handle module) {
    module.attr("_bindline_cxx_type") = native([](Handle given) {
        if (const Bound *bound = find_bound(given)) return cxx_name(cxx_type(bound));
        for (const auto &[type, cls] : registry().enums) {
            if (given.is(cls) || type_of(given).is(cls)) return cxx_name(type.name());
        }
        return is_wrapper(given) ? (is_read_only(given) ? "const " : "") + cxx_type_of(given) + " &" : cxx_type_of(given);
    });
}

// A function with the type that it has here. Only among overloads does `Usual` pick.
template <class Usual, class F = Usual> F *usually(F *function) { return function; }
template <class Usual, class F = Usual, class C> F C::*usually(F C::*method) { return method; }

struct Scope : Object {
    // `path` is dotted, and starts below the module.
    BINDLINE_NOINLINE Scope(Handle module, const char *path) : Object(share(module)) {
        if (start(*this)) offer_to_numba(*this), offer_to_templates(*this);
        if (!*path) return;
        for (Handle name : text_of(path).attr("split")(".")) Object::operator=(steal(PyObject_GetAttr(ptr(), name.ptr())));
    }

    // A scope of the module `name`, which this one imports.
    BINDLINE_NOINLINE Scope(Handle module, const char *package, const char *name, const char *path) : Scope(import_module(Scope(module, ""), package, name), path) {}

    Scope(const Scope &) = default;
    BINDLINE_NOINLINE ~Scope() {}

    // `F` is deduced from a lambda, or is given to pick one of a name's overloads.
    template <class F> BINDLINE_ALWAYS_INLINE void def(const char *name, F *own, Extras extras = {}) const { add(name, decltype(prototype(own))::target, &own, sizeof own, extras, Role::method); }
    template <class F> BINDLINE_ALWAYS_INLINE void def_static(const char *name, F *own, Extras extras = {}) const { add(name, decltype(prototype(own))::target, &own, sizeof own, extras, Role::function); }
    template <class F> BINDLINE_ALWAYS_INLINE void def_init(F *own, Extras extras = {}) const { add("__init__", decltype(prototype(own))::target, &own, sizeof own, extras, Role::constructor); }

    template <class T, class F> BINDLINE_ALWAYS_INLINE void def_readwrite(const char *name, F T::*member, const char *doc = "", Live live = Live::no) const { field<true>(*this, name, member, live, doc); }
    template <class T, class F> BINDLINE_ALWAYS_INLINE void def_readonly(const char *name, F T::*member, const char *doc = "", Live live = Live::no) const { field<false>(*this, name, member, live, doc); }
    BINDLINE_NOINLINE void def_property(const char *name, Object get, Object set, const char *doc = "", Live live = Live::no) const {
        label(set, name);
        make_live(get, set, live);
        property(*this, name, get, set, doc);
    }
    BINDLINE_NOINLINE void def_variable(const char *name, Object get, Object set, const char *doc = "", Live live = Live::no) const {
        label(set, name);
        make_live(get, set, live);
        variable(*this, name, get, set, doc);
    }
    BINDLINE_NOINLINE void def_constant(const char *name, Object value, const char *doc = "") const { constant(*this, name, value, doc); }
    BINDLINE_COLD void def_submodule(const char *name, const char *doc = nullptr) const {
        const Handle made = steal(share(PyImport_AddModule((printed_text(module_name(*this)) + "." + name).c_str())).release().ptr());
        if (doc) made.attr("__doc__") = doc;
        if (const Object file = attribute_or(*this, "__file__", Handle())) made.attr("__file__") = file;
        set(name, made);
    }
    void set(const char *name, Handle value) const { define(*this, name, value); }

protected:
    BINDLINE_NOINLINE void add(const char *name, const Target &own, const void *function, std::size_t size, Extras extras, Role role) const {
        add_function(*this, name, with_callee(own, function, size), extras, role);
    }
};

// A class of bindline's own whose `value` C++ changes.
template <class Box> void define_box(Handle scope, const char *name) {
    using T = decltype(Box::value);
    const Handle cls = define_class<Box, void>(scope, name, support_digest, 0, "Holds a value that C++ changes.");
    add_function(cls, "__init__", target(+[](Unbuilt self, T v) { self.own(new Box{std::move(v)}); }), {arg("v", T{})}, Role::constructor);
    field<true>(cls, "value", &Box::value, Live::no, "");
    method(cls, "__repr__", [name](Handle self) { return formatted("{}({!r})", name, self.attr("value")); });
}

template <class Self> struct ClassScope : Scope {
    using Scope::def;
    template <class... Path> BINDLINE_ALWAYS_INLINE ClassScope(Handle module, Path... path) : Scope(module, path...) {}
    BINDLINE_ALWAYS_INLINE ~ClassScope() {}

    template <class F> BINDLINE_ALWAYS_INLINE void def(const char *name, F Self::*own, Extras extras = {}) const { add(name, decltype(prototype(own))::target, &own, sizeof own, extras, Role::method); }
};
}  // namespace bindline
