// Makes classes of Python's module `enum`.
#include "bindline/values/enums.hpp"
#include "bindline/core/frame.hpp"
#include "bindline/core/natives.hpp"
#include "bindline/core/types.hpp"

BINDLINE_BEGIN(values)

namespace {

Object unnamed_member(Handle cls, Handle value) {
    if (!PyLong_Check(value.ptr())) return none();
    const Handle integer = as_handle(&PyLong_Type);
    const Object number = integer(value);
    const Object member = integer.attr("__new__")(cls, number);
    member.set_attr("_value_", number);
    member.set_attr("_name_", steal(PyObject_Str(number.ptr())));
    return cls.attr("_value2member_map_").attr("setdefault")(number, member);
}

// Gives an `IntEnum` a member for each value that has no enumerator, and lets its members be combined.
void open_enum(Handle cls) {
    method(cls, "_missing_", [](Handle own, Handle value) { return unnamed_member(own, value); });
    make_class_method(cls, "_missing_");
    for (const char *name : {"__or__", "__and__", "__xor__"}) {
        method(cls, name, [cls, combine = as_handle(&PyLong_Type).attr(name)](Handle self, Handle other) {
            const Object result = combine(self, other);
            return is_instance(other, cls) ? cls(result) : result;
        });
    }
}

} // namespace

bool is_of_enum(Handle source, Handle cls) {
    if (PyObject_TypeCheck(source.ptr(), as_type(cls))) return true;
    const bool may_be_member = PyLong_Check(source.ptr()) && !PyLong_CheckExact(source.ptr());
    return may_be_member && twin_class_of(source, as_type(cls));
}

bool stands_for_enum(Handle source, bool convert) {
    if (!PyLong_CheckExact(source.ptr())) return false;
    const Frame *frame = convert ? nullptr : loading_frame();
    return !frame || !frame->call || !frame->call->is_overloaded;
}

Object enum_member(Handle cls, Handle number) {
    if (!cls) return share(number);
    // Calling the class runs Python code.
    static const Handle members = PyUnicode_InternFromString("_value2member_map_");
    const Object known = steal(PyObject_GetAttr(cls.ptr(), members.ptr()));
    const Handle found = PyDict_Check(known.ptr()) ? PyDict_GetItem(known.ptr(), number.ptr()) : nullptr;
    return found ? share(found) : cls(number);
}

Handle make_enum(Handle scope, const char *name, const std::type_info &cxx, bool is_signed, bool flags, const char *doc,
                 Enumerators enumerators) {
    const List members;
    std::string identity = cxx.name();
    for (const Enumerator &each : enumerators) {
        members.append(tuple_of(each.name, is_signed ? integer_of(std::int64_t(each.bits)) : integer_of(each.bits)));
        identity.append(" ").append(std::to_string(each.bits));
    }
    const Object create = module_named("enum").attr(flags ? "IntFlag" : "IntEnum");
    Object cls =
        call_with_keywords(create, tuple_of(name, members),
                           dict_of({{"module", module_name(scope)}, {"qualname", qualified_name(scope, name)}}));
    if (*doc) cls.set_attr("__doc__", text_of(doc));
    for (const Enumerator &each : enumerators) {
        if (each.doc) cls.item(each.name).set_attr("__doc__", text_of(each.doc));
    }
    if (!flags) open_enum(cls);
    define(scope, name, cls);
    set_identity(cls, identity);
    register_enum(cxx, cls);
    return cls.release();
}

BINDLINE_END()
