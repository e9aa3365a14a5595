// Containers that are classes of their own, which Python changes in place. containers.py has their other methods.
#pragma once

#include "support.hpp"

namespace bindline BINDLINE_HIDDEN {

BINDLINE_ONCE void complete_container(Handle scope, Handle cls, const char *kind) {
    const Handle code = run_python("bindline.containers",
#include "containers.inc"
    );
    code[kind](scope, cls);
}

template <class T, class C> decltype(auto) element_of_container(C &&element) {
    if constexpr (is_bound_class<T>) return std::forward<C>(element);
    else return T(element);
}

template <class Vector> void define_vector(Handle scope, const char *name, bool) {
    using T = typename Vector::value_type;
    const Scope cls(share(define_class<Vector, void>(scope, name, "")), "");
    static constexpr auto at = [](Vector &self, Py_ssize_t index) { return self.begin() + checked_index<Py_ssize_t>(index, self.size()); };
    cls.def_init(+[](Unbuilt self) { self.own(new Vector); });
    cls.def("__len__", +[](const Vector &self) { return self.size(); });
    cls.def("clear", +[](Vector &self) { self.clear(); }, {writes<0>()});
    cls.def("__getitem__", +[](Vector &self, Py_ssize_t index) -> decltype(auto) { return element_of_container<T>(*at(self, index)); }, {is_bound_class<T> ? member_view<0>() : Extra("")});
    if constexpr (is_copyable<T>) cls.def("append", +[](Vector &self, const T &value) { self.push_back(value); }, {arg("x"), writes<0>()});
    if constexpr (is_copyable<T> && std::is_copy_assignable_v<T>) {
        cls.def("__setitem__", +[](Vector &self, Py_ssize_t index, const T &value) { *at(self, index) = value; }, {writes<0>()});
        cls.def("__delitem__", +[](Vector &self, Py_ssize_t index) { self.erase(at(self, index)); }, {writes<0>()});
        cls.def("insert", +[](Vector &self, Py_ssize_t index, const T &value) { self.insert(index == Py_ssize_t(self.size()) ? self.end() : at(self, index), value); }, {arg("i"), arg("x"), writes<0>()});
    }
    complete_container(scope, cls, "complete_vector");
    implicitly_convertible<nb::list, Vector>();
    implicitly_convertible<nb::tuple, Vector>();
}

template <class Map> void define_map(Handle scope, const char *name, bool) {
    using K = typename Map::key_type;
    using V = typename Map::mapped_type;
    const Scope cls(share(define_class<Map, void>(scope, name, "")), "");
    static constexpr auto at = [](Map &self, const K &key) { return self.count(key) ? self.find(key) : throw key_error(formatted("{!r}", key)); };
    cls.def_init(+[](Unbuilt self) { self.own(new Map); });
    cls.def("__len__", +[](const Map &self) { return self.size(); });
    cls.def("__contains__", +[](const Map &self, const K &key) { return self.count(key) > 0; });
    cls.def("__contains__", +[](const Map &, Handle) { return false; });
    cls.def("__getitem__", +[](Map &self, const K &key) -> decltype(auto) { return element_of_container<V>(at(self, key)->second); }, {is_bound_class<V> ? member_view<0>() : Extra("")});
    cls.def("__delitem__", +[](Map &self, const K &key) { self.erase(at(self, key)); }, {writes<0>()});
    if constexpr (is_copyable<V> && std::is_copy_assignable_v<V>) cls.def("__setitem__", +[](Map &self, const K &key, const V &value) { self.insert_or_assign(key, value); }, {writes<0>()});
    cls.def("__iter__", +[](const Map &self) {
        List keys;
        for (const auto &each : self) keys.append(each.first);
        return steal(PyObject_GetIter(keys.ptr()));
    });
    complete_container(scope, cls, "complete_map");
}
}  // namespace bindline
