// Fields that are arrays: as numpy arrays or as text. Any other is a view.
#pragma once

#include "bindline/memory/references.hpp"
#include "bindline/memory/views.hpp"

#include <algorithm>

BINDLINE_BEGIN(classes)

template <class Array, std::size_t... Dimension> Tuple shape_of(std::index_sequence<Dimension...>) {
    return tuple_of(std::extent_v<Array, Dimension>...);
}

template <class Array> Object array_view(Array &array, Handle owner) {
    using T = std::remove_all_extents_t<Array>;
    const Tuple shape = shape_of<Array>(std::make_index_sequence<std::rank_v<Array>>());
    const void *start = const_cast<std::remove_cv_t<T> *>(reinterpret_cast<T *>(&array));
    return numpy_view(start, element_of<T>(), shape, Py_None, std::is_const_v<T> || is_read_only(owner), owner);
}

// A field that is converted to an array, such as an Eigen matrix, as a view on its object.
template <class T> Object converted_view(T &value, Handle owner) {
    if (is_read_only(owner))
        return guarded_array(to_object(std::as_const(value), Policy::reference_internal, owner), owner);
    return guarded_array(to_object(value, Policy::reference_internal, owner), owner);
}

template <class T, std::size_t N> void assign_array(T (&array)[N], const Tuple &values) {
    values.require_size(N);
    if constexpr (std::is_array_v<T>) {
        for (std::size_t index = 0; index < N; ++index) assign_array(array[index], Tuple(values[index]));
    } else {
        // All are converted first: one may be wrong, or be a view on this very array.
        VectorCaster<std::vector<T>, T> converted;
        if (!converted.load(values, true)) raise_error(PyExc_TypeError, "an element has the wrong type");
        std::copy(converted.value.begin(), converted.value.end(), array);
    }
}

template <std::size_t N> Object text_in(const char (&array)[N]) {
    return text_or_bytes(array, std::size_t(std::find(array, array + N, '\0') - array));
}

template <std::size_t N> void assign_text(char (&array)[N], const std::string &text) {
    if (text.size() >= N) raise_error(PyExc_ValueError, "the text must be shorter than %zu bytes", N);
    std::fill(std::copy(text.begin(), text.end(), array), array + N, '\0');
}

BINDLINE_END()
