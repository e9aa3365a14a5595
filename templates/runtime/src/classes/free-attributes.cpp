// Keeps them in a wrapper's ties, where the collector sees them.
#include "bindline/classes/free-attributes.hpp"
#include "bindline/core/natives.hpp"
#include "bindline/lifetime/ties.hpp"

BINDLINE_BEGIN(classes)

namespace {

Object attributes_of(Handle wrapper) {
    if (!is_wrapper(wrapper)) raise_error(PyExc_TypeError, "a %s is no bound object", class_label(wrapper).c_str());
    Object &own = ties_of(wrapper).attributes;
    if (!own) own = dict_of();
    return own;
}

Handle find_attribute(Handle wrapper, Handle name) {
    const Ties *ties = find_ties(wrapper);
    return ties && ties->attributes ? PyDict_GetItem(ties->attributes.ptr(), name.ptr()) : nullptr;
}

// An object of a Python subclass has a dictionary of its own.
bool is_free(Handle wrapper, Handle name) {
    return Py_TYPE(wrapper.ptr()) == bound_class_of(wrapper) &&
        !class_member(type_of(wrapper), printed_text(name).c_str());
}

} // namespace

void take_any_attribute(Handle cls) {
    method(cls, "__getattr__", [usual = attribute_or(cls, "__getattr__", Handle())](Handle self, Handle name) {
        if (const Handle found = find_attribute(self, name)) return share(found);
        return usual ? usual(self, name) : steal(PyObject_GenericGetAttr(self.ptr(), name.ptr()));
    });
    method(cls, "__setattr__", [usual = cls.attr("__setattr__")](Handle self, Handle name, Handle value) {
        // A holder passes on the names of what it holds.
        const bool is_own = is_wrapper(self) && is_free(self, name) &&
            (find_attribute(self, name) || !has_attribute(self, printed_text(name).c_str()));
        if (is_own) attributes_of(self).set_item(name, value);
        else usual(self, name, value);
    });
    method(cls, "__delattr__", [](Handle self, Handle name) {
        if (find_attribute(self, name)) attributes_of(self).attr("pop")(name);
        else if (PyObject_GenericSetAttr(self.ptr(), name.ptr(), nullptr) < 0) throw_python_error();
    });
    const Object getter = native([](Handle self) { return attributes_of(self); });
    // `type` has a `__dict__` too, which would refuse the assignment.
    const Object members = steal(PyObject_GenericGetDict(cls.ptr(), nullptr));
    members.set_item(text_of("__dict__"), as_handle(&PyProperty_Type)(getter));
    PyType_Modified(as_type(cls));
}

BINDLINE_END()
