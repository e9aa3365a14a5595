// The outputs that are not simply added to a call's result.
#pragma once

#include "bindline/core/natives.hpp"
#include "bindline/values/characters.hpp"
#include "bindline/values/sequences.hpp"

BINDLINE_BEGIN(values)

// A result with outputs that the caller need not have asked for. In Python it is as true as the result alone.
template <class... T> struct WithOptional : std::tuple<T...> {
    using std::tuple<T...>::tuple;
};

// What a constructor or a forwarding reference writes to. It is null for `None`.
template <class T> struct Written {
    std::shared_ptr<T> value;
};

// When the running call returns, a `Ref` or a container of `std` gets what `read` gives. For anything else, a change
// is warned of.
void report_written(Handle given, Handle read);

template <class T> struct WrittenCaster : ValueCaster<Written<T>> {
    static constexpr auto name = Caster<T>::name + const_name(" | Ref");

    bool load(Handle source, bool convert) {
        const bool is_ref = is_of_value_class(source, "Ref");
        const Object first = is_ref ? source.attr("value") : share(source);
        Caster<T> caster;
        if (!first.is_none() && !caster.load(first, convert)) return false;
        if (source.is_none()) return convert;
        const auto own = first.is_none() ? std::make_shared<T>() : std::make_shared<T>(cast_op<T>(std::move(caster)));
        this->value.value = own;
        report_written(source, native([own] { return to_object(std::as_const(*own)); }));
        return true;
    }
};

// What an object goes on writing to. It lies in a `Ref`, whose `value` then reads and assigns it.
template <class T, bool IsNullable> struct Lasting {
    T *value = nullptr;
};

template <class T, bool IsNullable> struct LastingCaster : ValueCaster<Lasting<T, IsNullable>> {
    static constexpr auto name = const_name("Ref");

    bool load(Handle source, bool convert) {
        if (source.is_none()) return IsNullable && convert;
        if (!is_of_value_class(source, "Ref")) return false;
        Object owner = source.attr("_variable_of")(typeid(T).name());
        if (owner.is_none()) owner = move_into_variable(source, convert);
        if (!owner) return false;
        this->value.value = &in_capsule<T>(owner);
        return true;
    }

private:
    // Gives the capsule that owns the variable, or null if the value is of another type.
    static Object move_into_variable(Handle ref, bool convert) {
        const Object first = ref.attr("value");
        Caster<T> caster;
        if (!first.is_none() && !caster.load(first, convert)) return {};
        T *own = first.is_none() ? new T() : new T(cast_op<T>(std::move(caster)));
        Object owner = capsule_owning(own);
        const Object read = native([own] { return to_object(std::as_const(*own), Policy::copy); });
        ref.attr("_lie_in")(typeid(T).name(), owner, read, native([own](Handle given) { *own = to_cxx<T>(given); }));
        return owner;
    }
};

BINDLINE_END()

BINDLINE_BEGIN_CASTERS

template <class T, bool IsNullable> struct type_caster<Lasting<T, IsNullable>> : LastingCaster<T, IsNullable> {};
template <class T> struct type_caster<Written<T>> : WrittenCaster<T> {};

template <class... T> struct type_caster<WithOptional<T...>> {
    using Plain = Caster<std::tuple<T...>>;
    static constexpr auto name = Plain::name;

    static Handle cast(std::tuple<T...> &&source, Policy policy, Handle parent) {
        return value_code("Results")(steal(Plain::cast(std::move(source), policy, parent))).release();
    }
};

BINDLINE_END_CASTERS
