// Python callables as C callbacks that end in a printf format and a `va_list`.
#pragma once

#include "bindline/callbacks/function-pointers.hpp"

BINDLINE_BEGIN(callbacks)

// Such a parameter. `Plain` has no `va_list`, and the text in place of the format.
template <class Plain> struct Formatting : FunctionAddress {};

// Runs a thunk whose last argument is the text that the last two of ctypes' `count` arguments make.
Object run_formatted(const Thunk &thunk, PyObject *const *raw, std::size_t count,
                     Object (*run)(const Thunk &, PyObject *const *));

template <class R, class... A> void *make_formatting_thunk(const Thunk &thunk) {
    const auto run = [](const Thunk &own, PyObject *const *raw) {
        return run_formatted(own, raw, sizeof...(A) + 1, RawCall<std::index_sequence_for<A...>, R, A...>::run);
    };
    // It depends on `R`, or g++ would instantiate it in every module.
    using List = std::conditional_t<true, void *, R>;
    return closure_of(thunk, run, {Raw<R>::element, Raw<A>::element..., Raw<List>::element});
}

BINDLINE_END()

BINDLINE_BEGIN_CASTERS

template <class R, class... A> struct type_caster<Formatting<R(A...)>> : ValueCaster<Formatting<R(A...)>> {
    static constexpr auto name = const_name("collections.abc.Callable");

    bool load(Handle source, bool convert) {
        return load_function(source, convert, make_formatting_thunk<R, A...>, this->value.address);
    }
};

BINDLINE_END_CASTERS
