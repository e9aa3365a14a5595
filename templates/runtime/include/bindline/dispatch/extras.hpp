// The attributes that generated code lists after a function: keywords, defaults, the docstring, and effects.
#pragma once

#include "bindline/dispatch/bindings.hpp"

BINDLINE_BEGIN(dispatch)

// One change to a binding. It is only an address, so that a long list of them compiles quickly.
class Extra {
public:
    class Change {
    public:
        virtual ~Change();
        virtual void apply(Binding &binding) const = 0;
    };

    explicit Extra(const Change *own) : change(own) {}
    Extra(const char *doc);
    Extra(Policy policy);

    // Of an `arg`: it takes only values of its own type.
    Extra strict() const;
    // Of an `arg` that is a `bool`: it converts only numbers, and only if no other overload takes those.
    Extra reluctant() const;
    // The same, and of numbers only these two.
    Extra zero_or_one() const;
    // Makes the change, and frees it.
    void use_on(Binding &binding) const;

private:
    const Change *change;
};
using Extras = std::initializer_list<Extra>;

template <class Apply> Extra extra(Apply apply) {
    struct Own final : Extra::Change {
        explicit Own(Apply given) : code(std::move(given)) {}
        void apply(Binding &binding) const override { code(binding); }
        Apply code;
    };
    return Extra(new Own(std::move(apply)));
}

using GivenPositions = std::initializer_list<std::size_t>;

// The next parameter, perhaps with a default.
Extra arg(const char *name);
Extra arg_with_default(const char *name, Object value);
template <class T> BINDLINE_NOINLINE Extra arg(const char *name, const T &value) {
    return arg_with_default(name, to_object(value));
}
// The default of a parameter whose real one C++ evaluates.
inline Handle late() { return Py_Ellipsis; }

// What an argument takes, for a TypeError.
Extra takes_at(std::size_t position, const char *words);
template <int I> Extra takes(const char *words) { return takes_at(I, words); }

// C++ may write to these arguments.
Extra writes_to(GivenPositions written);
template <int... I> Extra writes() { return writes_to({I...}); }

Extra is_operator();
Extra leaves_copies();
// The class must have another constructor already.
Extra implicit_copy();
Extra further_form();
Extra keeps_iterators();
Extra gives_own_iterator();
Extra releases_gil();
Extra keeps_gil();
Extra synchronizes();
Extra on_field();
Extra catches_inside();
Extra catches_nothing();

Binding *new_binding(const Target &target, Extras extras, Handle scope = {}, const char *name = "",
                     Role role = Role::function);

BINDLINE_END()
