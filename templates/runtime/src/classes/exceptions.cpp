// Makes and raises those classes.
#include "bindline/core/class-order.hpp"
#include "bindline/classes/exceptions.hpp"
#include "bindline/core/natives.hpp"

BINDLINE_BEGIN(classes)

namespace {

// An exception that Python made has the arguments of a constructor. Null if the class refuses them.
Object construct_native(Handle error, Handle cls) {
    Object made = take(PyObject_CallObject(cls.ptr(), error.attr("args").ptr()));
    // The C++ object may point to the message, so the two stay together.
    if (made) error.set_attr("native", made);
    else PyErr_Clear();
    return made;
}

Object exception_attribute(Handle self, const std::string &name) {
    const bool is_special = name.rfind("__", 0) == 0;
    Object native = is_special ? Object() : own_attribute(self, "native");
    if (!native && !is_special) native = construct_native(self, attribute_or(type_of(self), "Native", Py_None));
    if (!native) raise_error(PyExc_AttributeError, "%s", name.c_str());
    return name == "native" ? native : native.attr(name.c_str());
}

// The C++ object goes along only if it can be pickled itself.
Tuple reduce_exception(Handle self) {
    const Object state = steal(PyDict_Copy(self.attr("__dict__").ptr()));
    const Handle native = PyDict_GetItemString(state.ptr(), "native");
    if (native && !take(PyObject_CallMethod(module_named("pickle").ptr(), "dumps", "(O)", native.ptr()))) {
        PyErr_Clear();
        PyDict_DelItemString(state.ptr(), "native");
    }
    return tuple_of(type_of(self), self.attr("args"), state);
}

Object make_exception_class(const char *name, const Tuple &bases, Handle members) {
    const Handle usual = as_handle(&PyType_Type);
    if (Object made = take(for_python([&] { return usual(name, bases, members); }))) return made;
    PyErr_Clear();
    Object made = metaclass_for_any_order(usual)(name, bases, members);
    restore_metaclass(made, usual);
    return made;
}

} // namespace

Handle define_exception(Handle scope, const char *name, const Tuple &bases, const char *doc) {
    const Object members = dict_of(
        {{"__module__", module_name(scope)}, {"__qualname__", qualified_name(scope, name)}, {"__doc__", text_of(doc)}});
    Object cls = make_exception_class(name, bases, members);
    method(cls, "__getattr__",
           [](Handle self, const std::string &wanted) { return exception_attribute(self, wanted); });
    method(cls, "__reduce__", [](Handle self) { return reduce_exception(self); });
    define(scope, name, cls);
    return cls.release();
}

void raise_as(Handle cls, std::string_view message, Handle native) {
    const Object error = cls(text_of(message));
    if (native) error.set_attr("native", native);
    PyErr_SetObject(cls.ptr(), error.ptr());
}

std::string message_of(Handle native, const char *method, const std::type_info &type, Handle cls) {
    std::string usual = formatted("C++ threw {}; see this exception's `native`", cxx_name(type));
    if (!native || !method || !has_attribute(native, method)) return usual;
    const Object member = native.attr(method);
    const std::string own = printed_text(PyCallable_Check(member.ptr()) ? member() : member);
    // A plain `RuntimeError` does not name the C++ class.
    return cls.is(PyExc_RuntimeError) ? formatted("{} ({})", own, usual) : own;
}

void raise_again(const RaisedInPython &original) {
    PyErr_SetObject(type_of(original.error.get()).ptr(), original.error.get());
}

Object native_exception(Handle error, const Bound *bound, bool is_of_its_class) {
    const Handle cls = as_handle(class_of(bound));
    Object native = own_attribute(error, "native");
    if (native && is_instance(native, cls)) return native;
    return is_of_its_class ? construct_native(error, cls) : Object();
}

BINDLINE_END()
