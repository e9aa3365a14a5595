// Tells a caller who misses a function template how to have it instantiated.
#pragma once

#include "objects.hpp"

namespace bindline BINDLINE_HIDDEN {

struct TemplateHint {
    const char *cxx, *parameters;
    // A call's arguments settle its parameters.
    bool deducible;
};

// By module or class, and name.
BINDLINE_ONCE auto &template_hints() {
    static auto &hints = *new std::map<std::pair<PyObject *, std::string>, TemplateHint>;
    return hints;
}

// The C++ type that a Python value would be passed as, or the empty string.
BINDLINE_ONCE std::string cxx_type_of(Handle value) {
    PyObject *given = value.ptr();
    if (PyBool_Check(given)) return "bool";
    if (PyLong_CheckExact(given)) return "long";
    if (PyFloat_Check(given)) return "double";
    if (PyComplex_Check(given)) return "std::complex<double>";
    if (PyUnicode_Check(given) || PyBytes_Check(given)) return "std::string";
    if (value.is_none()) return "decltype(nullptr)";
    if (is_wrapper(value)) return cxx_name(cxx_type(bound_of(value)));
    if (!(PyList_Check(given) || PyTuple_Check(given)) || Py_SIZE(given) == 0) return "";
    const Handle first = PyList_Check(given) ? PyList_GetItem(given, 0) : PyTuple_GetItem(given, 0);
    if (Py_EnterRecursiveCall("")) return PyErr_Clear(), "";
    const std::string element = cxx_type_of(first);
    Py_LeaveRecursiveCall();
    return element.empty() ? "" : "std::vector<" + element + ">";
}

// The lines to add to an error, if the name is a template's. `arguments` is null if there has been no call.
BINDLINE_ONCE std::string instantiation_advice(Handle scope, const std::string &name, const std::vector<Handle> *arguments) {
    const auto found = template_hints().find({scope.ptr(), name});
    if (found == template_hints().end()) return "";
    const auto [cxx, parameters, deducible] = found->second;
    std::string types;
    bool is_known = deducible && arguments;
    for (std::size_t at = 0; is_known && at < arguments->size(); ++at) {
        const std::string type = cxx_type_of((*arguments)[at]);
        is_known = !type.empty();
        types += (at ? ", " : "") + type;
    }
    const std::string entry = cxx + (is_known ? "(" + types + ")" : "<" + std::string(parameters) + ">");
    return "\n" + std::string(cxx) + " is a template. To bind " + (is_known ? "this call" : "it, with your own arguments between the angle brackets") +
           ", add to the config:\n    Instantiate: [\"" + entry + "\"]";
}

// Raises what the usual look-up does, with the advice of the nearest scope that has some.
BINDLINE_ONCE Object missing_attribute(Handle object, Handle name) {
    const bool is_module = PyModule_Check(object.ptr());
    if (PyObject *found = PyObject_GenericGetAttr(object.ptr(), name.ptr())) return steal(found);
    PythonError error;
    const std::string subject = is_module ? formatted("module {!r}", object.attr("__name__")) : formatted("{!r} object", class_label(object));
    const std::string message = subject + " has no attribute " + formatted("{!r}", name);
    for (Handle scope : Object(is_module ? tuple_of(object) : Tuple(Object(type_of(object).attr("__mro__"))))) {
        const std::string advice = instantiation_advice(scope, printed_text(name), nullptr);
        if (!advice.empty()) throw attribute_error(message + advice);
    }
    if (is_module) throw attribute_error(message);
    throw error;
}

BINDLINE_COLD inline void note_template(Handle scope, const char *name, TemplateHint hint) {
    template_hints()[{scope.ptr(), name}] = hint;
    if (has_attribute(scope, name) || has_attribute(scope, "__getattr__")) return;
    if (PyModule_Check(scope.ptr())) scope.attr("__getattr__") = native([scope](Handle wanted) { return missing_attribute(scope, wanted); });
    else method(scope, "__getattr__", [](Handle self, Handle wanted) { return missing_attribute(self, wanted); });
}
}  // namespace bindline
