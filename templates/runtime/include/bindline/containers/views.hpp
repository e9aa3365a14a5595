// The Python values of fields, variables and references that are containers, or that hold objects.
#pragma once

#include "bindline/containers/standard-types.hpp"

BINDLINE_BEGIN(containers)

struct Whole {
    void *address;
    const ValueType &type;
    bool is_const;
    // An accessor has given it, so nothing tells how long it stays where it is.
    bool is_fleeting;
};

// `owner` may be null.
Object view_on(const Whole &whole, Handle owner);

// The object at a position or a key of a container that is bound as a class, and whose wrapper `owner` is.
Object element_in(Handle owner, void *container, const ValueType &type, Handle key);

// Makes ordinary values of what Python has read from the container, which the running call is about to assign.
void before_assignment(const void *container);

// A result that Python gets a view on.
template <class C, bool Writable> struct Viewed {
    C *container;
    bool is_fleeting;

    Whole whole() const {
        using Plain = std::remove_cv_t<C>;
        return {const_cast<Plain *>(container), value_type<Plain, Writable>, std::is_const_v<C>, is_fleeting};
    }
};

template <bool Writable, class C> Viewed<C, Writable> viewed_field(C &field) { return {std::addressof(field), false}; }
template <bool Writable, class C> Viewed<C, Writable> viewed_result(C &result) {
    return {std::addressof(result), true};
}

// An object in the container that a class derives from.
template <class C, bool Writable, class Key> struct ElementAt {
    C *container;
    Key key;
};

template <bool Writable, class C, class Key> ElementAt<C, Writable, Key> element_at(C &container, Key key) {
    return {std::addressof(container), std::move(key)};
}

template <class C> C &replacing(C &field) {
    before_assignment(std::addressof(field));
    return field;
}

BINDLINE_END()

BINDLINE_BEGIN_CASTERS

template <class C, bool Writable> struct type_caster<Viewed<C, Writable>> {
    static constexpr auto name = Caster<std::conditional_t<std::is_array_v<C>, List, C>>::name;
    static Handle cast(Viewed<C, Writable> source, Policy, Handle parent) {
        return view_on(source.whole(), parent).release();
    }
};

template <class C, bool Writable, class Key> struct type_caster<ElementAt<C, Writable, Key>> {
    static constexpr auto name = const_name("object");
    static Handle cast(const ElementAt<C, Writable, Key> &source, Policy, Handle parent) {
        return element_in(parent, source.container, value_type<C, Writable>, to_object(source.key)).release();
    }
};

BINDLINE_END_CASTERS
