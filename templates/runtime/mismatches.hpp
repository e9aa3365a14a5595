// The TypeError for arguments that no overload takes.
#pragma once

#include "bindings.hpp"

namespace bindline BINDLINE_HIDDEN {

// The argument at which the overload that got farthest gave up.
struct Mismatch {
    const Binding *overload = nullptr;
    std::size_t position = 0;
    PyTypeObject *type = nullptr;

    void note(const Binding &binding, const Call &call, std::size_t at) {
        if (at < call.count && !(overload && at <= position)) *this = {&binding, at, Py_TYPE(call.args[at])};
    }
};

BINDLINE_ONCE std::string explain(const Binding &first, const Mismatch &mismatch) {
    const bool in_class = first.scope && PyType_Check(first.scope.ptr());
    const std::string name = in_class ? printed_text(qualified_name(first.scope, first.name)) : first.name;
    std::string problem = ": wrong number or keywords", signatures;
    if (const Binding *failed = mismatch.overload) {
        const std::string wanted = failed->type_at(mismatch.position);
        const char *range = mismatch.type == &PyLong_Type && wanted == "int" ? " of this size" : "";
        const std::string takes = " takes " + wanted + ", not " + printed_text(as_handle(mismatch.type).attr("__name__")) + range;
        if (first.attribute) return "incompatible function arguments: '" + std::string(first.attribute) + "'" + takes;
        problem = ": '" + failed->name_at(mismatch.position) + "'" + takes;
    }
    for (const Binding *each = &first; each; each = each->next) signatures += "\n    " + name + each->typed_list();
    return name + "(): incompatible " + (first.role == Role::constructor ? "constructor" : "function") + " arguments" + problem + ". It is called as:" + signatures;
}

// An operator leaves its operands to the other one.
BINDLINE_COLD inline PyObject *refuse(const Binding &first, const Mismatch &mismatch, Arguments given) {
    if (first.is_operator) return share(Py_NotImplemented).release().ptr();
    const std::vector<Handle> arguments(given.values + std::min<std::size_t>(first.role != Role::function, given.count), given.values + given.count);
    PyErr_SetObject(PyExc_TypeError, text_of(explain(first, mismatch) + instantiation_advice(first.scope, first.name, &arguments)).ptr());
    return nullptr;
}
}  // namespace bindline
