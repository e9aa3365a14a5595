// The standard's types that only some modules use.
#pragma once

#include "support.hpp"

#include <bitset>
#include <forward_list>
#include <initializer_list>
#include <set>
#include <system_error>
#if __has_include(<expected>) && __cplusplus > 202002L
#include <expected>
#endif

namespace bindline BINDLINE_HIDDEN {

template <class T, class View> std::vector<T> collect(View &&view) {
    std::vector<T> elements;
    for (auto &&each : view) elements.push_back(std::forward<decltype(each)>(each));
    return elements;
}

// A container that crosses as a list of `Element`, which keeps its order and its repeats.
template <class Container, class Element> struct ListCaster : ValueCaster<Container> {
    using Elements = Caster<std::vector<Element>>;
    static constexpr auto name = Elements::name;

    bool load(Handle source, bool convert) {
        Elements loaded;
        if (!loaded.load(PyDict_Check(source.ptr()) && is_a<Element, std::pair> ? steal(PyDict_Items(source.ptr())) : share(source), convert)) return false;
        auto &elements = cast_op<std::vector<Element> &>(loaded);
        this->value = Container(std::make_move_iterator(elements.begin()), std::make_move_iterator(elements.end()));
        return true;
    }

    template <class Given> static Handle cast(Given &&source, Policy policy, Handle parent) {
        return Elements::cast(std::vector<Element>(source.begin(), source.end()), policy, parent);
    }
};

// C++ has no way to make an `initializer_list` of a length that it does not know. libstdc++ and libc++ lay one out alike.
template <class T> struct InitializerListCaster : ListCaster<std::initializer_list<T>, T> {
    // Not `T` itself, since a `vector<bool>` has no array.
    struct Cell {
        T value;
    };
    std::shared_ptr<std::vector<Cell>> cells = std::make_shared<std::vector<Cell>>();

    bool load(Handle source, bool convert) {
        Caster<std::vector<T>> loaded;
        if (!loaded.load(source, convert)) return false;
        for (auto &&each : cast_op<std::vector<T> &>(loaded)) cells->push_back(Cell{std::move(each)});
        const std::pair<const void *, std::size_t> layout{cells->data(), cells->size()};
        static_assert(sizeof layout == sizeof this->value && sizeof(Cell) == sizeof(T));
        std::memcpy(static_cast<void *>(&this->value), static_cast<const void *>(&layout), sizeof layout);
        // This caster may be gone before the call, as that of a container's element is.
        stand_in(capsule_owning(new auto(cells)));
        return true;
    }
};

// For a tick that is no whole number of microseconds, which is all that a `timedelta` has. Cutting off would lose a tick.
template <class Duration> struct UnevenCaster : ValueCaster<Duration> {
    using Microseconds = std::chrono::microseconds;
    using Exact = std::chrono::duration<long double, std::micro>;
    using Inner = Caster<std::conditional_t<std::is_class_v<Duration>, Microseconds, Duration>>;
    static constexpr auto name = Inner::name;

    bool load(Handle source, bool convert) {
        Inner inner;
        if (!inner.load(source, convert)) return false;
        const Microseconds given = cast_op<std::conditional_t<std::is_class_v<Duration>, Microseconds, Duration>>(inner);
        this->value = std::chrono::duration_cast<Duration>(Exact(given.count() + (given.count() < 0 ? -1 : 1)));
        return true;
    }

    static Handle cast(Duration source, Policy policy, Handle parent) {
        return Inner::cast(Microseconds(std::llround(Exact(source).count())), policy, parent);
    }
};

template <std::size_t Bits> bool load_bits(Handle source, bool is_signed, std::bitset<Bits> &bits) {
    Object number = whole_number(source, false);
    if (!number) return false;
    const Object zero = integer_of(0), one = integer_of(1), width = integer_of(Bits);
    const Object half = is_signed ? one << integer_of(Bits - 1) : Object(zero);
    if (!((number + half) >> width).equal(zero)) return false;
    bits = std::bitset<Bits>(formatted("{:b}", number & ((one << width) - one)));
    return true;
}

#ifdef BINDLINE_HAS_INT128
template <class T> struct WideCaster : ValueCaster<T> {
    static constexpr auto name = const_name("int");
    static constexpr bool is_signed = T(-1) < T(0);

    bool load(Handle source, bool) {
        std::bitset<128> bits;
        if (!load_bits(source, is_signed, bits)) return false;
        this->value = T(UnsignedInt128((bits >> 64).to_ullong()) << 64 | (bits << 64 >> 64).to_ullong());
        return true;
    }

    static Handle cast(T source, Policy, Handle) {
        const Object high = integer_of(std::conditional_t<is_signed, long long, unsigned long long>(source >> 64));
        return ((high << integer_of(64)) | integer_of(static_cast<unsigned long long>(source))).release();
    }
};
#endif
}  // namespace bindline

BINDLINE_BEGIN_CASTERS
template <class T, class... A> struct type_caster<std::forward_list<T, A...>> : bindline::ListCaster<std::forward_list<T, A...>, T> {};
template <class T, class... A> struct type_caster<std::multiset<T, A...>> : bindline::ListCaster<std::multiset<T, A...>, T> {};
template <class T, class... A> struct type_caster<std::unordered_multiset<T, A...>> : bindline::ListCaster<std::unordered_multiset<T, A...>, T> {};
template <class K, class V, class... A> struct type_caster<std::multimap<K, V, A...>> : bindline::ListCaster<std::multimap<K, V, A...>, std::pair<K, V>> {};
template <class K, class V, class... A>
struct type_caster<std::unordered_multimap<K, V, A...>> : bindline::ListCaster<std::unordered_multimap<K, V, A...>, std::pair<K, V>> {};
template <class T> struct type_caster<std::initializer_list<T>> : bindline::InitializerListCaster<T> {};

#ifdef BINDLINE_HAS_INT128
template <> struct type_caster<bindline::Int128> : bindline::WideCaster<bindline::Int128> {};
template <> struct type_caster<bindline::UnsignedInt128> : bindline::WideCaster<bindline::UnsignedInt128> {};
#endif

template <std::size_t Bits> struct type_caster<std::bitset<Bits>> : bindline::ValueCaster<std::bitset<Bits>> {
    static constexpr auto name = const_name("int");

    bool load(bindline::Handle source, bool) { return bindline::load_bits(source, false, this->value); }
    static bindline::Handle cast(const std::bitset<Bits> &source, bindline::Policy, bindline::Handle) { return PyLong_FromString(("0" + source.to_string()).c_str(), nullptr, 2); }
};

template <class T> struct type_caster<std::weak_ptr<T>> : bindline::ValueCaster<std::weak_ptr<T>> {
    using Shared = bindline::Caster<std::shared_ptr<T>>;
    static constexpr auto name = Shared::name;
    Shared shared;

    bool load(bindline::Handle source, bool convert) {
        if (!shared.load(source, convert)) return false;
        this->value = cast_op<std::shared_ptr<T>>(shared);
        return true;
    }
    static bindline::Handle cast(const std::weak_ptr<T> &source, bindline::Policy policy, bindline::Handle parent) { return Shared::cast(source.lock(), policy, parent); }
};

#ifdef __cpp_lib_expected
// An error is raised: as itself if it is an exception, and otherwise as the argument of a RuntimeError.
template <class T, class E> struct type_caster<std::expected<T, E>> {
    using Expected = std::expected<T, E>;
    using Value = bindline::Caster<std::conditional_t<std::is_void_v<T>, bindline::Nothing, T>>;
    static constexpr auto name = Value::name;
    template <class> using cast_op_type = Expected;
    Value inner;

    bool load(bindline::Handle source, bool convert) { return inner.load(source, convert); }
    operator Expected() {
        if constexpr (std::is_void_v<T>) return {};
        else return cast_op<T>(inner);
    }

    template <class Given> static bindline::Handle cast(Given &&source, bindline::Policy policy, bindline::Handle parent) {
        if (!source) fail(source.error());
        if constexpr (std::is_void_v<T>) return bindline::none().release();
        else return Value::cast(*std::forward<Given>(source), bindline::is_bound_class<T> && !std::is_pointer_v<T> ? bindline::Policy::move : policy, parent);
    }

private:
    [[noreturn]] static void fail(const E &error) {
        if constexpr (std::is_base_of_v<std::exception, E>) throw error;
        else if constexpr (std::is_same_v<E, std::error_code>) throw std::system_error(error);
        else {
            PyErr_SetObject(PyExc_RuntimeError, bindline::tuple_of(error).ptr());
            bindline::throw_python_error();
        }
    }
};
#endif
BINDLINE_END_CASTERS
