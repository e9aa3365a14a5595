// The instances of templates that most modules need. Where the support code is precompiled, no source compiles them again.
#pragma once

#include "scopes.hpp"

#ifdef __clang__
namespace bindline BINDLINE_HIDDEN {

// `T` as a result and as the one argument, of a method and of a function that stands for one.
template <class Result, class Argument = Result> void instantiate_calls() {
    using Self = AnyObject<false>;
    (void)&SignatureOf<true, Result, Self>::convert, (void)&SignatureOf<false, Result, Self>::convert;
    (void)&SignatureOf<true, void, Self, Argument>::convert, (void)&SignatureOf<false, void, Self, Argument>::convert;
}

template <class... T> void instantiate_numbers() {
    (instantiate_calls<T>(), ...);
    (((void)&field_type<true, T>, (void)&giving<T>, (void)&Override::run<T>, (void)&missing_override<T>), ...);
}

inline void instantiate_common() {
    instantiate_numbers<bool, int, unsigned, long, unsigned long, float, double>();
    instantiate_calls<const char *>();
    instantiate_calls<void, AnyObject<false>>();
    instantiate_calls<AnyWord<void *>, AnyObject<true>>();
    instantiate_calls<AnyWord<unsigned>>();
    (void)&SignatureOf<false, void, Unbuilt>::convert, (void)&SignatureOf<false, void, Unbuilt, AnyObject<false>>::convert;
    (void)&SignatureOf<true, bool, AnyObject<false>, AnyObject<false>>::convert, (void)&SignatureOf<false, bool, AnyObject<false>, AnyObject<false>>::convert;
    (void)&SignatureOf<true, AnyWord<void *>, AnyObject<false>, int>::convert, (void)&SignatureOf<true, AnyWord<void *>, AnyObject<false>, AnyObject<true>>::convert;
    (void)&giving<const char *>, (void)&Override::run<void>, (void)&missing_override<void>;
}
}  // namespace bindline
#endif
