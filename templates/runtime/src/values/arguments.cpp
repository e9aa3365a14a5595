// The checks of arguments, and paths.
#include "bindline/values/arguments.hpp"
#include "bindline/values/characters.hpp"

BINDLINE_BEGIN(values)

Object evaluated(Handle module, Handle scope, const char *source) {
    return value_code("evaluated")(module, module_name(scope), source);
}

void require_omitted(bool given, const char *later, const char *earlier) {
    if (given)
        raise_error(PyExc_TypeError, "%s must be given with %s, since only C++ can evaluate its default", earlier,
                    later);
}

Object path_bytes(Handle source) {
    PyObject *bytes = nullptr;
    if (!PyUnicode_FSConverter(source.ptr(), static_cast<void *>(&bytes))) PyErr_Clear();
    return take(bytes);
}

Object path_object(std::string_view bytes) {
    return module_named("pathlib").attr("Path")(
        steal(PyUnicode_DecodeFSDefaultAndSize(bytes.data(), Py_ssize_t(bytes.size()))));
}

BINDLINE_END()
