// The checks of arguments, and paths.
#include "bindline/values/arguments.hpp"

BINDLINE_BEGIN(values)

void require_omitted(bool given, const char *later, const char *earlier) {
    if (given)
        raise_error(PyExc_TypeError, "%s must be given with %s, since only C++ can evaluate its default", earlier,
                    later);
}

void require_length(std::size_t held, long long wanted, const char *name) {
    if (wanted <= 0 || static_cast<unsigned long long>(wanted) <= held) return;
    raise_error(PyExc_ValueError, "%s is too short: it holds %zu, and %lld are needed", name, held, wanted);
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
