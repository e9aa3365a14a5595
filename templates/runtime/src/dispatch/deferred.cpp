// Asks for batches, and puts their overloads and accessors in place.
#include "bindline/dispatch/deferred.hpp"
#include "bindline/core/natives.hpp"
#include "bindline/dispatch/calls.hpp"
#include "bindline/dispatch/descriptions.hpp"
#include "bindline/dispatch/functions.hpp"
#include "bindline/dispatch/properties.hpp"

#include <map>

BINDLINE_BEGIN(dispatch)

namespace {

void load_batch(Handle module, int batch, Handle scope) {
    module_named("bindline._batches").attr("load")(module, batch, scope);
}

[[noreturn]] void refuse_left_out(PyObject *error, Handle scope, const char *name) {
    raise_error(error, "%s is left out, since it does not build; bindline.report says why",
                printed_text(qualified_name(scope, name)).c_str());
}

class DeferredCode final : public NativeCode {
public:
    DeferredCode(Handle own_module, int own_batch) : module(own_module), batch(own_batch) {}

    void complete() const override {
        if (function && function->call != call_native_bindings) load_batch(module, batch, scope);
    }

    Object run(const Arguments &given) const override {
        complete();
        if (function->bindings) return steal(dispatch(*function->bindings, given));
        refuse_left_out(PyExc_TypeError, scope, name);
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

struct DeferredProperty {
    Handle property;
    bool is_complete = false;
};

// By their scopes and names, since Python may have put something else under a name. They are never freed.
template <class Member> std::map<std::pair<PyObject *, std::string_view>, Member> &all_deferred() {
    static auto &all = *new std::map<std::pair<PyObject *, std::string_view>, Member>;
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
    all_deferred<Native *>()[{scope.ptr(), name}] = code->function;
}

void defer_property(Handle module, int batch, Handle cls, const char *name, bool is_writable, const char *doc) {
    DeferredProperty &own = all_deferred<DeferredProperty>()[{cls.ptr(), name}];
    const auto completed = [=, &own] {
        load_batch(module, batch, cls);
        if (!own.is_complete) refuse_left_out(PyExc_AttributeError, cls, name);
        return own.property;
    };
    // They are never freed, since the property lets go of them while they run.
    const Handle get = native([=](Handle self) { return completed().attr("__get__")(self); }).release();
    const Handle set = native([=](Handle self, Handle value) { completed().attr("__set__")(self, value); }).release();
    define_property(cls, name, get, is_writable ? set : Handle(Py_None), doc);
    own.property = own_attribute(cls, name).release();
}

bool complete_deferred(Handle cls, const char *name, Handle get, Handle set, const char *doc) {
    if (!is_in_batch) return false;
    DeferredProperty &own = all_deferred<DeferredProperty>().at({cls.ptr(), name});
    own.property.attr("__init__")(get, set, none(), doc);
    own.is_complete = true;
    return true;
}

bool complete_deferred(Binding *binding) {
    if (!is_in_batch) return false;
    Native &function = *all_deferred<Native *>().at({binding->scope.ptr(), binding->name});
    if (binding->is_implicit_copy) {
        if (function.bindings) function.bindings->implicit_copy = binding;
        return true;
    }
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
    for (const auto &[place, function] : all_deferred<Native *>()) {
        if (function->bindings) function->call = call_native_bindings;
    }
    return result;
}

BINDLINE_END()
