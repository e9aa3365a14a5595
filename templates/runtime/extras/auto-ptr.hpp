// `std::auto_ptr`, which crosses as a `unique_ptr` does. Only some standard libraries still have it.
#pragma once

#include "bindline/lifetime/smart-pointers.hpp"

BINDLINE_IGNORE("-Wdeprecated-declarations")

BINDLINE_BEGIN_CASTERS

template <class T> struct type_caster<std::auto_ptr<T>> {
    using Unique = Caster<std::unique_ptr<T>>;
    static constexpr auto name = Unique::name;
    template <class> using cast_op_type = std::auto_ptr<T> &&;

    bool load(Handle source, bool convert) { return unique.load(source, convert); }
    operator std::auto_ptr<T> &&() {
        value.reset(cast_op<std::unique_ptr<T>>(std::move(unique)).release());
        return std::move(value);
    }

    static Handle cast(std::auto_ptr<T> &&source, Policy policy, Handle parent) {
        return Unique::cast(std::unique_ptr<T>(source.release()), policy, parent);
    }
    static Handle cast(const std::auto_ptr<T> &source, Policy policy, Handle parent) {
        return Caster<T>::cast(source.get(), policy == Policy::reference ? policy : Policy::reference_internal, parent);
    }

private:
    Unique unique;
    std::auto_ptr<T> value;
};

BINDLINE_END_CASTERS
