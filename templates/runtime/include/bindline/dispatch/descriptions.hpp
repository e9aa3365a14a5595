// A binding in words: its signature, its docstring, and the TypeError for arguments that no overload takes.
#pragma once

#include "bindline/dispatch/bindings.hpp"

BINDLINE_BEGIN(dispatch)

// What `inspect.signature` reads: one list for a function and its further forms. Empty if it has other overloads.
std::string parameter_list(const Binding &first);
// Each overload's signature, and then its docstring.
std::string describe_overloads(const Binding &first);

// The argument at which the overload that got farthest gave up.
struct Mismatch {
    const Binding *overload = nullptr;
    std::size_t position = 0;
    // The caller keeps it.
    Handle value;

    void note(const Call &call, std::size_t at) {
        if (at >= call.count) return;
        // The form of a function that broadcasts knows best what is wrong with an array.
        const ArrayNeeds *needs = binding_of(call).target.types[at].needs;
        const bool knows_better = needs && needs->converts && !needs->is_matrix && PyObject_CheckBuffer(call.args[at]);
        if (!overload || at > position || (at == position && knows_better))
            *this = {&binding_of(call), at, call.args[at]};
    }
};

// What Python gets from the call: null with the error set, or for an operator `NotImplemented`.
PyObject *refuse(const Binding &first, const Mismatch &mismatch, const Arguments &given);

BINDLINE_END()
