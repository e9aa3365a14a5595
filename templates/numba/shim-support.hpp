// What the shims of the CPU target use. A shim returns 0, or the kind of exception that it caught.
#pragma once

#include "portability.hpp"

#include <cstddef>
#include <memory>
#include <new>
#include <stdexcept>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>

namespace bindline BINDLINE_HIDDEN {
template <class T> using same = T;
template <class T, int N> using array = T[N];

// Of a base that is not virtual. C++ cannot reach one that the class has twice, so that keeps the offset in the IR.
template <class Derived, class Base> std::size_t base_offset(std::size_t in_ir) {
    if constexpr (std::is_convertible_v<Derived *, Base *>) {
        const std::size_t start = alignof(Derived);
        return reinterpret_cast<std::size_t>(static_cast<Base *>(reinterpret_cast<Derived *>(start))) - start;
    }
    return in_ir;
}

// How a string, a span or a vector crosses.
struct View {
    void *start;
    std::size_t size;
};

template <class T> T text_from(View view) { return T(static_cast<const char *>(view.start), view.size); }
template <class T, class Element> T range_from(View view) {
    return T(static_cast<Element *>(view.start), static_cast<Element *>(view.start) + view.size);
}

// Numba copies the elements before this thread makes its next call. Each output of a call has its own number.
template <class T, int Number = 0> View view_of(T value) {
    thread_local std::unique_ptr<T> latest;
    latest.reset(new T(std::move(value)));
    return {const_cast<void *>(static_cast<const void *>(latest->data())), latest->size()};
}

template <class Pointer> auto pointed_to(const Pointer &pointer) {
    if (!pointer) throw std::runtime_error("the result is a null pointer");
    return *pointer;
}

template <class T> struct Maybe {
    alignas(T) unsigned char value[sizeof(T)];
    bool has_value;

    template <class Optional> static Maybe from(const Optional &given) {
        Maybe made{{}, given.has_value()};
        if (given) ::new (static_cast<void *>(made.value)) T(*given);
        return made;
    }
    template <class Optional> Optional to() const {
        return has_value ? Optional(*reinterpret_cast<const T *>(value)) : Optional();
    }
};

// How a smart pointer crosses. Whichever side is given it calls `release` with `owner` when it lets go of the object.
struct Holder {
    const void *object;
    void *owner;
    void (*release)(void *owner);
    // Numba's references are counted before they are passed on.
    void (*acquire)(void *owner);

    template <class Smart> static Holder from(Smart given) {
        if (!given) return {};
        const void *address = given.get();
        // Numba gives the address of the place that holds `owner`.
        const auto drop = [](void *place) { delete *static_cast<Smart **>(place); };
        return {address, new Smart(std::move(given)), drop, nullptr};
    }
    template <class Shared> Shared to() const {
        if (!object) return {};
        if (owner) acquire(owner);
        const auto drop = [own = *this](const void *) {
            if (own.owner) own.release(own.owner);
        };
        return Shared(static_cast<typename Shared::element_type *>(const_cast<void *>(object)), drop);
    }
};

// The parts of a tuple, as pairs of which each holds the next.
template <class First, class... Others> struct Parts {
    First first;
    Parts<Others...> rest;

    template <class Tuple> static Parts from(const Tuple &given) {
        return std::apply([](const auto &own,
                             const auto &...more) -> Parts { return {own, Parts<Others...>::from(std::tie(more...))}; },
                          given);
    }
    template <class Tuple> Tuple to() const {
        return std::tuple_cat(std::tuple<First>(first), rest.template to<std::tuple<Others...>>());
    }
};
template <class Last> struct Parts<Last> {
    Last first;

    template <class Tuple> static Parts from(const Tuple &given) { return {std::get<0>(given)}; }
    template <class Tuple> Tuple to() const { return Tuple(first); }
};

// A matrix of a fixed size, row by row.
template <class T, int Rows, int Columns> struct Cells {
    T at[Rows][Columns];

    template <class Matrix> static Cells from(const Matrix &given) {
        Cells made;
        for (int each = 0; each < Rows * Columns; ++each)
            made.at[each / Columns][each % Columns] = given(each / Columns, each % Columns);
        return made;
    }
    template <class Matrix> Matrix to() const {
        Matrix made;
        for (int each = 0; each < Rows * Columns; ++each)
            made(each / Columns, each % Columns) = at[each / Columns][each % Columns];
        return made;
    }
};

// The state of a `for` loop. `Held` is a container that Numba holds as bytes, or a reference to one that it does not.
template <class Held> struct IndexCursor {
    Held all;
    std::size_t at = 0;

    explicit IndexCursor(Held given) : all(given) {}
    bool more() { return at < static_cast<std::size_t>(all.size()); }
    decltype(auto) next() { return all[at++]; }
};

template <class Held, bool IsCounted> struct RangeCursor {
    Held all;
    decltype(all.begin()) at = all.begin();
    std::size_t count = size();
    // An element may lie inside the iterator, which so steps on only once Numba has read that.
    bool has_started = false;

    explicit RangeCursor(Held given) : all(given) {}
    std::size_t size() {
        if constexpr (IsCounted) return static_cast<std::size_t>(all.size());
        return 0;
    }
    bool more() {
        if (size() != count) throw std::runtime_error("the container has changed its size during the loop");
        if (std::exchange(has_started, true)) ++at;
        return at != all.end();
    }
    decltype(auto) next() { return *at; }
};

template <class Map> struct KeyCursor : RangeCursor<Map, true> {
    using RangeCursor<Map, true>::RangeCursor;
    const auto &next() { return this->at->first; }
};

inline std::string &message() {
    thread_local std::string latest;
    return latest;
}

inline int caught(int status, const char *text) noexcept {
    try {
        message() = text;
    } catch (...) {
        message().clear();
    }
    return status;
}

// To be called in a handler. The numbers are those that the Python module raises exceptions for.
BINDLINE_COLD inline int caught() noexcept {
    try {
        throw;
    } catch (const std::invalid_argument &error) {
        return caught(2, error.what());
    } catch (const std::domain_error &error) {
        return caught(2, error.what());
    } catch (const std::length_error &error) {
        return caught(2, error.what());
    } catch (const std::range_error &error) {
        return caught(2, error.what());
    } catch (const std::out_of_range &error) {
        return caught(3, error.what());
    } catch (const std::overflow_error &error) {
        return caught(4, error.what());
    } catch (const std::bad_alloc &error) {
        return caught(5, error.what());
    } catch (const std::exception &error) {
        return caught(1, error.what());
    } catch (const char *text) {
        return caught(1, text);
    } catch (...) {
        return caught(1, "C++ threw an exception that is no std::exception");
    }
}
} // namespace bindline

// Flattened, so that the IR of a shim holds all that Numba needs to inline it.
#define BINDLINE_SHIM extern "C" BINDLINE_EXPORTED_FLAT
