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

Object path_object(std::wstring_view text) {
    return module_named("pathlib").attr("Path")(steal(PyUnicode_FromWideChar(text.data(), Py_ssize_t(text.size()))));
}

void read_path(Handle bytes, std::wstring &native) {
    native = wide_text_of(module_named("os").attr("fsdecode")(bytes));
}

std::wstring wide_text_of(Handle text) {
    Py_ssize_t size = 0;
    const std::unique_ptr<wchar_t, void (*)(void *)> wide(PyUnicode_AsWideCharString(text.ptr(), &size), PyMem_Free);
    if (!wide) throw_python_error();
    return {wide.get(), std::size_t(size)};
}

BINDLINE_END()
