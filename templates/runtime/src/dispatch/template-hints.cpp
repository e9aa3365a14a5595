// Names the C++ types of Python values, for the advice on templates.
#include "bindline/dispatch/template-hints.hpp"
#include "bindline/core/natives.hpp"
#include "bindline/core/types.hpp"
#include "bindline/dispatch/functions.hpp"

#include <cstring>

BINDLINE_BEGIN(dispatch)

namespace {

struct KnownTemplate {
    Handle scope;
    const char *name;
    TemplateHint hint;
};

std::vector<KnownTemplate> &known_templates() {
    static auto *const all = new std::vector<KnownTemplate>;
    return *all;
}

// The C++ type that a Python value would be passed as, or the empty string.
std::string cxx_type_of(Handle value) {
    PyObject *given = value.ptr();
    if (PyBool_Check(given)) return "bool";
    if (PyLong_CheckExact(given)) return "long";
    if (PyFloat_Check(given)) return "double";
    if (PyComplex_Check(given)) return "std::complex<double>";
    if (PyUnicode_Check(given) || PyBytes_Check(given)) return "std::string";
    if (value.is_none()) return "decltype(nullptr)";
    if (const std::type_info *type = is_wrapper(value) ? library->find_type(type_of(value)) : nullptr)
        return cxx_name(*type);
    const bool is_list = PyList_Check(given) || PyTuple_Check(given);
    if (!is_list || PySequence_Size(given) <= 0) return "";
    if (Py_EnterRecursiveCall("")) {
        PyErr_Clear();
        return "";
    }
    const std::string element = cxx_type_of(steal(PySequence_GetItem(given, 0)));
    Py_LeaveRecursiveCall();
    return element.empty() ? "" : formatted("std::vector<{}>", element);
}

// False if the type of some argument is not known.
bool list_types(const Tuple &arguments, std::string &list) {
    for (const Handle each : arguments) {
        const std::string type = cxx_type_of(each);
        if (type.empty()) return false;
        list.append(list.empty() ? "" : ", ").append(type);
    }
    return true;
}

std::string advice_for(const TemplateHint &hint, const Tuple *arguments) {
    const char *const pattern = "\n{} is a template. To bind {}, add to the config:\n    Instantiate: [\"{}\"]";
    std::string types;
    if (hint.deducible && arguments && list_types(*arguments, types))
        return formatted(pattern, hint.cxx, "this call", formatted("{}({})", hint.cxx, types));
    return formatted(pattern, hint.cxx, "it, with your own arguments between the angle brackets",
                     formatted("{}<{}>", hint.cxx, hint.parameters));
}

// Raises what the usual look-up does, with the advice of the nearest scope that has some.
Object missing_attribute(Handle object, Handle name) {
    if (PyObject *found = PyObject_GenericGetAttr(object.ptr(), name.ptr())) return take(found);
    const PythonError usual;
    const bool is_module = PyModule_Check(object.ptr());
    const std::string subject =
        is_module ? formatted("module {!r}", module_name(object)) : formatted("{!r} object", class_label(object));
    const std::string message = formatted("{} has no attribute {!r}", subject, name);
    for (const Handle scope : is_module ? tuple_of(object) : Tuple(type_of(object).attr("__mro__"))) {
        const std::string advice = instantiation_advice(scope, printed_text(name).c_str(), nullptr);
        if (!advice.empty()) raise_error(PyExc_AttributeError, "%s%s", message.c_str(), advice.c_str());
    }
    if (is_module) raise_error(PyExc_AttributeError, "%s", message.c_str());
    throw PythonError(usual);
}

} // namespace

std::string instantiation_advice(Handle scope, const char *name, const Tuple *arguments) {
    const std::vector<KnownTemplate> &all = known_templates();
    for (auto each = all.rbegin(); each != all.rend(); ++each) {
        if (each->scope.is(scope) && std::strcmp(each->name, name) == 0) return advice_for(each->hint, arguments);
    }
    return "";
}

void note_template(Handle scope, const char *name, TemplateHint hint) {
    known_templates().push_back({scope, name, hint});
    if (has_attribute(scope, name) || has_attribute(scope, "__getattr__")) return;
    if (PyModule_Check(scope.ptr()))
        define(scope, "__getattr__", native([scope](Handle wanted) { return missing_attribute(scope, wanted); }));
    else method(scope, "__getattr__", [](Handle self, Handle wanted) { return missing_attribute(self, wanted); });
}

std::string type_for_template(Handle given) {
    if (const std::type_info *type = cxx_type_of_class(given)) return cxx_name(*type);
    if (is_wrapper(given))
        return formatted(library->wrappers->is_read_only(given) ? "const {} &" : "{} &", cxx_type_of(given));
    if (const std::type_info *type = cxx_type_of_class(type_of(given))) return cxx_name(*type);
    return cxx_type_of(given);
}

BINDLINE_END()
