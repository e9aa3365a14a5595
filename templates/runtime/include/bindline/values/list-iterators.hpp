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
    bool goes_back = false;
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
    difference_type operator-(const ListIterator &other) const {
        if (copy && other.copy && copy != other.copy)
            throw std::invalid_argument("two iterators lie in different lists");
        return at - other.at;
    }

    bool operator==(const ListIterator &other) const { return *this - other == 0; }
    bool operator!=(const ListIterator &other) const { return *this - other != 0; }
    bool operator<(const ListIterator &other) const { return *this - other < 0; }
    bool operator>(const ListIterator &other) const { return *this - other > 0; }
    bool operator<=(const ListIterator &other) const { return *this - other <= 0; }
    bool operator>=(const ListIterator &other) const { return *this - other >= 0; }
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

template <class F> void when_call_returns(F finish) {
    if (Frame *frame = loading_frame()) frame->note().finishers.push_back(native(std::move(finish)));
}

template <class T> Object list_of_copies(const ListCopy<T> &copy) { return to_object(copy.items, Policy::copy); }

template <class T> std::string_view bytes_of_object(const T &object) {
    return {reinterpret_cast<const char *>(std::addressof(object)), sizeof(T)};
}

// An object stays in the list unless C++ has changed its own bytes. What it owns may have changed all the same.
template <class T> void give_objects_back(const std::shared_ptr<ListCopy<T>> &copy) {
    std::vector<std::string> before;
    for (const T &each : copy->items) before.emplace_back(bytes_of_object(each));
    const Object list = Handle(copy->position.get()).attr("items");
    when_call_returns([copy, before, list, originals = Tuple(list)] {
        for (std::size_t at = 0; at < before.size(); ++at) {
            const T &now = copy->items[at];
            if (bytes_of_object(now) != before[at]) list.set_item(to_object(at), to_object(now, Policy::copy));
            else if constexpr (!std::is_trivially_copyable_v<T> && std::is_copy_assignable_v<T>)
                to_cxx<T &>(originals[at]) = now;
        }
    });
}

// Has the elements that the call changes go back into the list.
template <class T> void give_back(const std::shared_ptr<ListCopy<T>> &copy) {
    if (std::exchange(copy->goes_back, true)) return;
    if constexpr (is_bound_class<T> && !std::is_pointer_v<T>) give_objects_back(copy);
    else
        when_call_returns([copy, before = list_of_copies(*copy)] {
            Handle(copy->position.get()).attr("_bindline_update")(before, list_of_copies(*copy));
        });
}

// The copy for the call that is being loaded. Null if the list has other elements.
template <class T> std::shared_ptr<ListCopy<T>> copy_of_list(Handle position, bool convert) {
    using Items = decltype(ListCopy<T>::items);
    Frame *frame = loading_frame();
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
    // A result may point into it.
    if (frame) frame->note().retained.push_back(capsule_owning(new std::shared_ptr<const void>(made)));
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
        if (!std::is_const_v<T>) give_back(this->value.copy);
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
        when_call_returns([copy = this->value.copy] {
            Handle(copy->position.get()).attr("_bindline_extend")(list_of_copies(*copy));
        });
        return true;
    }

    static Handle cast(const ListInserter<T> &source, Policy, Handle) {
        return Handle(source.copy->position.get()).inc_ref();
    }
};

BINDLINE_END_CASTERS
