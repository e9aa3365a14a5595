// Puts accessors into classes and modules.
#include "bindline/dispatch/properties.hpp"
#include "bindline/core/natives.hpp"
#include "bindline/dispatch/deferred.hpp"
#include "bindline/dispatch/functions.hpp"

BINDLINE_BEGIN(dispatch)

namespace {

// A module gets properties by getting a class of its own.
void define_module_property(Handle module, const char *name, Handle get, Handle set, const char *doc) {
    if (PyModule_CheckExact(module.ptr())) {
        const Handle usual = as_handle(&PyModule_Type);
        module.set_attr("__class__",
                        type_of(usual)("module", tuple_of(usual), dict_of({{"__module__", module_name(module)}})));
    }
    // For `dir`.
    module.attr("__dict__").set_item(text_of(name), none());
    define_property(type_of(module), name, get, set, doc);
}

} // namespace

void label_setter(Handle setter, const char *attribute) {
    if (Binding *binding = bindings_of(setter)) binding->attribute = attribute;
}

void define_property(Handle cls, const char *name, Handle get, Handle set, const char *doc) {
    if (!complete_deferred(cls, name, get, set, doc))
        define(cls, name, as_handle(&PyProperty_Type)(get, set, none(), doc));
}

void define_static(Handle cls, const char *name, Handle get, Handle set, const char *doc) {
    library->define_static(cls, name, get, set, doc);
}

void define_variable(Handle scope, const char *name, Handle get, Handle set, const char *doc) {
    const Object getter = native([own = share(get)](Handle) { return own(); });
    const Object setter = set.is_none() ? none() : native([own = share(set)](Handle, Handle value) { own(value); });
    if (PyModule_Check(scope.ptr())) define_module_property(scope, name, getter, setter, doc);
    else define_static(scope, name, getter, setter, doc);
}

void define_constant(Handle scope, const char *name, Handle value, const char *doc) {
    const bool in_bound_class = library && PyType_Check(scope.ptr()) && library->find_type(scope);
    if (in_bound_class) define_variable(scope, name, native([own = share(value)] { return own; }), none(), doc);
    else define(scope, name, value);
}

BINDLINE_END()
