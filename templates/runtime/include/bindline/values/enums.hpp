// Enums that hold any value of their underlying type, as they do in C++.
#pragma once

#include "bindline/core/scalars.hpp"
#include "bindline/dispatch/costs.hpp"

BINDLINE_BEGIN(values)

// Null for an enum that has no class.
template <class E> inline PyObject *enum_class = nullptr;

bool is_of_enum(Handle source, Handle cls);
// Whether the value is a plain integer, and no overload for a number can still come before the enum's.
bool stands_for_enum(Handle source, bool convert);
// `cls` may be null, which gives the number.
Object enum_member(Handle cls, Handle number);

// An enum that has no class, such as one from outside the kept files, crosses as a plain integer.
template <class E, bool TakesIntegers = false> struct integer_enum_caster : ValueCaster<E>, OfferedCaster {
    using Wide = std::conditional_t<std::is_signed_v<std::underlying_type_t<E>>, long long, unsigned long long>;
    static constexpr auto name = const_name("int");

    bool load(Handle source, bool convert) {
        const bool takes_any = !enum_class<E> || (TakesIntegers && stands_for_enum(source, convert));
        if (!takes_any && !is_of_enum(source, enum_class<E>)) return false;
        Wide wide = 0;
        if (!load_integer(source, convert, wide)) return false;
        this->value = static_cast<E>(wide);
        return static_cast<Wide>(this->value) == wide;
    }
    static Handle cast(E source, Policy, Handle) {
        return enum_member(enum_class<E>, integer_of(static_cast<Wide>(source))).release();
    }
    static Handle cast(const E *source, Policy policy, Handle parent) {
        return source ? cast(*source, policy, parent) : none().release();
    }
};

template <class E> struct enum_caster : integer_enum_caster<E> {
    static constexpr auto name = const_name<E>();
};

// For an enum that is bound only because another header uses it. A module that lacks its header takes integers too.
template <class E> struct lenient_enum_caster : integer_enum_caster<E, true> {
    static constexpr auto name = const_name<E>();
};

struct Enumerator {
    template <class T>
    constexpr Enumerator(const char *own, T number, const char *text = nullptr)
        : name(own), bits(static_cast<std::uint64_t>(number)), doc(text) {}

    const char *name;
    std::uint64_t bits;
    const char *doc;
};
using Enumerators = std::initializer_list<Enumerator>;

Handle make_enum(Handle scope, const char *name, const std::type_info &cxx, bool is_signed, bool flags, const char *doc,
                 Enumerators enumerators);

template <class E>
void define_enum(Handle scope, const char *name, bool flags, const char *doc, Enumerators enumerators) {
    enum_class<E> =
        make_enum(scope, name, typeid(E), std::is_signed_v<std::underlying_type_t<E>>, flags, doc, enumerators).ptr();
    if constexpr (!std::is_convertible_v<E, long long>) note_scoped_enum(enum_class<E>);
}

// Takes another module's class for it.
template <class E> void use_enum(Handle cls) { enum_class<E> = cls.inc_ref().ptr(); }

BINDLINE_END()
