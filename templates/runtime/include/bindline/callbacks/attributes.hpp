// The attributes of a binding that takes a callback.
#pragma once

#include "bindline/dispatch/extras.hpp"

BINDLINE_BEGIN(callbacks)

// Among a callback's parameters: the position of a text or an array, and that of its length.
struct TextLength {
    std::size_t text;
    std::size_t length;
};
using TextLengths = std::vector<TextLength>;

Extra text_length_at(std::size_t callback, TextLength pair);
template <int Callback, int Text, int Length> Extra text_length() { return text_length_at(Callback, {Text, Length}); }

// Those of the callback that is being converted.
TextLengths loading_text_lengths();

// The overload declines a callable that is written for the callback of a later one. See `suits` in python/callables.py.
Extra callable_at(std::size_t position, const char *lists);
template <int I> Extra callable(const char *lists) { return callable_at(I, lists); }

BINDLINE_END()
