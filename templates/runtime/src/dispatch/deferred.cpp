// Asks for batches, and puts their overloads in place.
#include "bindline/dispatch/deferred.hpp"
#include "bindline/core/natives.hpp"
#include "bindline/dispatch/calls.hpp"
#include "bindline/dispatch/descriptions.hpp"
#include "bindline/dispatch/functions.hpp"

#include <map>

BINDLINE_BEGIN(dispatch)

namespace {

class DeferredCode final : public NativeCode {
public:
    DeferredCode(Handle own_module, int own_batch) : module(own_module), batch(own_batch) {}

    void complete() const override {
        if (function && function->call != call_native_bindings)
            module_named("bindline._batches").attr("load")(module, batch, scope);
    }

    Object run(const Arguments &given) const override {
        complete();
        if (function->bindings) return steal(dispatch(*function->bindings, given));
        raise_error(PyExc_TypeError, "%s is left out, since it does not build; bindline.report says why",
                    printed_text(qualified_name(scope, name)).c_str());
    }

    Object doc() const override {
        return function && function->bindings ? text_of(describe_overloads(*function->bindings)) : none();
    }

    // The function whose code this is. Null while that is being defined, since `staticmethod` reads its docstring.
    Native *function = nullptr;

private:
    Handle module;
    int batch;
};

// By their scopes and names, since Python may have put something else under a name. They are never freed.
std::map<std::pair<PyObject *, std::string_view>, Native *> &deferred_functions() {
    static auto &all = *new std::map<std::pair<PyObject *, std::string_view>, Native *>;
    return all;
}

// A collection may let another thread run, which may import a module.
thread_local bool is_in_batch = false;

} // namespace

void defer(Handle module, int batch, Handle scope, const char *name, Role role) {
    auto *code = new DeferredCode(module, batch);
    const Handle made = make_native(code, role != Role::function).release();
    code->name = name;
    code->scope = scope.inc_ref();
    define_function(scope, name, made, role);
    code->function = as_native(made);
    deferred_functions()[{scope.ptr(), name}] = code->function;
}

bool complete_deferred(Binding *binding) {
    if (!is_in_batch) return false;
    Native &function = *deferred_functions().at({binding->scope.ptr(), binding->name});
    Binding **end = &function.bindings;
    while (*end) end = &(*end)->next;
    *end = binding;
    function.code->parameters = parameter_list(*function.bindings);
    return true;
}

PyObject *define_batch(Handle scope, void (*define_all)(Handle &)) noexcept {
    is_in_batch = true;
    PyObject *result = for_python([&] {
        define_all(scope);
        return none();
    });
    is_in_batch = false;
    for (const auto &[place, function] : deferred_functions()) {
        if (function->bindings) function->call = call_native_bindings;
    }
    return result;
}

BINDLINE_END()
