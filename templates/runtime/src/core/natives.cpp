// The Python types of native functions and methods.
#include "bindline/core/natives.hpp"
#include "bindline/core/shared.hpp"

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <structmember.h>

BINDLINE_BEGIN(core)

namespace {

NativeCode &code_in(PyObject *self) { return *reinterpret_cast<Native *>(self)->code; }

// Null for an attribute that the code does not give.
Object native_attribute(const NativeCode &code, std::string_view name) {
    if (name == "__name__") return text_of(code.name);
    if (name == "__qualname__") return code.scope ? qualified_name(code.scope, code.name) : text_of(code.name);
    if (name == "__module__") return code.scope ? module_name(code.scope) : none();
    if (name == "__doc__" || name == "__text_signature__") code.complete();
    if (name == "__doc__") return code.doc();
    if (name == "__text_signature__") return code.parameters.empty() ? none() : text_of(code.parameters);
    return {};
}

PyObject *get_native_attribute(PyObject *self, PyObject *name) {
    return for_python([&] {
        Object own = native_attribute(code_in(self), printed_text(name));
        return own ? own : steal(PyObject_GenericGetAttr(self, name));
    });
}

// `help` reads it past the function's own look-up.
PyObject *get_native_doc(PyObject *self, void *) {
    return for_python([&] { return native_attribute(code_in(self), "__doc__"); });
}

PyObject *stay_unbound(PyObject *self, PyObject *, PyObject *) { return share(self).release().ptr(); }

PyObject *bind_to_object(PyObject *self, PyObject *object, PyObject *) {
    return for_python([&] {
        static const Handle bound_method = module_named("types").attr("MethodType").release();
        if (!object || object == Py_None) return share(self);
        return steal(PyObject_CallFunctionObjArgs(bound_method.ptr(), self, object, nullptr));
    });
}

PyObject *describe_native(PyObject *self) { return PyUnicode_FromFormat("<built-in function %s>", code_in(self).name); }

// It is pickled and copied by its name.
PyObject *reduce_native(PyObject *self, PyObject *) { return PyObject_GetAttrString(self, "__qualname__"); }

void destroy_native(PyObject *self) {
    const Handle type = type_of(self);
    delete &code_in(self);
    PyObject_Free(self);
    type.dec_ref();
}

PyObject *run_native(PyObject *self, PyObject *const *values, std::size_t count, PyObject *keywords) {
    return for_python([&] { return code_in(self).run({values, std::size_t(PyVectorcall_NARGS(count)), keywords}); });
}

PyTypeObject *make_native_type(bool is_method) {
    static PyMethodDef methods[] = {{"__reduce__", reduce_native, METH_NOARGS, nullptr}, {}};
    static PyMemberDef members[] = {{"__vectorcalloffset__", T_PYSSIZET, offsetof(Native, call), READONLY, nullptr},
                                    {}};
    static PyGetSetDef properties[] = {{"__doc__", get_native_doc, nullptr, nullptr, nullptr}, {}};
    PyType_Slot slots[] = {
        {Py_tp_getattro, reinterpret_cast<void *>(get_native_attribute)},
        {Py_tp_descr_get, reinterpret_cast<void *>(is_method ? bind_to_object : stay_unbound)},
        {Py_tp_repr, reinterpret_cast<void *>(describe_native)},
        {Py_tp_dealloc, reinterpret_cast<void *>(destroy_native)},
        {Py_tp_call, reinterpret_cast<void *>(PyVectorcall_Call)},
        {Py_tp_methods, methods},
        {Py_tp_members, members},
        {Py_tp_getset, properties},
        {0, nullptr},
    };
    unsigned flags =
        Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_VECTORCALL | Py_TPFLAGS_DISALLOW_INSTANTIATION | Py_TPFLAGS_IMMUTABLETYPE;
    if (is_method) flags |= Py_TPFLAGS_METHOD_DESCRIPTOR;
    PyType_Spec spec{is_method ? "bindline.method" : "bindline.function", sizeof(Native), 0, flags, slots};
    return as_type(steal(PyType_FromSpec(&spec)).release());
}

struct NativeTypes {
    PyTypeObject *function = make_native_type(false);
    PyTypeObject *method = make_native_type(true);
};
Shared<NativeTypes> native_types("native types");

} // namespace

NativeCode::~NativeCode() = default;
void NativeCode::complete() const {}
Object NativeCode::doc() const { return docstring.empty() ? none() : text_of(docstring); }

Native *as_native(Handle object) {
    if (!object) return nullptr;
    const PyTypeObject *type = Py_TYPE(object.ptr());
    const bool is_native = type == native_types->function || type == native_types->method;
    return is_native ? reinterpret_cast<Native *>(object.ptr()) : nullptr;
}

Object make_native(NativeCode *code, bool is_method) {
    std::unique_ptr<NativeCode> owned(code);
    Object made = steal(PyType_GenericAlloc(is_method ? native_types->method : native_types->function, 0));
    as_native(made)->code = owned.release();
    as_native(made)->call = run_native;
    return made;
}

void define_method(Handle cls, const char *name, NativeCode *code, const char *doc, const char *parameters) {
    const Object made = make_native(code, true);
    code->name = name;
    code->docstring = doc;
    code->parameters = parameters;
    code->scope = cls;
    define(cls, name, made);
}

void require_arguments(const Arguments &given, std::size_t count) {
    if (given.count != count || given.keyword_count() > 0)
        raise_error(PyExc_TypeError, "incompatible function arguments: wrong number or keywords");
}

bool has_position(const PositionList &list, std::size_t at) {
    return std::find(list.begin(), list.end(), at) != list.end();
}

PyObject *Arguments::named(const char *name) const {
    if (!name) return nullptr;
    for (std::size_t at = 0; at < keyword_count(); ++at) {
        const char *given = PyUnicode_AsUTF8AndSize(keyword(at).ptr(), nullptr);
        if (!given) PyErr_Clear();
        else if (std::strcmp(given, name) == 0) return values[count + at];
    }
    return nullptr;
}

Object Arguments::keywords_as_dict() const {
    Object all = dict_of();
    for (std::size_t at = 0; at < keyword_count(); ++at) all.set_item(keyword(at), values[count + at]);
    return all;
}

Tuple Arguments::from(std::size_t first) const {
    Tuple items(nullptr, first < count ? count - first : 0);
    for (std::size_t at = first; at < count; ++at)
        PyTuple_SetItem(items.ptr(), Py_ssize_t(at - first), share(values[at]).release().ptr());
    return items;
}

Handle Arguments::self() const {
    if (count == 0) raise_error(PyExc_TypeError, "this method needs its object");
    return values[0];
}

void make_class_method(Handle cls, const char *name) {
    define(cls, name, module_named("builtins").attr("classmethod")(own_attribute(cls, name)));
}

BINDLINE_END()
