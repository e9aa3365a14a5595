// Joins the orders of a class's bases.
#include "bindline/core/class-order.hpp"
#include "bindline/core/natives.hpp"

BINDLINE_BEGIN(core)

namespace {

// Each class stands at its last place, which is after all that derive from it.
Object any_order(Handle cls) {
    Object order = steal(PySequence_List(tuple_of(cls).ptr()));
    for (const Handle base : Tuple(cls.attr("__bases__"))) {
        for (const Handle each : Tuple(base.attr("__mro__"))) {
            if (PySequence_Contains(order.ptr(), each.ptr()) > 0) order.attr("remove")(each);
            order.attr("append")(each);
        }
    }
    return order;
}

} // namespace

Handle metaclass_for_any_order(Handle usual) {
    const Handle made = as_handle(&PyType_Type)("AnyOrder", tuple_of(usual), dict_of()).release();
    method(made, "mro", [](Handle cls) { return any_order(cls); });
    return made;
}

void restore_metaclass(Handle cls, Handle usual) { Py_SET_TYPE(cls.ptr(), as_type(usual.inc_ref())); }

BINDLINE_END()
