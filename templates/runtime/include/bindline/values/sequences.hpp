// The standard's sequences and tuples, which cross as copies.
#pragma once

#include "bindline/core/types.hpp"
#include "bindline/values/elements.hpp"

#include <array>
#include <deque>
#include <list>
#include <optional>
#include <tuple>
#include <vector>

BINDLINE_BEGIN(values)

// A tuple of the items of a sequence that is no text, or null. With `convert`, an iterator, a set or a dictionary's
// view will do too.
Object items_for_list(Handle source, bool convert);

// Whether `source` is a contiguous array of just these numbers. `held` then has it.
bool hold_numbers(Handle source, Element element, HeldBuffer &held);

template <class T, template <class...> class Template> constexpr bool is_a = false;
template <template <class...> class Template, class... A> constexpr bool is_a<Template<A...>, Template> = true;

// The element of an rvalue is moved.
template <class Whole, class T> Object element_object(T &element, Policy policy, Handle parent) {
    if constexpr (std::is_lvalue_reference_v<Whole> || std::is_pointer_v<T>) return to_object(element, policy, parent);
    else return to_object(std::move(element), is_bound_class<T> ? Policy::move : policy, parent);
}

template <class C, class T> struct SequenceCaster : ValueCaster<C> {
    static constexpr auto name = const_name("@collections.abc.Sequence@list@[") + Caster<T>::name + const_name("]");

    bool load(Handle source, bool convert) {
        const Object items = items_for_list(source, convert);
        if (!items) return false;
        this->value.clear();
        if constexpr (is_a<C, std::vector>) this->value.reserve(std::size_t(Py_SIZE(items.ptr())));
        for (Py_ssize_t at = 0; at < Py_SIZE(items.ptr()); ++at) {
            Caster<T> each;
            if (!load_value<T>(each, PyTuple_GetItem(items.ptr(), at), convert)) return false;
            this->value.push_back(cast_op<T>(std::move(each)));
        }
        return true;
    }

    template <class Given>
    static Handle cast(Given &&source, [[maybe_unused]] Policy policy, [[maybe_unused]] Handle parent) {
        if constexpr (std::is_pointer_v<bare<Given>>) {
            return source ? cast(*source, policy, parent) : none().release();
        } else {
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

// A vector of numbers has two quick ways in: from plain numbers in a list, and as one copy of an array.
template <class Vector, class T> struct NumbersCaster : SequenceCaster<Vector, T> {
    BINDLINE_NOINLINE bool load(Handle source, bool convert) {
        return load_list(source, convert) || load_array(source) || SequenceCaster<Vector, T>::load(source, convert);
    }

private:
    bool load_list([[maybe_unused]] Handle source, [[maybe_unused]] bool convert) {
#ifdef Py_LIMITED_API
        return false;
#else
        if (!PyList_CheckExact(source.ptr()) && !PyTuple_CheckExact(source.ptr())) return false;
        this->value.resize(std::size_t(PySequence_Fast_GET_SIZE(source.ptr())));
        PyObject *const *item = PySequence_Fast_ITEMS(source.ptr());
        for (T &number : this->value) {
            // Anything else may run code that changes the list.
            if (!PyFloat_CheckExact(*item) && !PyLong_CheckExact(*item)) return false;
            Caster<T> each;
            if (!each.load(*item++, convert)) return false;
            number = each.value;
        }
        return true;
#endif
    }

    bool load_array(Handle source) {
        HeldBuffer held;
        if (!hold_numbers(source, element_of<T>(), held)) return false;
        this->value.resize(std::size_t(held.view.len) / sizeof(T));
        if (!this->value.empty()) std::memcpy(this->value.data(), held.view.buf, this->value.size() * sizeof(T));
        return true;
    }
};

template <class C, class T>
using VectorCaster =
    std::conditional_t<is_plain_number<T> && sizeof(std::conditional_t<is_plain_number<T>, T, char>) <= 8,
                       NumbersCaster<C, T>, SequenceCaster<C, T>>;

// A list of strings of one character, which `bytes` takes.
Object character_list(std::string_view bytes);

// A vector of single bytes also takes `bytes`, where no overload takes that as text.
template <class Vector, class T> struct BytesCaster : VectorCaster<Vector, T> {
    bool load(Handle source, bool convert) {
        if (!convert || !(PyBytes_Check(source.ptr()) || PyByteArray_Check(source.ptr())))
            return VectorCaster<Vector, T>::load(source, convert);
        const std::string_view bytes = bytes_in(source);
        this->value.assign(bytes.begin(), bytes.end());
        return true;
    }

    template <class Given> static Handle cast(Given &&source, Policy policy, Handle parent) {
        if constexpr (std::is_same_v<T, char> && !std::is_pointer_v<bare<Given>>)
            return character_list({source.data(), source.size()}).release();
        else return VectorCaster<Vector, T>::cast(std::forward<Given>(source), policy, parent);
    }
};

// The base of a caster whose value need not have a default constructor.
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
        if (!loaded.load(source, convert) || loaded.value.size() != N) return false;
        if constexpr (std::is_arithmetic_v<T>)
            std::copy(loaded.value.begin(), loaded.value.end(), this->value.emplace().begin());
        else move_in(loaded.value, std::make_index_sequence<N>());
        return true;
    }
    template <class Given> static Handle cast(Given &&source, Policy policy, Handle parent) {
        return Elements::cast(std::forward<Given>(source), policy, parent);
    }

private:
    template <std::size_t... I> void move_in([[maybe_unused]] std::vector<T> &elements, std::index_sequence<I...>) {
        this->value.emplace(std::array<T, N>{{std::move(elements[I])...}});
    }
};

// A tuple of the items of a sequence that has just this many, or null.
Object items_for_tuple(Handle source, std::size_t count);

template <class Whole, class Indices, class... T> struct TupleCaster;
template <class Whole, std::size_t... I, class... T> struct TupleCaster<Whole, std::index_sequence<I...>, T...> {
    static constexpr auto name =
        const_name("tuple[") + joined_names(const_name(", "), Caster<T>::name...) + const_name("]");
    template <class> using cast_op_type = Whole;

    bool load(Handle source, [[maybe_unused]] bool convert) {
        items = items_for_tuple(source, sizeof...(T));
        return items && (load_value<T>(std::get<I>(casters), PyTuple_GetItem(items.ptr(), I), convert) && ...);
    }
    operator Whole() { return Whole(cast_op<T>(std::move(std::get<I>(casters)))...); }

    template <class Given>
    static Handle cast([[maybe_unused]] Given &&source, [[maybe_unused]] Policy policy,
                       [[maybe_unused]] Handle parent) {
        if constexpr (std::is_pointer_v<bare<Given>>) return source ? cast(*source, policy, parent) : none().release();
        else return tuple_from({to_object(std::get<I>(std::forward<Given>(source)), policy, parent)...}).release();
    }

private:
    std::tuple<Caster<T>...> casters;
    Object items;
};

// Any sequence, as a parameter.
struct Sequence : Tuple {
    using Tuple::Tuple;
};

BINDLINE_END()

BINDLINE_BEGIN_CASTERS

template <class T, class A> struct type_caster<std::vector<T, A>> : VectorCaster<std::vector<T, A>, T> {};
template <class A> struct type_caster<std::vector<char, A>> : BytesCaster<std::vector<char, A>, char> {};
template <class A>
struct type_caster<std::vector<unsigned char, A>> : BytesCaster<std::vector<unsigned char, A>, unsigned char> {};
template <class T, class A> struct type_caster<std::deque<T, A>> : SequenceCaster<std::deque<T, A>, T> {};
template <class T, class A> struct type_caster<std::list<T, A>> : SequenceCaster<std::list<T, A>, T> {};
template <class T, std::size_t N> struct type_caster<std::array<T, N>> : FixedCaster<T, N> {};
template <class... T>
struct type_caster<std::tuple<T...>> : TupleCaster<std::tuple<T...>, std::index_sequence_for<T...>, T...> {};
template <class A, class B>
struct type_caster<std::pair<A, B>> : TupleCaster<std::pair<A, B>, std::index_sequence<0, 1>, A, B> {};

template <> struct type_caster<Sequence> : ValueCaster<Sequence> {
    static constexpr auto name = const_name("collections.abc.Sequence");

    bool load(Handle source, bool) {
        if (!is_sequence(source)) return false;
        value = Sequence(source);
        return true;
    }
};

BINDLINE_END_CASTERS
