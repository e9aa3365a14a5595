// The standard's iterators as results and arguments, and their Python class.
#pragma once

#include "bindline/classes/positions.hpp"

BINDLINE_BEGIN(classes)

void define_iterator(Handle scope, const char *name);

void add_range(const RangeOfClass &range);

template <class Self, class It> Ends ends_of(const Self &self, It begin, It end, bool is_whole) {
    using Own = typename Caster<It>::Own;
    Ends ends{std::make_unique<Own>(begin), std::make_unique<Own>(end), unknown_count};
    if constexpr (has_size<Self>) ends.size = is_whole ? std::size_t(self.size()) : unknown_count;
    return ends;
}

// The ends are only compared with, so an accessor that is const will do for any iterator.
template <class It, class Container> Ends ends_in(const Container &container) {
    auto &own = const_cast<Container &>(container);
    return ends_of<Container, It>(own, own.begin(), own.end(), true);
}

// Lets the methods of a class return iterators into this range of their object.
template <class It> void define_range(Handle cls, Ends (*ends)(void *)) {
    add_range({find_bound(cls), &typeid(It), ends});
}

// The attribute of a method whose first argument must be an iterator into its own object. With `is_removed` that must
// have an element, or else a second iterator that does not come before it.
Extra takes_position(bool is_removed);

// The attribute of a method of a library's own iterator class, which raises at the `end()` of the object that it keeps.
Extra needs_element();

Object iterator_object(OwnPosition position, const std::type_info &type, Handle owner);
// Raises for an iterator that is no longer valid.
bool load_iterator(Handle source, const std::type_info &type, void *target);

template <class It, int Options, class... Others> struct IteratorCaster : WholeCaster<It> {
    using Own = PositionOf<It, Options, Others...>;
    static constexpr auto name = const_name("CxxIterator");

    bool load(Handle source, bool) { return load_iterator(source, typeid(It), &this->value); }
    static Handle cast(const It &source, Policy, Handle parent) {
        return iterator_object(std::make_unique<Own>(source), typeid(It), parent).release();
    }
};

BINDLINE_END()
