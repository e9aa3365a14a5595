// The standard's types that only some modules use.
#pragma once

#include "bindline/core/threads.hpp"
#include "bindline/values/mappings.hpp"
#include "bindline/values/numbers.hpp"

#include <bitset>
#include <forward_list>
#include <initializer_list>
#include <memory>
#include <system_error>
#include <valarray>
#if __has_include(<expected>) && __cplusplus > 202002L
#include <expected>
#endif

BINDLINE_BEGIN(values)

// A dict stands for its items.
template <class Element> Object as_list_of(Handle source) {
    return is_a<Element, std::pair> && PyDict_Check(source.ptr()) ? steal(PyMapping_Items(source.ptr()))
                                                                  : share(source);
}

// A container that crosses as a list of `Element`, which keeps its order and its repeats.
template <class Container, class Element> struct ListCaster : ValueCaster<Container>, OfferedCaster {
    using Elements = Caster<std::vector<Element>>;
    static constexpr auto name = Elements::name;

    bool load(Handle source, bool convert) {
        Elements loaded;
        if (!loaded.load(as_list_of<Element>(source), convert)) return false;
        auto &elements = cast_op<std::vector<Element> &>(loaded);
        this->value = Container(std::make_move_iterator(elements.begin()), std::make_move_iterator(elements.end()));
        return true;
    }

    template <class Given> static Handle cast(Given &&source, Policy policy, Handle parent) {
        return Elements::cast(std::vector<Element>(source.begin(), source.end()), policy, parent);
    }
};

template <class T> struct ValarrayCaster : ValueCaster<std::valarray<T>> {
    using Elements = SequenceCaster<std::vector<T>, T>;
    static constexpr auto name = Elements::name;

    bool load(Handle source, bool convert) {
        Elements loaded;
        if (!loaded.load(source, convert)) return false;
        this->value.resize(loaded.value.size());
        std::copy(loaded.value.begin(), loaded.value.end(), std::begin(this->value));
        return true;
    }
    template <class Given> static Handle cast(Given &&source, Policy policy, Handle parent) {
        return Elements::cast(std::forward<Given>(source), policy, parent);
    }
};

// C++ has no way to make an `initializer_list` of a length that it does not know. libstdc++ and libc++ lay one out
// alike.
template <class T> struct InitializerListCaster : ListCaster<std::initializer_list<T>, T> {
    // Not `T` itself, since a `vector<bool>` has no array.
    struct Cell {
        T value;
    };

    bool load(Handle source, bool convert) {
        Caster<std::vector<T>> loaded;
        if (!loaded.load(convert ? as_list_of<T>(source) : share(source), convert)) return false;
        for (auto &&each : cast_op<std::vector<T> &>(loaded)) cells->push_back(Cell{std::move(each)});
        const std::pair<const void *, std::size_t> layout{cells->data(), cells->size()};
        static_assert(sizeof layout == sizeof this->value && sizeof(Cell) == sizeof(T));
        std::memcpy(static_cast<void *>(&this->value), static_cast<const void *>(&layout), sizeof layout);
        // This caster may be gone before the call, as that of a container's element is.
        stand_in(capsule_owning(new auto(cells)));
        return true;
    }

private:
    std::shared_ptr<std::vector<Cell>> cells = std::make_shared<std::vector<Cell>>();
};

BINDLINE_END()

BINDLINE_BEGIN_CASTERS

template <class T, class... A>
struct type_caster<std::forward_list<T, A...>> : ListCaster<std::forward_list<T, A...>, T> {};
template <class T, class... A> struct type_caster<std::multiset<T, A...>> : ListCaster<std::multiset<T, A...>, T> {};
template <class T, class... A>
struct type_caster<std::unordered_multiset<T, A...>> : ListCaster<std::unordered_multiset<T, A...>, T> {};
template <class K, class V, class... A>
struct type_caster<std::multimap<K, V, A...>> : ListCaster<std::multimap<K, V, A...>, std::pair<K, V>> {};
template <class K, class V, class... A>
struct type_caster<std::unordered_multimap<K, V, A...>>
    : ListCaster<std::unordered_multimap<K, V, A...>, std::pair<K, V>> {};
template <class T> struct type_caster<std::initializer_list<T>> : InitializerListCaster<T> {};
template <class T> struct type_caster<std::valarray<T>> : ValarrayCaster<T> {};

template <std::size_t Bits> struct type_caster<std::bitset<Bits>> : ValueCaster<std::bitset<Bits>>, OfferedCaster {
    static constexpr auto name = const_name("int");

    bool load(Handle source, bool) {
        std::string digits;
        if (!load_digits(source, Bits, false, digits)) return false;
        this->value = std::bitset<Bits>(digits);
        return true;
    }
    static Handle cast(const std::bitset<Bits> &source, Policy, Handle) {
        return PyLong_FromString(("0" + source.to_string()).c_str(), nullptr, 2);
    }
};

template <class T> struct type_caster<std::weak_ptr<T>> : ValueCaster<std::weak_ptr<T>>, OfferedCaster {
    using Strong = Caster<std::shared_ptr<T>>;
    static constexpr auto name = Strong::name;

    bool load(Handle source, bool convert) {
        if (!strong.load(source, convert)) return false;
        this->value = cast_op<std::shared_ptr<T>>(strong);
        return true;
    }
    static Handle cast(const std::weak_ptr<T> &source, Policy policy, Handle parent) {
        return Strong::cast(source.lock(), policy, parent);
    }

private:
    Strong strong;
};

#ifdef __cpp_lib_expected
// An error is raised: as itself if it is an exception, and otherwise as the argument of a RuntimeError.
template <class T, class E> struct type_caster<std::expected<T, E>> : OfferedCaster {
    using Expected = std::expected<T, E>;
    using Value = Caster<std::conditional_t<std::is_void_v<T>, Nothing, T>>;
    static constexpr auto name = Value::name;
    template <class> using cast_op_type = Expected;

    bool load(Handle source, bool convert) { return inner.load(source, convert); }
    operator Expected() {
        if constexpr (std::is_void_v<T>) return {};
        else return cast_op<T>(inner);
    }

    template <class Given>
    static Handle cast(Given &&source, [[maybe_unused]] Policy policy, [[maybe_unused]] Handle parent) {
        if (!source) fail(source.error());
        if constexpr (std::is_void_v<T>) return none().release();
        else
            return Value::cast(*std::forward<Given>(source),
                               is_bound_class<T> && !std::is_pointer_v<T> ? Policy::move : policy, parent);
    }

private:
    [[noreturn]] static void fail(const E &error) {
        if constexpr (std::is_base_of_v<std::exception, E>) {
            throw error;
        } else if constexpr (std::is_same_v<E, std::error_code>) {
            throw std::system_error(error);
        } else {
            PyErr_SetObject(PyExc_RuntimeError, tuple_of(error).ptr());
            throw_python_error();
        }
    }

    Value inner;
};
#endif

BINDLINE_END_CASTERS
