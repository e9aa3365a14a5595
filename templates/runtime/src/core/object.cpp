// Python's objects, through its C API.
#include "bindline/core/object.hpp"
#include "bindline/core/errors.hpp"
#include "bindline/platform/system.hpp"

#include <cstdlib>

BINDLINE_BEGIN(core)

namespace {

void require_success(int status) {
    if (status < 0) throw_python_error();
}

} // namespace

bool Handle::equal(Handle other) const {
    const int answer = PyObject_RichCompareBool(held, other.held, Py_EQ);
    require_success(answer);
    return answer != 0;
}

Object Handle::attr(const char *name) const {
    // Python's cache of look-ups goes by the identity of the name.
    return steal(PyObject_GetAttr(held, steal(PyUnicode_InternFromString(name)).ptr()));
}

void Handle::set_attr(const char *name, Handle value) const {
    require_success(PyObject_SetAttrString(held, name, value.held));
}
Object Handle::item(const char *key) const { return steal(PyMapping_GetItemString(held, key)); }
void Handle::set_item(Handle key, Handle value) const { require_success(PyObject_SetItem(held, key.held, value.held)); }

Object Handle::call(std::initializer_list<Handle> arguments) const {
    return call_with_keywords(*this, Tuple(arguments.begin(), arguments.size()), Handle());
}

Tuple::Tuple() : Tuple(nullptr, 0) {}
Tuple::Tuple(Handle items) : Object(steal(PySequence_Tuple(items.ptr()))) {}

Tuple::Tuple(const Handle *items, std::size_t count) : Object(steal(PyTuple_New(Py_ssize_t(count)))) {
    if (!items) return;
    for (std::size_t at = 0; at < count; ++at) PyTuple_SetItem(held, Py_ssize_t(at), items[at].inc_ref().ptr());
}

void Tuple::require_size(std::size_t wanted) const {
    if (size() != wanted) raise_error(PyExc_ValueError, "expected %zu elements, not %zu", wanted, size());
}

List::List() : Object(steal(PyList_New(0))) {}
void List::append(Handle item) const { require_success(PyList_Append(held, item.ptr())); }

Object dict_of(std::initializer_list<std::pair<const char *, Handle>> entries) {
    Object made = steal(PyDict_New());
    for (const auto &[key, value] : entries) require_success(PyDict_SetItemString(made.ptr(), key, value.ptr()));
    return made;
}

Object simple_namespace(Handle entries) {
    return call_with_keywords(module_named("types").attr("SimpleNamespace"), Tuple(), entries);
}

Object call_with_keywords(Handle function, const Tuple &given, Handle named) {
    return steal(PyObject_Call(function.ptr(), given.ptr(), named.ptr()));
}

Object module_named(const char *name) { return steal(PyImport_ImportModule(name)); }

Object attribute_or(Handle object, const char *name, Handle otherwise) {
    if (PyObject *found = PyObject_GetAttrString(object.ptr(), name)) return take(found);
    PyErr_Clear();
    return share(otherwise);
}

bool has_attribute(Handle object, const char *name) { return bool(attribute_or(object, name, Handle())); }

Object class_member(Handle cls, const char *name) {
    for (const Handle each : Tuple(cls.attr("__mro__"))) {
        if (Object found = own_attribute(each, name)) return found;
    }
    return {};
}

Object own_attribute(Handle scope, const char *name) {
    const Object members = scope.attr("__dict__");
    if (PyObject *found = PyMapping_GetItemString(members.ptr(), name)) return take(found);
    PyErr_Clear();
    return {};
}

bool has_slot(Handle object, int slot) { return PyType_GetSlot(Py_TYPE(object.ptr()), slot) != nullptr; }

bool is_instance(Handle object, Handle cls) {
    const int answer = PyObject_IsInstance(object.ptr(), cls.ptr());
    require_success(answer);
    return answer != 0;
}

void define(Handle scope, const char *name, Handle value) {
    setattrofunc set = PyObject_SetAttr;
    if (PyType_Check(scope.ptr())) set = reinterpret_cast<setattrofunc>(PyType_GetSlot(&PyType_Type, Py_tp_setattro));
    require_success(set(scope.ptr(), steal(PyUnicode_InternFromString(name)).ptr(), value.ptr()));
}

Object module_name(Handle scope) { return scope.attr(PyModule_Check(scope.ptr()) ? "__name__" : "__module__"); }

Object qualified_name(Handle scope, const char *name) {
    if (PyModule_Check(scope.ptr())) return text_of(name);
    return steal(PyUnicode_FromFormat("%S.%s", scope.attr("__qualname__").ptr(), name));
}

std::string printed_text(Handle object) {
    const Object text = steal(PyObject_Str(object.ptr()));
    std::string_view bytes;
    Object encoded;
    return std::string(bytes_of_text(text, bytes, encoded) ? bytes : "?");
}

std::string class_label(Handle object) { return printed_text(type_of(object).attr("__name__")); }

std::string cxx_name(const char *mangled) {
    char *readable = demangle(mangled);
    std::string name = readable ? readable : mangled;
    std::free(readable);
    return name;
}

std::string cxx_name(const std::type_info &type) { return cxx_name(type.name()); }

Object capsule_of(const void *address, void (*free)(void *)) {
    auto destroy = [](PyObject *capsule) {
        const PendingError pending;
        const auto own_free = reinterpret_cast<void (*)(void *)>(PyCapsule_GetContext(capsule));
        if (own_free) own_free(PyCapsule_GetPointer(capsule, nullptr));
    };
    Object made = steal(PyCapsule_New(const_cast<void *>(address), nullptr, destroy));
    PyCapsule_SetContext(made.ptr(), reinterpret_cast<void *>(free));
    return made;
}

void *capsule_address(Handle capsule) {
    void *address = PyCapsule_GetPointer(capsule.ptr(), nullptr);
    if (!address) throw_python_error();
    return address;
}

Object text_of(std::string_view bytes) {
    return steal(PyUnicode_DecodeUTF8(bytes.data(), Py_ssize_t(bytes.size()), "surrogateescape"));
}

Object text_or_bytes(const char *text, std::size_t size) {
    if (PyObject *decoded = PyUnicode_DecodeUTF8(text, Py_ssize_t(size), nullptr)) return take(decoded);
    PyErr_Clear();
    return bytes_of({text, size});
}

Object bytes_of(std::string_view bytes) {
    return steal(PyBytes_FromStringAndSize(bytes.data(), Py_ssize_t(bytes.size())));
}
Object byte_array_of(std::string_view bytes) {
    return steal(PyByteArray_FromStringAndSize(bytes.data(), Py_ssize_t(bytes.size())));
}

std::string_view bytes_in(Handle source) {
    PyObject *given = source.ptr();
    if (PyBytes_Check(given)) return {PyBytes_AsString(given), std::size_t(PyBytes_Size(given))};
    return {PyByteArray_AsString(given), std::size_t(PyByteArray_Size(given))};
}

bool bytes_of_text(Handle text, std::string_view &bytes, Object &encoded) {
    Py_ssize_t size = 0;
    if (const char *start = PyUnicode_AsUTF8AndSize(text.ptr(), &size)) {
        bytes = {start, std::size_t(size)};
        return true;
    }
    PyErr_Clear();
    encoded = take(PyUnicode_AsEncodedString(text.ptr(), "utf-8", "surrogateescape"));
    if (!encoded) return decline();
    bytes = bytes_in(encoded);
    return true;
}

BINDLINE_END()
