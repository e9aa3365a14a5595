// A const reference to a container of `unique_ptr`. C++ only looks at the objects, so they stay with their owners.
#pragma once

#include "bindline/lifetime/smart-pointers.hpp"
#include "bindline/values/mappings.hpp"

BINDLINE_BEGIN(lifetime)

template <class C> constexpr bool is_lent_sequence = is_a<C, std::vector> || is_a<C, std::deque> || is_a<C, std::list>;
template <class C> constexpr bool is_lent_map = is_a<C, std::map> || is_a<C, std::unordered_map>;

// `Addresses` is a container of the same shape, with plain pointers.
template <class C, class Addresses> struct LentLoader {
    LentLoader() = default;
    LentLoader(const LentLoader &) = delete;

    ~LentLoader() {
        for (auto &each : lent) {
            if constexpr (is_lent_map<C>) static_cast<void>(each.second.release());
            else static_cast<void>(each.release());
        }
    }

    bool load(Handle source, bool convert, const Erasure *) { return addresses.load(source, convert); }

    const C &get(Frame &) {
        for (auto &each : addresses.value) {
            if constexpr (is_lent_map<C>) point(lent[each.first], each.second);
            else point(lent.emplace_back(), each);
        }
        return lent;
    }

private:
    template <class T> static void point(std::unique_ptr<T> &own, const T *object) {
        own.reset(const_cast<T *>(object));
    }

    Caster<Addresses> addresses;
    C lent;
};

BINDLINE_END()

BINDLINE_BEGIN_CASTERS

template <template <class...> class S, class T, class... More>
struct Loader<const S<std::unique_ptr<T>, More...> &,
              std::enable_if_t<is_lent_sequence<S<std::unique_ptr<T>, More...>> && std::is_class_v<T>>>
    : LentLoader<S<std::unique_ptr<T>, More...>, std::vector<const T *>> {};

template <class K, class T, class Less, class A>
struct Loader<const std::map<K, std::unique_ptr<T>, Less, A> &, std::enable_if_t<std::is_class_v<T>>>
    : LentLoader<std::map<K, std::unique_ptr<T>, Less, A>, std::map<K, const T *, Less>> {};

template <class K, class T, class Hash, class Equal, class A>
struct Loader<const std::unordered_map<K, std::unique_ptr<T>, Hash, Equal, A> &, std::enable_if_t<std::is_class_v<T>>>
    : LentLoader<std::unordered_map<K, std::unique_ptr<T>, Hash, Equal, A>,
                 std::unordered_map<K, const T *, Hash, Equal>> {};

BINDLINE_END_CASTERS
