// What `inspect.signature` reads: a first line of the docstring, which Python takes off.
#pragma once

#include "mismatches.hpp"

#include <cmath>
#include <cstdlib>

namespace bindline BINDLINE_HIDDEN {

// Only a literal can be read back. Any other default is shown as `...`, as in a stub.
inline std::string default_text(Handle value) {
    PyObject *given = value.ptr();
    const bool is_number = PyBool_Check(given) || PyLong_CheckExact(given) || (PyFloat_CheckExact(given) && std::isfinite(PyFloat_AS_DOUBLE(given)));
    const bool is_literal = is_number || value.is_none() || PyUnicode_CheckExact(given) || PyBytes_CheckExact(given);
    return is_literal ? std::string(py::str(steal(PyObject_ASCII(given)))) : "...";
}

inline std::string parameter_list(const py::detail::function_record &record) {
    std::string list;
    for (std::size_t at = 0; at < record.nargs_pos; ++at) {
        const py::detail::argument_record *given = at < record.args.size() ? &record.args[at] : nullptr;
        list += at ? ", " : "";
        list += given && given->name ? given->name : at == 0 && record.is_method ? "self" : "arg" + std::to_string(at);
        if (given && given->value) list += "=" + default_text(given->value);
    }
    return record.has_args ? list + (list.empty() ? "*args" : ", *args") : list;
}

// pybind11 writes the docstring anew when the function gets a second overload, which then leaves it with no signature.
inline void set_signature(Handle function, const std::string &parameters) {
    PyMethodDef &method = *reinterpret_cast<PyCFunctionObject *>(py::detail::get_function(function).ptr())->m_ml;
    const std::string doc = method.ml_name + ("(" + parameters + ")\n--\n\n") + (method.ml_doc ? method.ml_doc : "");
    std::free(const_cast<char *>(std::exchange(method.ml_doc, PYBIND11_COMPAT_STRDUP(doc.c_str()))));
}
}  // namespace bindline
