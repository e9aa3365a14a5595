// Containers that are classes of their own, which Python changes in place. python/containers.py has their other
// methods.
#pragma once

#include "bindline/classes/conversions.hpp"
#include "bindline/containers/views.hpp"
#include "bindline/dispatch/functions.hpp"
#include "bindline/lifetime/bound-classes.hpp"
#include "bindline/lifetime/effects.hpp"
#include "bindline/values/arguments.hpp"
#include "bindline/values/mappings.hpp"

BINDLINE_BEGIN(classes)

// Runs a function of python/containers.py on the class.
void complete_container(Handle scope, Handle cls, const char *function);
// Lets a list or a tuple stand for an object of the class.
void convert_from_lists(Handle cls);

template <class F> void add_method(Handle cls, const char *name, F *own, Extras extras = {}) {
    add_function(cls, name, target(own), extras, Role::method);
}

// Objects are held as those in a field are. `Key` is what Python's subscript is loaded as.
template <class C, class Key, class Type> Object held_element(const C &self, Key key) {
    static constexpr Type type{};
    return element_in(this_thread().frame->call->parent(), const_cast<C *>(&self), type, to_object(key));
}

// A pointer to an object is shown as a view, and anything else as a copy.
template <class T> Extra shown_as() { return is_bound_class<T> ? member_view<0>() : Extra(""); }

template <class Vector> auto place_in(Vector &vector, Py_ssize_t index) {
    return vector.begin() + checked_index<Py_ssize_t>(index, vector.size());
}

template <class Vector> void define_vector(Handle scope, const char *name, bool is_local) {
    using T = typename Vector::value_type;
    const Handle cls = define_class<Vector, void>(scope, name, "", is_local ? module_local : 0);
    add_constructor(cls, "__init__", target(+[](Unbuilt self) { self.own(new Vector); }), {});
    add_method(cls, "__len__", +[](const Vector &self) { return self.size(); });
    add_method(cls, "clear", +[](Vector &self) { self.clear(); }, {writes<0>()});
    if constexpr (has_wrapper<T>)
        add_method(
            cls, "__getitem__",
            held_element<Vector, Py_ssize_t, SequenceType<Vector, T, is_copyable<T> && std::is_copy_assignable_v<T>>>);
    else
        add_method(cls, "__getitem__", +[](Vector &self, Py_ssize_t index) { return T(*place_in(self, index)); },
                   {shown_as<T>()});
    if constexpr (is_copyable<T>)
        add_method(cls, "append", +[](Vector &self, const T &value) { self.push_back(value); },
                   {arg("x"), writes<0>()});
    if constexpr (is_copyable<T> && std::is_copy_assignable_v<T>) {
        auto insert = [](Vector &self, Py_ssize_t index, const T &value) {
            self.insert(index == Py_ssize_t(self.size()) ? self.end() : place_in(self, index), value);
        };
        add_method(cls, "insert", +insert, {arg("i"), arg("x"), writes<0>()});
        add_method(cls, "__setitem__",
                   +[](Vector &self, Py_ssize_t index, const T &value) { *place_in(self, index) = value; },
                   {writes<0>()});
        add_method(cls, "__delitem__", +[](Vector &self, Py_ssize_t index) { self.erase(place_in(self, index)); },
                   {writes<0>()});
    }
    complete_container(scope, cls, "complete_vector");
    convert_from_lists(cls);
}

template <class Map> auto entry_in(Map &map, const typename Map::key_type &key) {
    const auto found = map.find(key);
    if (found == map.end()) raise_error(PyExc_KeyError, "%s", formatted("{!r}", key).c_str());
    return found;
}

template <class Map> Object iterate_keys(const Map &map) {
    const List keys;
    for (const auto &each : map) keys.append(to_object(each.first));
    return steal(PyObject_GetIter(keys.ptr()));
}

template <class Map> void define_map(Handle scope, const char *name, bool is_local) {
    using K = typename Map::key_type;
    using V = typename Map::mapped_type;
    const Handle cls = define_class<Map, void>(scope, name, "", is_local ? module_local : 0);
    add_constructor(cls, "__init__", target(+[](Unbuilt self) { self.own(new Map); }), {});
    add_method(cls, "__len__", +[](const Map &self) { return self.size(); });
    add_method(cls, "__iter__", iterate_keys<Map>);
    add_method(cls, "__contains__", +[](const Map &self, const K &key) { return self.count(key) > 0; });
    add_method(cls, "__contains__", +[](const Map &, Handle) { return false; });
    if constexpr (has_wrapper<V>)
        add_method(cls, "__getitem__", held_element<Map, const K &, KeyedType<Map, V, is_copyable<V>>>);
    else
        add_method(cls, "__getitem__", +[](Map &self, const K &key) { return V(entry_in(self, key)->second); },
                   {shown_as<V>()});
    add_method(cls, "__delitem__", +[](Map &self, const K &key) { self.erase(entry_in(self, key)); }, {writes<0>()});
    if constexpr (is_copyable<V>) {
        auto assign = [](Map &self, const K &key, const V &value) {
            if constexpr (std::is_copy_assignable_v<V>) {
                self.insert_or_assign(key, value);
            } else {
                V copy = value;
                self.erase(key);
                self.emplace(key, std::move(copy));
            }
        };
        add_method(cls, "__setitem__", +assign, {writes<0>()});
    }
    complete_container(scope, cls, "complete_map");
}

BINDLINE_END()
