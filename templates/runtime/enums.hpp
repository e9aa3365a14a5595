// Enums that hold any value of their underlying type, as they do in C++.
#pragma once

#include "conversions.hpp"

namespace bindline BINDLINE_HIDDEN {

// Gives an `IntEnum` a member for each value that has no enumerator, and lets its members be combined.
BINDLINE_ONCE void open_enum(Handle cls) {
    Handle integer(reinterpret_cast<PyObject *>(&PyLong_Type));
    method(cls, "_missing_", [integer](Handle type, Handle value) -> Object {
        if (!PyLong_Check(value.ptr())) return none();
        Object member = integer.attr("__new__")(type, value);
        member.attr("_value_") = integer(value);
        member.attr("_name_") = text_of(printed_text(integer(value)));
        return type.attr("_value2member_map_").attr("setdefault")(integer(value), member);
    });
    cls.attr("_missing_") = module_named("builtins").attr("classmethod")(own_attribute(cls, "_missing_"));
    for (const char *name : {"__or__", "__and__", "__xor__"}) {
        method(cls, name, [cls, combine = Object(integer.attr(name))](Handle self, Handle other) {
            Object result = combine(self, other);
            return is_instance(other, cls) ? cls(result) : result;
        });
    }
}

template <class E> inline PyObject *enum_class = nullptr;

BINDLINE_ONCE bool is_of_enum(Handle source, PyObject *cls) {
    auto *type = reinterpret_cast<PyTypeObject *>(cls);
    return PyObject_TypeCheck(source.ptr(), type) || (PyLong_Check(source.ptr()) && !PyLong_CheckExact(source.ptr()) && twin_class_of(source, type));
}

BINDLINE_ONCE Handle enum_member(PyObject *cls, Handle number) {
    if (!cls) return number.inc_ref();
    // Calling the class runs Python code.
    static const Handle members = PyUnicode_InternFromString("_value2member_map_");
    const Object known = Handle(cls).attr(members);
    const Handle found = PyDict_Check(known.ptr()) ? PyDict_GetItem(known.ptr(), number.ptr()) : nullptr;
    return found ? found.inc_ref() : Handle(cls)(number).release();
}

// An enum that has no class, such as one from outside the kept files, crosses as a plain integer.
template <class E> struct integer_enum_caster : ValueCaster<E> {
    using Wide = std::conditional_t<std::is_signed_v<std::underlying_type_t<E>>, long long, unsigned long long>;
    static constexpr auto name = const_name("int");

    bool load(Handle source, bool convert) {
        Caster<Wide> wide;
        if ((enum_class<E> && !is_of_enum(source, enum_class<E>)) || !wide.load(source, convert)) return false;
        this->value = static_cast<E>(wide.value);
        return static_cast<Wide>(this->value) == wide.value;
    }
    static Handle cast(E source, Policy, Handle) { return enum_member(enum_class<E>, integer_of(static_cast<Wide>(source))); }
    static Handle cast(const E *source, Policy policy, Handle parent) { return source ? cast(*source, policy, parent) : none().release(); }
};

template <class E> struct enum_caster : integer_enum_caster<E> {
    static constexpr auto name = const_name<E>();
};

struct Enumerator {
    template <class T> constexpr Enumerator(const char *own, T number, const char *text = nullptr) : name(own), bits(static_cast<std::uint64_t>(number)), doc(text) {}

    const char *name;
    std::uint64_t bits;
    const char *doc;
};

BINDLINE_COLD inline PyObject *make_enum(Handle scope, const char *name, const std::type_info &cxx, bool is_signed, bool flags, const char *doc, std::initializer_list<Enumerator> enumerators) {
    List members;
    for (const Enumerator &each : enumerators) members.append(tuple_of(each.name, is_signed ? integer_of(std::int64_t(each.bits)) : integer_of(each.bits)));
    const Object create = module_named("enum").attr(flags ? "IntFlag" : "IntEnum");
    Object cls = call_with_keywords(create, tuple_of(name, members), dict_of({{"module", module_name(scope)}, {"qualname", qualified_name(scope, name)}}));
    if (*doc) cls.attr("__doc__") = doc;
    std::string identity = cxx.name();
    for (const Enumerator &each : enumerators) {
        if (each.doc) cls[each.name].attr("__doc__") = each.doc;
        identity += " " + std::to_string(each.bits);
    }
    if (!flags) open_enum(cls);
    define(scope, name, cls);
    set_identity(as_type(cls), identity);
    registry().enums.emplace(cxx, cls);
    announce_enum(cxx, cls);
    return cls.release().ptr();
}

template <class E> void define_enum(Handle scope, const char *name, bool flags, const char *doc, std::initializer_list<Enumerator> enumerators) {
    enum_class<E> = make_enum(scope, name, typeid(E), std::is_signed_v<std::underlying_type_t<E>>, flags, doc, enumerators);
}
}  // namespace bindline
