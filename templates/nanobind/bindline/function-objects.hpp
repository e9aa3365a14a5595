// Python functions that run bindings, and the exceptions that they raise.
#pragma once

#include "dispatch.hpp"

namespace bindline BINDLINE_HIDDEN {

inline void translate(std::exception_ptr thrown);

BINDLINE_ONCE void raise_current() {
    try {
        translate(std::current_exception());
    } catch (PythonError &error) {
        error.restore();
    } catch (const Raising &error) {
        PyErr_SetString(error.cls, error.what());
    } catch (const std::exception &error) {
        PyErr_SetString(standard_class(error).ptr(), error.what());
    } catch (...) {
        PyErr_SetString(PyExc_RuntimeError, "C++ threw an unknown exception");
    }
}

inline bool is_library_function(Handle) { return false; }
inline Binding *bindings_of(Handle function) { return as_native(function) ? static_cast<Binding *>(as_native(function)->bindings) : nullptr; }

// Each overload's signature, and then its docstring.
BINDLINE_COLD inline std::string describe_overloads(const Binding &first) {
    std::string text;
    for (const Binding *each = &first; each; each = each->next) {
        text += (text.empty() ? "" : "\n") + (each->name + each->typed_list()) + " -> " + each->type_at(each->target.count) + "\n";
        if (*each->doc) text += "\n" + std::string(each->doc) + "\n";
    }
    return text;
}

inline PyObject *call_bindings(PyObject *self, PyObject *const *values, std::size_t count, PyObject *keywords) {
    return dispatch(*static_cast<const Binding *>(reinterpret_cast<Native *>(self)->bindings), {values, std::size_t(PyVectorcall_NARGS(count)), keywords});
}

// Gives the function of the binding's name in its scope, with one more overload.
BINDLINE_COLD inline Object make_function(Binding *binding) {
    Object known = binding->scope ? own_attribute(binding->scope, binding->name) : Object();
    if (known && !as_native(known)) known = attribute_or(known, "__func__", known);
    if (Binding *last = bindings_of(known); last && last->role == binding->role) {
        while (last->next) last = last->next;
        last->next = binding;
        as_native(known)->details->parameters.clear();
        return known;
    }
    Object made = make_native({binding->name, "", binding->scope ? binding->parameter_list() : "", binding->scope, nullptr}, binding->role != Role::function, call_bindings);
    as_native(made)->bindings = binding;
    as_native(made)->details->describe = [binding] { return describe_overloads(*binding); };
    return made;
}

inline void define_root_class();

BINDLINE_ONCE void start_library() {
    // Classes last until the process ends, which nanobind would report as a leak.
    nb::set_leak_warnings(false);
    define_root_class();
}
}  // namespace bindline
