// Subscripts on a pointer. A view on a C struct is a pointer too.
#pragma once

#include "bindline/memory/addresses.hpp"

BINDLINE_BEGIN(memory)

// Gives a class the subscripts of a pointer. With `counted`, some of its pointers come with a count.
void indexable(Handle cls, bool counted);

// The number of elements behind a `Pointer` or a view. It throws if nothing tells.
std::size_t element_count(Handle self);
// Throws unless a pointer can lead to such numbers.
void require_number(Element element);
// Lets what is made from a pointer keep what that keeps.
Object tied_to_pointer(Object made, Handle pointer);

// A counted pointer to objects, whose class may have a subscript of its own.
template <class T> struct Objects : Counted<T> {
    Objects(Counted<T> own) : Counted<T>(own) {}
};

// It is the first object too, but no other pointer to that object finds it.
Object object_array(const Bound *type, const void *start, std::size_t count);

BINDLINE_END()

BINDLINE_BEGIN_CASTERS

template <class T> struct type_caster<Objects<T>> {
    static constexpr auto name = const_name("object");

    static Handle cast(Objects<T> source, Policy, Handle) {
        return (source.start ? object_array(bound_type<T>(), source.start, source.count) : none()).release();
    }
};

BINDLINE_END_CASTERS
