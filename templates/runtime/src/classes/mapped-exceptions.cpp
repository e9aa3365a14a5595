// Finds and raises those classes.
#include "bindline/classes/mapped-exceptions.hpp"
#include "bindline/core/module.hpp"

BINDLINE_BEGIN(classes)

namespace {

Handle mapped_class(const ExceptionMapping &mapping) {
    const Handle cls = find_scope(module_named(mapping.module), mapping.name);
    if (!PyExceptionClass_Check(cls.ptr())) raise_error(PyExc_TypeError, "%s is no exception class", mapping.name);
    return cls;
}

} // namespace

void check_mapping(const ExceptionMapping &mapping) {
    if (std::string_view(mapping.module) == "builtins") mapped_class(mapping);
}

void raise_mapped(const ExceptionMapping &mapping, const Tuple &arguments) {
    // If that fails, its own error is the one that is set.
    const Object error = take(for_python([&] { return call_with_keywords(mapped_class(mapping), arguments, {}); }));
    if (error) PyErr_SetObject(type_of(error).ptr(), error.ptr());
}

BINDLINE_END()
