// The smart pointers that lead to no object of a bound class: `shared_ptr<void>`, and `unique_ptr<T[]>` of numbers.
#pragma once

#include "bindline/lifetime/smart-pointers.hpp"
#include "bindline/lifetime/adoption.hpp"
#include "bindline/memory/addresses.hpp"
#include "bindline/values/sequences.hpp"

#include <algorithm>

BINDLINE_BEGIN(memory)

// A `Pointer` that keeps its memory, or `None`.
Object owning_pointer(const Pointer &pointer, std::shared_ptr<const void> owner);

// Takes such a `Pointer`, an object of any bound class, or `None`.
bool load_owner(Handle source, bool convert, std::shared_ptr<void> &owner);

template <class Void> struct SharedVoidCaster : ValueCaster<std::shared_ptr<Void>> {
    static constexpr auto name = const_name("@object@Pointer | None@");

    bool load(Handle source, bool convert) {
        std::shared_ptr<void> owner;
        if (!load_owner(source, convert, owner)) return false;
        this->value = std::move(owner);
        return true;
    }
    static Handle cast(const std::shared_ptr<Void> &source, Policy, Handle) {
        return owning_pointer(pointer(source.get()), source).release();
    }
};

template <class T, class D> struct UniqueArrayCaster {
    using Unique = std::unique_ptr<T[], D>;
    using Plain = std::remove_cv_t<T>;
    static constexpr auto name = const_name("@collections.abc.Sequence@Pointer@ | None");
    template <class> using cast_op_type = Unique &&;

    bool load(Handle source, bool convert) {
        if (source.is_none()) return convert;
        Caster<std::vector<Plain>> elements;
        if (!elements.load(source, convert)) return false;
        auto made = std::make_unique<Plain[]>(elements.value.size());
        std::copy(elements.value.begin(), elements.value.end(), made.get());
        value = std::move(made);
        return true;
    }
    operator Unique &&() { return std::move(value); }

    static Handle cast(Unique &&source, Policy, Handle) {
        const Pointer start = pointer(source.get());
        return owning_pointer(start, std::make_shared<Unique>(std::move(source))).release();
    }
    static Handle cast(const Unique &source, Policy, Handle parent) {
        Object made = wrap_pointer(pointer(source.get()));
        if (source && parent) tie_to(made, parent, false);
        return made.release();
    }

private:
    Unique value;
};

BINDLINE_END()

BINDLINE_BEGIN_CASTERS

template <> struct type_caster<std::shared_ptr<void>> : SharedVoidCaster<void> {};
template <> struct type_caster<std::shared_ptr<const void>> : SharedVoidCaster<const void> {};
template <class T, class D> struct type_caster<std::unique_ptr<T[], D>> : UniqueArrayCaster<T, D> {};

BINDLINE_END_CASTERS
