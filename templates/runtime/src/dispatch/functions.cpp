// Chains overloads into the function objects that Python sees.
#include "bindline/dispatch/functions.hpp"
#include "bindline/core/natives.hpp"
#include "bindline/dispatch/calls.hpp"
#include "bindline/dispatch/deferred.hpp"
#include "bindline/dispatch/descriptions.hpp"

BINDLINE_BEGIN(dispatch)

namespace {

class BindingCode final : public NativeCode {
public:
    explicit BindingCode(const Binding &own) : first(own) {
        name = first.name;
        scope = first.scope;
        if (scope) parameters = parameter_list(first);
    }

    Object run(const Arguments &given) const override { return steal(dispatch(first, given)); }
    Object doc() const override { return text_of(describe_overloads(first)); }

private:
    const Binding &first;
};

// What the binding's scope has under its name, without the `staticmethod` around it.
Object namesake_of(const Binding &binding) {
    Object known = binding.scope ? own_attribute(binding.scope, binding.name) : Object();
    return !known || as_native(known) ? known : attribute_or(known, "__func__", known);
}

Object make_native_function(Binding *binding) {
    Object known = namesake_of(*binding);
    if (Binding *last = bindings_of(known); last && last->role == binding->role) {
        while (last->next) last = last->next;
        last->next = binding;
        as_native(known)->code->parameters = parameter_list(*bindings_of(known));
        return known;
    }
    Object made = make_native(new BindingCode(*binding), binding->role != Role::function);
    as_native(made)->bindings = binding;
    as_native(made)->call = call_native_bindings;
    return made;
}

Object make_function(Binding *binding) {
    const Object known = namesake_of(*binding);
    const bool is_native = !library || !library->make_function || (as_native(known) && bindings_of(known));
    return is_native ? make_native_function(binding) : library->make_function(binding);
}

} // namespace

Binding *bindings_of(Handle function) {
    if (const Native *own = as_native(function)) {
        own->code->complete();
        return own->bindings;
    }
    return function && library && library->bindings_of ? library->bindings_of(function) : nullptr;
}

Object function_of(const Target &own, Extras extras) { return make_function(new_binding(own, extras)); }

void add_binding(Binding *binding) {
    if (complete_deferred(binding)) return;
    if (binding->is_implicit_copy) {
        if (Binding *first = bindings_of(namesake_of(*binding))) first->implicit_copy = binding;
        else delete binding;
        return;
    }
    define_function(binding->scope, binding->name, make_function(binding), binding->role);
}

void define_function(Handle scope, const char *name, Handle function, Role role) {
    const bool in_class = PyType_Check(scope.ptr());
    if (in_class && role == Role::function)
        define(scope, name, module_named("builtins").attr("staticmethod")(function));
    else define(scope, name, function);
    // As in a Python class, equality without a hash of its own makes objects unhashable.
    const bool is_equality = in_class && std::string_view(name) == "__eq__";
    if (is_equality && !own_attribute(scope, "__hash__")) define(scope, "__hash__", none());
}

void add_function(Handle scope, const char *name, const Target &own, Extras extras, Role role) {
    add_binding(new_binding(own, extras, scope, name, PyType_Check(scope.ptr()) ? role : Role::function));
}

BINDLINE_END()
