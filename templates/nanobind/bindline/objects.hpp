// The standard containers, which cross as copies.
#pragma once

#include "smart-pointers.hpp"

#include <array>
#include <list>
#include <optional>
#include <set>
#include <tuple>
#include <valarray>

namespace bindline BINDLINE_HIDDEN {

// The items of a sequence that is no text. With `convert`, those of an iterator, a set or a dictionary's view too.
BINDLINE_ONCE Object items_for_list(Handle source, bool convert) {
    PyObject *given = source.ptr();
    if (PyUnicode_Check(given) || PyBytes_Check(given)) return {};
    const bool is_view = Py_TYPE(given) == &PyDictKeys_Type || Py_TYPE(given) == &PyDictValues_Type || Py_TYPE(given) == &PyDictItems_Type;
    if (is_sequence(source)) return take(PySequence_Size(given) < 0 ? (PyErr_Clear(), nullptr) : steal(PySequence_Tuple(given)).release());
    if (!convert || !(is_view || PyAnySet_Check(given) || (PyIter_Check(given) && !is_wrapper(source)))) return {};
    Object items = Tuple(source);
    return stand_in(items), items;
}

// An element that is an object or a reference to one cannot be `None`.
template <class T> bool load_element(Caster<T> &caster, Handle source, bool convert) { return !(source.is_none() && is_bound_class<T> && !std::is_pointer_v<T>) && caster.load(source, convert); }

// The element of an rvalue is moved.
template <class Whole, class T> Object element_object(T &&element, Policy policy, Handle parent) {
    if constexpr (std::is_lvalue_reference_v<Whole> || std::is_pointer_v<bare<T>>) return to_object(element, policy, parent);
    else return to_object(std::move(element), is_bound_class<T> ? Policy::move : policy, parent);
}

template <class C, class T> struct SequenceCaster : ValueCaster<C> {
    static constexpr auto name = const_name("@collections.abc.Sequence@list@[") + Caster<T>::name + const_name("]");

    bool load(Handle source, bool convert) {
        const Object items = items_for_list(source, convert);
        if (!items) return false;
        this->value.clear();
        for (Py_ssize_t at = 0; at < Py_SIZE(items.ptr()); ++at) {
            Caster<T> each;
            if (!load_element<T>(each, PyTuple_GetItem(items.ptr(), at), convert)) return false;
            this->value.push_back(cast_op<T>(std::move(each)));
        }
        return true;
    }
    template <class Given> static Handle cast(Given &&source, Policy policy, Handle parent) {
        if constexpr (std::is_pointer_v<bare<Given>>) return source ? cast(*source, policy, parent) : none().release();
        else {
            Object list = steal(PyList_New(Py_ssize_t(source.size())));
            Py_ssize_t at = 0;
            for (auto &&each : source) {
                if constexpr (std::is_same_v<T, bool>) PyList_SetItem(list.ptr(), at++, truth(each).release().ptr());
                else PyList_SetItem(list.ptr(), at++, element_object<Given>(each, policy, parent).release().ptr());
            }
            return list.release();
        }
    }
};

// For a container that is made at once from all its elements.
template <class C> struct WholeCaster {
    template <class U> using cast_op_type = MovedAs<U>;
    std::optional<C> value;

    operator C *() { return &*value; }
    operator C &() { return *value; }
    operator C &&() && { return std::move(*value); }
};

template <class T, std::size_t N> struct FixedCaster : WholeCaster<std::array<T, N>> {
    using Elements = SequenceCaster<std::vector<T>, T>;
    static constexpr auto name = Elements::name;

    bool load(Handle source, bool convert) {
        Elements loaded;
        return loaded.load(source, convert) && loaded.value.size() == N && (fill(loaded.value, std::make_index_sequence<N>()), true);
    }
    template <class Given> static Handle cast(Given &&source, Policy policy, Handle parent) { return Elements::cast(std::forward<Given>(source), policy, parent); }

private:
    template <std::size_t... I> void fill(std::vector<T> &elements, std::index_sequence<I...>) {
        if constexpr (std::is_arithmetic_v<T>) std::copy(elements.begin(), elements.end(), this->value.emplace().begin());
        else this->value.emplace(std::array<T, N>{{std::move(elements[I])...}});
    }
};

template <class T> struct ValarrayCaster : WholeCaster<std::valarray<T>> {
    using Elements = SequenceCaster<std::vector<T>, T>;
    static constexpr auto name = Elements::name;

    bool load(Handle source, bool convert) {
        Elements loaded;
        return loaded.load(source, convert) && (std::copy(loaded.value.begin(), loaded.value.end(), std::begin(this->value.emplace(loaded.value.size()))), true);
    }
    template <class Given> static Handle cast(Given &&source, Policy policy, Handle parent) { return Elements::cast(std::forward<Given>(source), policy, parent); }
};

template <class C, class T = typename C::value_type> struct SetCaster : ValueCaster<C> {
    static constexpr auto name = const_name("@collections.abc.Set@set@[") + Caster<T>::name + const_name("]");

    bool load(Handle source, bool convert) {
        const bool is_set = PyAnySet_Check(source.ptr()) || (convert && is_instance(source, module_named("collections.abc").attr("Set")));
        SequenceCaster<std::vector<T>, T> loaded;
        if (!is_set || !loaded.load(Tuple(source), convert)) return false;
        this->value.clear();
        for (auto &&each : loaded.value) this->value.insert(std::move(each));
        return true;
    }
    template <class Given> static Handle cast(Given &&source, Policy policy, Handle parent) { return PySet_New(steal(SequenceCaster<std::vector<T>, T>::cast(std::forward<Given>(source), policy, parent).ptr()).ptr()); }
};

template <class C, class K = typename C::key_type, class V = typename C::mapped_type> struct MapCaster : ValueCaster<C> {
    static constexpr auto name = const_name("@collections.abc.Mapping@dict@[") + Caster<K>::name + const_name(", ") + Caster<V>::name + const_name("]");

    bool load(Handle source, bool convert) {
        if (!PyDict_Check(source.ptr()) && !(convert && PyMapping_Check(source.ptr()) && has_attribute(source, "items"))) return false;
        this->value.clear();
        for (Handle item : steal(PyMapping_Items(source.ptr()))) {
            const Tuple pair(item);
            Caster<K> key;
            Caster<V> mapped;
            if (pair.size() != 2 || !load_element<K>(key, pair[0], convert) || !load_element<V>(mapped, pair[1], convert)) return false;
            this->value.emplace(cast_op<K>(std::move(key)), cast_op<V>(std::move(mapped)));
        }
        return true;
    }
    template <class Given> static Handle cast(Given &&source, Policy policy, Handle parent) {
        if constexpr (std::is_pointer_v<bare<Given>>) return source ? cast(*source, policy, parent) : none().release();
        else {
            Object made = dict_of();
            for (auto &&each : source) made[element_object<Given>(each.first, policy, parent)] = element_object<Given>(each.second, policy, parent);
            return made.release();
        }
    }
};

template <class T> struct OptionalCaster : ValueCaster<std::optional<T>> {
    static constexpr auto name = Caster<T>::name + const_name(" | None");
    Caster<T> inner;

    bool load(Handle source, bool convert) { return source.is_none() || (inner.load(source, convert) && (this->value.emplace(cast_op<T>(std::move(inner))), true)); }
    template <class Given> static Handle cast(Given &&source, Policy policy, Handle parent) {
        if (!source) return none().release();
        if constexpr (std::is_pointer_v<bare<Given>>) return cast(*source, policy, parent);
        else return element_object<Given>(*source, policy, parent).release();
    }
};

template <class Whole, class Indices, class... T> struct TupleCaster;
template <class Whole, std::size_t... I, class... T> struct TupleCaster<Whole, std::index_sequence<I...>, T...> {
    static constexpr auto name = const_name("tuple[") + nb::detail::concat(Caster<T>::name...) + const_name("]");
    template <class> using cast_op_type = Whole;
    std::tuple<Caster<T>...> casters;
    Object items;

    bool load(Handle source, [[maybe_unused]] bool convert) {
        if (!is_sequence(source) || PySequence_Size(source.ptr()) != sizeof...(T)) return PyErr_Clear(), false;
        items = Tuple(source);
        return (load_element<T>(std::get<I>(casters), PyTuple_GetItem(items.ptr(), I), convert) && ...);
    }
    operator Whole() { return Whole(cast_op<T>(std::move(std::get<I>(casters)))...); }
    template <class Given> static Handle cast(Given &&source, [[maybe_unused]] Policy policy, [[maybe_unused]] Handle parent) {
        if constexpr (std::is_pointer_v<bare<Given>>) return source ? cast(*source, policy, parent) : none().release();
        else return tuple_of(to_object(std::get<I>(std::forward<Given>(source)), policy, parent)...).release();
    }
};

template <class T> struct ReferenceCaster {
    static constexpr auto name = Caster<T>::name;
    template <class> using cast_op_type = std::reference_wrapper<T>;
    Caster<T> inner;

    bool load(Handle source, bool convert) { return load_element<T>(inner, source, convert); }
    operator std::reference_wrapper<T>() { return cast_op<T &>(inner); }
    static Handle cast(std::reference_wrapper<T> source, Policy policy, Handle parent) {
        return Caster<T>::cast(source.get(), policy == Policy::take_ownership || policy == Policy::move ? Policy::automatic_reference : policy, parent);
    }
};

template <class C, class T> using VectorCaster = std::conditional_t<is_plain_number<T>, NumbersCaster<C, SequenceCaster<C, T>>, SequenceCaster<C, T>>;
}  // namespace bindline

BINDLINE_BEGIN_CASTERS
template <class T, class A> struct type_caster<std::vector<T, A>> : bindline::VectorCaster<std::vector<T, A>, T> {};
template <class T, class A> struct type_caster<std::deque<T, A>> : bindline::SequenceCaster<std::deque<T, A>, T> {};
template <class T, class A> struct type_caster<std::list<T, A>> : bindline::SequenceCaster<std::list<T, A>, T> {};
template <class T, std::size_t N> struct type_caster<std::array<T, N>> : bindline::FixedCaster<T, N> {};
template <class T> struct type_caster<std::valarray<T>> : bindline::ValarrayCaster<T> {};
template <class... A> struct type_caster<std::set<A...>> : bindline::SetCaster<std::set<A...>> {};
template <class... A> struct type_caster<std::unordered_set<A...>> : bindline::SetCaster<std::unordered_set<A...>> {};
template <class... A> struct type_caster<std::map<A...>> : bindline::MapCaster<std::map<A...>> {};
template <class... A> struct type_caster<std::unordered_map<A...>> : bindline::MapCaster<std::unordered_map<A...>> {};
template <class T> struct type_caster<std::optional<T>> : bindline::OptionalCaster<T> {};
template <class... T> struct type_caster<std::tuple<T...>> : bindline::TupleCaster<std::tuple<T...>, std::index_sequence_for<T...>, T...> {};
template <class A, class B> struct type_caster<std::pair<A, B>> : bindline::TupleCaster<std::pair<A, B>, std::index_sequence<0, 1>, A, B> {};
template <class T> struct type_caster<std::reference_wrapper<T>> : bindline::ReferenceCaster<T> {};
BINDLINE_END_CASTERS
