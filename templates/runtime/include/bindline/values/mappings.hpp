// The standard's sets and maps, which cross as copies.
#pragma once

#include "bindline/values/sequences.hpp"

#include <map>
#include <set>
#include <unordered_map>
#include <unordered_set>

BINDLINE_BEGIN(values)

// Whether it is a view on a set that only claims to be of that class: see python/views.py.
bool is_long_set(Handle source);
bool stands_for_set(Handle source, bool convert);
bool stands_for_map(Handle source, bool convert);

template <class C, class T = typename C::value_type> struct SetCaster : ValueCaster<C> {
    using Elements = SequenceCaster<std::vector<T>, T>;
    static constexpr auto name = const_name("@collections.abc.Set@set@[") + Caster<T>::name + const_name("]");

    bool load(Handle source, bool convert) {
        if (!stands_for_set(source, convert)) return false;
        this->value.clear();
        for (const Handle item : Tuple(source)) {
            Caster<T> each;
            if (!load_value<T>(each, item, convert)) return false;
            this->value.insert(cast_op<T>(std::move(each)));
        }
        return true;
    }

    template <class Given> static Handle cast(Given &&source, Policy policy, Handle parent) {
        if constexpr (std::is_pointer_v<bare<Given>>) return source ? cast(*source, policy, parent) : none().release();
        else return PySet_New(steal(Elements::cast(std::forward<Given>(source), policy, parent)).ptr());
    }
};

template <class C, class K = typename C::key_type, class V = typename C::mapped_type>
struct MapCaster : ValueCaster<C> {
    static constexpr auto name = const_name("@collections.abc.Mapping@dict@[") + Caster<K>::name + const_name(", ") +
        Caster<V>::name + const_name("]");

    bool load(Handle source, bool convert) {
        if (!stands_for_map(source, convert)) return false;
        this->value.clear();
        for (const Handle item : Tuple(steal(PyMapping_Items(source.ptr())))) {
            const Tuple pair(item);
            Caster<K> key;
            Caster<V> mapped;
            if (pair.size() != 2 || !load_value<K>(key, pair[0], convert) || !load_value<V>(mapped, pair[1], convert))
                return false;
            this->value.emplace(cast_op<K>(std::move(key)), cast_op<V>(std::move(mapped)));
        }
        return true;
    }

    template <class Given> static Handle cast(Given &&source, Policy policy, Handle parent) {
        if constexpr (std::is_pointer_v<bare<Given>>) {
            return source ? cast(*source, policy, parent) : none().release();
        } else {
            Object made = dict_of();
            for (auto &each : source)
                made.set_item(element_object<Given>(each.first, policy, parent),
                              element_object<Given>(each.second, policy, parent));
            return made.release();
        }
    }
};

BINDLINE_END()

BINDLINE_BEGIN_CASTERS

template <class... A> struct type_caster<std::set<A...>> : SetCaster<std::set<A...>> {};
template <class... A> struct type_caster<std::unordered_set<A...>> : SetCaster<std::unordered_set<A...>> {};
template <class... A> struct type_caster<std::map<A...>> : MapCaster<std::map<A...>> {};
template <class... A> struct type_caster<std::unordered_map<A...>> : MapCaster<std::unordered_map<A...>> {};

BINDLINE_END_CASTERS
