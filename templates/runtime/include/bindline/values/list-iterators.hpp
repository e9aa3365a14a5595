// Iterators into a Python list, as the arguments of a template that takes a range.
//
// They walk a copy, which those of one call share, and which goes back into the list when the call returns.
// templates/probes/list-iterators.hpp has stand-ins for them, of the same names and sizes.
#pragma once

#include "bindline/core/natives.hpp"
#include "bindline/core/threads.hpp"
#include "bindline/values/sequences.hpp"

#include <algorithm>
#include <iterator>
#include <map>
#include <stdexcept>

BINDLINE_BEGIN(values)

template <class T> struct ListCopy {
    // A `vector<bool>` has no references to give.
    std::conditional_t<std::is_same_v<T, bool>, std::deque<T>, std::vector<T>> items;
    // The Python object that stands for the iterator which was loaded first.
    Held position;
};

// With a standard class among its arguments, a call such as `distance(a, b)` finds the standard's function.
template <class T, class Category = std::random_access_iterator_tag> struct ListIterator {
    using iterator_category = Category;
    using value_type = std::remove_const_t<T>;
    using difference_type = std::ptrdiff_t;
    using pointer = T *;
    using reference = T &;

    std::shared_ptr<ListCopy<value_type>> copy;
    difference_type at = 0;

    T &operator[](difference_type by) const {
        if (!copy || std::size_t(at + by) >= copy->items.size())
            throw std::out_of_range("an iterator has left its list");
        return copy->items[std::size_t(at + by)];
    }
    T &operator*() const { return (*this)[0]; }
    T *operator->() const { return std::addressof(**this); }

    ListIterator &operator+=(difference_type by) {
        at += by;
        return *this;
    }
    ListIterator &operator-=(difference_type by) { return *this += -by; }
    ListIterator &operator++() { return *this += 1; }
    ListIterator &operator--() { return *this -= 1; }
    ListIterator operator++(int) { return {copy, at++}; }
    ListIterator operator--(int) { return {copy, at--}; }
    ListIterator operator+(difference_type by) const { return {copy, at + by}; }
    ListIterator operator-(difference_type by) const { return {copy, at - by}; }
    friend ListIterator operator+(difference_type by, const ListIterator &own) { return own + by; }
    difference_type operator-(const ListIterator &other) const { return at - other.at; }

    bool operator==(const ListIterator &other) const { return at == other.at; }
    bool operator!=(const ListIterator &other) const { return at != other.at; }
    bool operator<(const ListIterator &other) const { return at < other.at; }
    bool operator>(const ListIterator &other) const { return at > other.at; }
    bool operator<=(const ListIterator &other) const { return at <= other.at; }
    bool operator>=(const ListIterator &other) const { return at >= other.at; }
};

// What it is assigned is appended to the list when the call returns.
template <class T, class Category = std::output_iterator_tag> struct ListInserter {
    using iterator_category = Category;
    using container_type = std::vector<T>;
    using value_type = void;
    using difference_type = std::ptrdiff_t;
    using pointer = void;
    using reference = void;

    std::shared_ptr<ListCopy<T>> copy;

    ListInserter &operator=(T value) {
        copy->items.push_back(std::move(value));
        return *this;
    }
    ListInserter &operator*() { return *this; }
    ListInserter &operator++() { return *this; }
    ListInserter operator++(int) { return *this; }
};

// Hands the items to a method of the position when the call returns.
template <class T> void give_back(const std::shared_ptr<ListCopy<T>> &copy, const char *method) {
    const Object finisher = native([copy, method] {
        Handle(copy->position.get()).attr(method)(to_object(std::as_const(copy->items), Policy::copy));
    });
    if (Frame *frame = loading_frame()) frame->note().finishers.push_back(finisher);
}

// The copy for the call that is being loaded. Null if the list has other elements.
template <class T> std::shared_ptr<ListCopy<T>> copy_of_list(Handle position, bool convert) {
    using Items = decltype(ListCopy<T>::items);
    const Frame *frame = loading_frame();
    const Object list = position.attr("items");
    // The earlier arguments are still in their casters.
    static thread_local std::map<PyObject *, std::weak_ptr<ListCopy<T>>> loaded;
    const auto is_in_same_list = [&](PyObject *other) {
        return Py_TYPE(other) == Py_TYPE(position.ptr()) && Handle(other).attr("items").is(list);
    };
    const bool has_earlier =
        frame && std::any_of(frame->call->args, frame->call->args + frame->loading, is_in_same_list);
    if (auto earlier = has_earlier ? loaded[list.ptr()].lock() : nullptr) return earlier;
    Caster<Items> caster;
    if (!caster.load(position.attr("_bindline_elements")(), convert)) return nullptr;
    auto made = std::make_shared<ListCopy<T>>(ListCopy<T>{cast_op<Items>(std::move(caster)), hold(position)});
    for (auto each = loaded.begin(); each != loaded.end();)
        each = each->second.expired() ? loaded.erase(each) : std::next(each);
    loaded[list.ptr()] = made;
    return made;
}

BINDLINE_END()

BINDLINE_BEGIN_CASTERS

template <class T> struct type_caster<ListIterator<T>> : ValueCaster<ListIterator<T>> {
    static constexpr auto name = const_name("object");

    bool load(Handle source, bool convert) {
        if (!has_attribute(type_of(source), "_bindline_elements")) return false;
        if (source.attr("is_const").is(Py_True) != std::is_const_v<T>) return false;
        this->value = {copy_of_list<std::remove_const_t<T>>(source, convert),
                       to_cxx<std::ptrdiff_t>(source.attr("index"))};
        if (!this->value.copy) return false;
        if (!std::is_const_v<T> && this->value.copy->position.get() == source.ptr())
            give_back(this->value.copy, "_bindline_replace");
        return true;
    }

    static Handle cast(const ListIterator<T> &source, Policy, Handle) {
        if (!source.copy) return none().release();
        return Handle(source.copy->position.get()).attr("_bindline_at")(source.at).release();
    }
};

template <class T> struct type_caster<ListInserter<T>> : ValueCaster<ListInserter<T>> {
    static constexpr auto name = const_name("object");

    bool load(Handle source, bool) {
        if (!has_attribute(type_of(source), "_bindline_extend")) return false;
        this->value.copy = std::make_shared<ListCopy<T>>(ListCopy<T>{{}, hold(source)});
        give_back(this->value.copy, "_bindline_extend");
        return true;
    }

    static Handle cast(const ListInserter<T> &source, Policy, Handle) {
        return Handle(source.copy->position.get()).inc_ref();
    }
};

BINDLINE_END_CASTERS
