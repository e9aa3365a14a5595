// Python functions of bindline's own type, which the support code makes of lambdas.
#pragma once

#include "loans.hpp"

#include <cstddef>
#include <functional>
#include <structmember.h>

namespace bindline BINDLINE_HIDDEN {

struct NativeDetails {
    std::string name, doc;
    // What `inspect.signature` reads. Empty if there is no one list.
    std::string parameters;
    Handle scope;
    std::function<Object(Arguments)> code;
    // Writes a docstring that is seldom read, in place of `doc`.
    std::function<std::string()> describe{};
};

struct Native {
    PyObject_HEAD
    vectorcallfunc call;
    NativeDetails *details;
    // For one that runs bindings in place of `code`.
    void *bindings;
};

inline Native *as_native(Handle object) {
    const PyTypeObject *type = object ? Py_TYPE(object.ptr()) : nullptr;
    return type && (type == registry().function_type || type == registry().method_type) ? reinterpret_cast<Native *>(object.ptr()) : nullptr;
}

// Runs code for Python, which gets null if that throws.
template <class Code> BINDLINE_ALWAYS_INLINE inline PyObject *for_python(Code &&code) noexcept {
    try {
        return code().release().ptr();
    } catch (...) {
        raise_current();
        return nullptr;
    }
}

BINDLINE_ONCE Object native_attribute(const NativeDetails &details, std::string_view name) {
    if (name == "__name__") return text_of(details.name);
    if (name == "__qualname__") return details.scope ? qualified_name(details.scope, details.name.c_str()) : text_of(details.name);
    if (name == "__module__") return details.scope ? module_name(details.scope) : none();
    if (name == "__doc__" && details.describe) return text_of(details.describe());
    if (name == "__doc__") return details.doc.empty() ? none() : text_of(details.doc);
    if (name == "__text_signature__") return details.parameters.empty() ? none() : text_of(details.parameters);
    return {};
}

BINDLINE_COLD inline PyTypeObject *make_native_type(bool binds) {
    const getattrofunc get_attribute = [](PyObject *self, PyObject *name) {
        return for_python([&] {
            Object own = native_attribute(*as_native(self)->details, printed_text(name));
            return own ? own : steal(PyObject_GenericGetAttr(self, name));
        });
    };
    const descrgetfunc get = [](PyObject *self, PyObject *object, PyObject *) {
        static const Handle bound_method = Object(module_named("types").attr("MethodType")).release();
        const bool is_bound = object && object != Py_None && Py_TYPE(self) == registry().method_type;
        return is_bound ? PyObject_CallFunctionObjArgs(bound_method.ptr(), self, object, nullptr) : share(self).release().ptr();
    };
    const reprfunc describe = [](PyObject *self) { return PyUnicode_FromFormat("<built-in function %s>", as_native(self)->details->name.c_str()); };
    const destructor destroy = [](PyObject *self) {
        const Handle type = type_of(self);
        delete as_native(self)->details;
        PyObject_Free(self);
        type.dec_ref();
    };
    // It is pickled and copied by its name.
    static PyMethodDef methods[] = {{"__reduce__", [](PyObject *self, PyObject *) { return PyObject_GetAttrString(self, "__qualname__"); }, METH_NOARGS, nullptr}, {}};
    static PyMemberDef members[] = {{"__vectorcalloffset__", T_PYSSIZET, offsetof(Native, call), READONLY, nullptr}, {}};
    PyType_Slot slots[] = {{Py_tp_getattro, reinterpret_cast<void *>(get_attribute)}, {Py_tp_descr_get, reinterpret_cast<void *>(get)}, {Py_tp_repr, reinterpret_cast<void *>(describe)},
                           {Py_tp_dealloc, reinterpret_cast<void *>(destroy)}, {Py_tp_call, reinterpret_cast<void *>(PyVectorcall_Call)}, {Py_tp_methods, methods}, {Py_tp_members, members}, {0, nullptr}};
    const auto flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_VECTORCALL | Py_TPFLAGS_DISALLOW_INSTANTIATION | Py_TPFLAGS_IMMUTABLETYPE | (binds ? Py_TPFLAGS_METHOD_DESCRIPTOR : 0);
    PyType_Spec spec{binds ? "bindline.method" : "bindline.function", sizeof(Native), 0, unsigned(flags), slots};
    return as_type(steal(PyType_FromSpec(&spec)).release());
}

// A method is bound to the object that it is looked up on.
BINDLINE_ONCE Object make_native(NativeDetails details, bool is_method, vectorcallfunc call = nullptr) {
    Object made = steal(PyType_GenericAlloc(is_method ? registry().method_type : registry().function_type, 0));
    Native &own = *as_native(made);
    own.details = new NativeDetails(std::move(details));
    own.call = call ? call : [](PyObject *self, PyObject *const *values, std::size_t count, PyObject *keywords) {
        return for_python([&] { return as_native(self)->details->code({values, std::size_t(PyVectorcall_NARGS(count)), keywords}); });
    };
    return made;
}

template <class A> decltype(auto) argument_as(Handle given) {
    if constexpr (std::is_same_v<bare<A>, Handle>) return Handle(given);
    else if constexpr (std::is_same_v<bare<A>, Object>) return share(given);
    else return to_cxx<bare<A>>(given);
}

template <class R, class... A, class Lambda, std::size_t... I> Object run_lambda(const Lambda &lambda, Arguments given, std::index_sequence<I...>) {
    if (given.count != sizeof...(A) || given.keyword_count() > 0) throw type_error("incompatible function arguments: wrong number or keywords");
    if constexpr (std::is_void_v<R>) return lambda(argument_as<A>(given.values[I])...), none();
    else return to_object(lambda(argument_as<A>(given.values[I])...));
}

template <class Lambda, class R, class... A> std::function<Object(Arguments)> code_of(Lambda lambda, R (Lambda::*)(A...) const) {
    if constexpr (sizeof...(A) == 1 && (std::is_same_v<A, Arguments> && ...)) return lambda;
    else return [lambda](Arguments given) { return run_lambda<R, A...>(lambda, given, std::index_sequence_for<A...>()); };
}

// A lambda takes its arguments by position, or else takes `Arguments`.
template <class Lambda> Object native(Lambda lambda) { return make_native({"function", "", "", {}, code_of(lambda, &Lambda::operator())}, false); }

template <class Lambda> void method(Handle cls, const char *name, Lambda lambda, const char *doc = "", std::string parameters = "") {
    define(cls, name, make_native({name, doc, std::move(parameters), cls, code_of(lambda, &Lambda::operator())}, true));
}

// The object that a method which takes `Arguments` is called on.
inline Handle self_in(Arguments given) {
    if (given.count == 0) throw type_error("this method needs its object");
    return given.values[0];
}
}  // namespace bindline
