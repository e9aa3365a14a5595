// Attributes whose Python value is a converted copy, and what makes a change to that copy reach C++.
#pragma once

#include "bindline/memory/references.hpp"
#include "bindline/values/mappings.hpp"

BINDLINE_BEGIN(classes)

// `shallow`: only the container itself can be changed. `deep`: so can the copies that it holds.
enum class Live { no, shallow, deep };

struct Accessors {
    Object get;
    // May be `None`.
    Object set;
};

// Accessors whose values write through. The item functions run `use_item`, or are `None`.
Accessors made_live(Accessors plain, Live live, Handle read_item = Py_None, Handle change_item = Py_None);

template <class T> T element_from(Handle value) {
    Caster<T> caster;
    if (!caster.load(value, true) || (value.is_none() && has_identity<T>()))
        raise_error(PyExc_TypeError, "the container cannot hold this %s", class_label(value).c_str());
    return cast_op<const T &>(caster);
}

// What python/fields.py asks of one element, so that filling a container takes linear time.
enum class ItemUse { size, has, get, put, append, erase };

template <class C> constexpr bool is_map = is_a<C, std::map> || is_a<C, std::unordered_map>;
template <class C> constexpr bool is_set = is_a<C, std::set> || is_a<C, std::unordered_set>;
template <class C> constexpr bool has_items = is_map<C> || is_set<C> || is_a<C, std::vector> || is_a<C, std::deque>;

template <class Map> Object use_map_item(Map &map, ItemUse operation, Handle key, Handle value) {
    using T = typename Map::mapped_type;
    const auto wanted = element_from<typename Map::key_type>(key);
    if (operation == ItemUse::has) return truth(map.count(wanted) > 0);
    if (operation == ItemUse::get) return to_object(map.at(wanted), Policy::copy);
    if (operation == ItemUse::erase) {
        map.erase(wanted);
    } else if constexpr (std::is_move_assignable_v<T>) {
        map.insert_or_assign(wanted, element_from<T>(value));
    } else {
        T element = element_from<T>(value);
        map.erase(wanted);
        map.emplace(wanted, std::move(element));
    }
    return none();
}

template <class Vector> Object use_sequence_item(Vector &sequence, ItemUse operation, Handle key, Handle value) {
    using T = typename Vector::value_type;
    if (operation == ItemUse::append) {
        sequence.push_back(element_from<T>(value));
        return none();
    }
    const auto at = to_cxx<std::size_t>(key);
    if (at >= sequence.size()) raise_error(PyExc_IndexError, "index out of range");
    if (operation == ItemUse::get) return to_object(std::as_const(sequence)[at], Policy::copy);
    if (operation == ItemUse::erase) sequence.erase(sequence.begin() + std::ptrdiff_t(at));
    else sequence.at(at) = element_from<T>(value);
    return none();
}

template <class C> Object use_item(C &container, ItemUse operation, [[maybe_unused]] Handle key, Handle value) {
    if (operation == ItemUse::size) return integer_of(container.size());
    if constexpr (is_set<C>) {
        container.insert(element_from<typename C::key_type>(value));
        return none();
    } else if constexpr (is_map<C>) {
        return use_map_item(container, operation, key, value);
    } else {
        return use_sequence_item(container, operation, key, value);
    }
}

BINDLINE_END()
