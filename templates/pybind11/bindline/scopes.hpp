// Modules and classes, with the `def` that generated code uses.
#pragma once

#include "modules.hpp"

namespace bindline BINDLINE_HIDDEN {

// What the module of the target `numba` needs to take this one's objects, and to give some back.
BINDLINE_COLD inline void offer_to_numba(Handle module) {
    static constexpr auto type_of = [](Handle cls) {
        const py::detail::type_info *type = PyType_Check(cls.ptr()) ? py::detail::get_type_info(reinterpret_cast<PyTypeObject *>(cls.ptr())) : nullptr;
        return type ? type : throw py::type_error("this is no bound class");
    };
    module.attr("_bindline_address") = function(+[](Handle object, Handle cls) -> Object {
        py::detail::type_caster_generic caster(type_of(cls));
        if (!caster.load(object, false) || !caster.value) throw py::type_error("this object is of another class, or is gone");
        return steal(PyLong_FromVoidPtr(caster.value));
    });
    module.attr("_bindline_view") = function(+[](Handle cls, Handle address, Handle owner) -> Object {
        Object view = view_at(type_of(cls), PyLong_AsVoidPtr(address.ptr()));
        if (Py_REFCNT(view.ptr()) == 1) ties_of(view).keep(owner);
        return view;
    });
}

// A function with the type that it has here. Only among overloads does `Usual` pick.
template <class Usual, class F = Usual> F *usually(F *function) { return function; }
template <class Usual, class F = Usual, class C> F C::*usually(F C::*method) { return method; }

struct Scope : py::object {
    // `path` is dotted, and starts below the module.
    BINDLINE_NOINLINE Scope(py::object module, const char *path) : py::object(std::move(module)) {
        if (start(*this)) offer_to_numba(*this);
        if (!*path) return;
        for (py::handle name : py::str(path).attr("split")(".")) py::object::operator=(py::getattr(*this, name));
    }

    // A scope of the module `name`, which this one imports.
    BINDLINE_NOINLINE Scope(py::object module, const char *package, const char *name, const char *path) : Scope(import_module(Scope(module, ""), package, name), path) {}

    // `F` is deduced from a lambda, or is given to pick one of a name's overloads.
    template <class F> void def(const char *name, F *own, Extras extras = {}) const { add(name, target(own), extras, Role::method); }
    template <class F> void def_static(const char *name, F *own, Extras extras = {}) const { add(name, target(own), extras, Role::function); }
    template <class F> void def_init(F *own, Extras extras = {}) const { add("__init__", target(own), extras, Role::constructor); }

    template <class T, class F> void def_readwrite(const char *name, F T::*member, const char *doc = "", Live live = Live::no) const { field<true>(*this, name, member, live, doc); }
    template <class T, class F> void def_readonly(const char *name, F T::*member, const char *doc = "", Live live = Live::no) const { field<false>(*this, name, member, live, doc); }
    void def_property(const char *name, py::object get, py::object set, const char *doc = "", Live live = Live::no) const {
        Function::label(set, name);
        make_live(get, set, live);
        property(*this, name, get, set, doc);
    }
    void def_variable(const char *name, py::object get, py::object set, const char *doc = "", Live live = Live::no) const {
        Function::label(set, name);
        make_live(get, set, live);
        variable(*this, name, get, set, doc);
    }
    void def_constant(const char *name, py::object value, const char *doc = "") const { constant(*this, name, value, doc); }
    void set(const char *name, py::handle value) const { define(*this, name, value); }

protected:
    BINDLINE_COLD void add(const char *name, const Target &own, Extras extras, Role role) const {
        const bool in_class = PyType_Check(ptr());
        py::object made = Function(own, extras, *this, name, in_class ? role : Role::function);
        set(name, in_class && role == Role::function ? py::staticmethod(made) : made);
        // As in a Python class, equality without a hash of its own makes objects unhashable.
        if (in_class && std::string(name) == "__eq__" && !attr("__dict__").contains("__hash__")) set("__hash__", py::none());
    }
};

template <class Self> struct ClassScope : Scope {
    using Scope::def;
    using Scope::Scope;

    template <class F> void def(const char *name, F Self::*own, Extras extras = {}) const { add(name, target(own), extras, Role::method); }
};
}  // namespace bindline
