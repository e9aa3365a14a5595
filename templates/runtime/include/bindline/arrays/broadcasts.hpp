// Calls a function of numbers for each element of arrays, whose shapes are joined by numpy's rules.
#pragma once

#include "bindline/arrays/parameters.hpp"
#include "bindline/arrays/results.hpp"
#include "bindline/core/threads.hpp"

BINDLINE_BEGIN(arrays)

// A number, or an array of any shape.
template <class T> struct Broadcast : Strided {};

// Walks through several arrays together, in C order. Axes that follow each other in all of them make one row.
class Rows {
public:
    explicit Rows(std::initializer_list<const Strided *> arrays);

    bool has_row() const { return rows_left > 0; }
    void advance();

    Py_ssize_t length() const { return axes.back().extent; }
    // Where the row starts in one of the arrays, and how many bytes lie between its elements.
    const char *start(std::size_t array) const { return starts[array]; }
    Py_ssize_t stride(std::size_t array) const { return axes.back().strides[array]; }

    Extents shape;

private:
    struct Axis {
        Py_ssize_t extent;
        // For each array.
        Extents strides;
        Py_ssize_t position = 0;
    };

    void add_axis(Axis axis);

    std::vector<Axis> axes;
    std::vector<const char *> starts;
    Py_ssize_t rows_left = 1;
};

template <class T> struct Column {
    const char *start;
    Py_ssize_t stride;

    bool is_dense() const { return stride == sizeof(T); }
    const T *dense() const { return reinterpret_cast<const T *>(start); }
    T operator[](Py_ssize_t at) const { return *reinterpret_cast<const T *>(start + at * stride); }
};

// Each of `columns` is a `Column` or a pointer.
template <class R, class Function, class... C>
void fill_row(Function &function, [[maybe_unused]] R *results, Py_ssize_t length, C... columns) {
    for (Py_ssize_t at = 0; at < length; ++at) {
        if constexpr (std::is_void_v<R>) function(columns[at]...);
        else results[at] = function(columns[at]...);
    }
}

template <class R, class... T, class Function, std::size_t... I>
void fill_rows(Function &function, R *results, Rows &rows, std::index_sequence<I...>) {
    const auto fill = [&](Column<T>... columns) {
        // The compiler can vectorize only the first.
        if ((columns.is_dense() && ...)) fill_row(function, results, rows.length(), columns.dense()...);
        else fill_row(function, results, rows.length(), columns...);
    };
    for (; rows.has_row(); rows.advance()) {
        fill(Column<T>{rows.start(I), rows.stride(I)}...);
        if constexpr (!std::is_void_v<R>) results += rows.length();
    }
}

// Python has asked for the C++ method itself, and that holds for each element.
inline void dispatch_anew() { this_thread().frame->dispatched = false; }

// Gives a `Grid`, or nothing. It does not need the GIL.
template <class R, class Function, class... T> auto broadcast(Function function, const Broadcast<T> &...arrays) {
    Rows rows({&arrays...});
    if constexpr (std::is_void_v<R>) {
        fill_rows<R, T...>(function, nullptr, rows, std::index_sequence_for<T...>());
    } else {
        Grid<R> results = Grid<R>::to_fill(rows.shape);
        fill_rows<R, T...>(function, results.data(), rows, std::index_sequence_for<T...>());
        return results;
    }
}

template <class T> struct BroadcastCaster : ValueCaster<Broadcast<T>> {
    static constexpr auto name = const_name("numpy.typing.ArrayLike");
    static constexpr ArrayNeeds own_needs{element_of<T>().kind, sizeof(T), true};
    static constexpr const ArrayNeeds *needs = &own_needs;

    bool load(Handle source, bool convert) {
        return load_array(source, convert, element_of<T>(), std::nullopt, false, held, this->value);
    }

private:
    HeldBuffer held;
};

BINDLINE_END()

BINDLINE_BEGIN_CASTERS

template <class T> struct type_caster<Broadcast<T>> : BroadcastCaster<T> {};

BINDLINE_END_CASTERS
