// Looks overrides up, and tells them from calls to the base.
#include "bindline/callbacks/overrides.hpp"
#include "bindline/core/natives.hpp"

BINDLINE_BEGIN(callbacks)

namespace {

// Whether Python has asked for the C++ method itself, as `super().method()` does. That holds for one dispatch only.
bool is_call_to_base(Handle self, const char *name) {
    Frame *frame = this_thread().frame;
    const Call *call = frame ? frame->call : nullptr;
    if (!call || call->callee.role == Role::function) return false;
    const bool is_this_method = self.is(call->args[0]) && std::strcmp(call->callee.name, name) == 0;
    return is_this_method && !std::exchange(frame->dispatched, true);
}

// Code from the config makes no frame, so only the Python caller tells whether its call stands for `super()`.
bool is_inside_override(Handle self, const char *name) {
    const Handle frame = reinterpret_cast<PyObject *>(PyEval_GetFrame());
    if (!frame) return false;
    const Object code = frame.attr("f_code");
    if (printed_text(code.attr("co_name")) != name || to_cxx<int>(code.attr("co_argcount")) == 0) return false;
    const Tuple variables(code.attr("co_varnames"));
    return frame.attr("f_locals").attr("get")(variables[0]).is(self);
}

Object find_override(const void *object, const std::type_info &type, const char *name) {
    const Bound *bound = find_bound(type);
    const Object self = bound ? find_wrapper(object, bound) : Object();
    if (!self) return {};
    if (this_thread().in_python ? is_inside_override(self, name) : is_call_to_base(self, name)) return {};
    const Object found = attribute_or(self, name, Py_None);
    const Object function = attribute_or(found, "__func__", found);
    const bool is_binding = as_native(function) || is_library_function(function);
    return PyCallable_Check(found.ptr()) && !is_binding ? found : Object();
}

} // namespace

Override::Override(const void *object, const std::type_info &type, const char *own_name,
                   std::initializer_list<TextLength> given, Results &kept)
    : function(gil ? find_override(object, type, own_name) : Object()),
      self(function ? attribute_or(function, "__self__", Handle()) : Object()), name(own_name), lengths(given),
      results(kept) {}

Override::~Override() = default;

void not_overridden(const char *name) {
    const Gil gil;
    PyErr_Format(PyExc_NotImplementedError, "%s is pure virtual, and the Python class does not override it", name);
    throw_python_error();
}

BINDLINE_END()
