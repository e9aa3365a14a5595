// Registers classes, and runs their constructors.
#include "bindline/lifetime/bound-classes.hpp"
#include "bindline/core/natives.hpp"
#include "bindline/core/types.hpp"
#include "bindline/dispatch/functions.hpp"
#include "bindline/dispatch/last-resorts.hpp"
#include "bindline/lifetime/ties.hpp"

BINDLINE_BEGIN(lifetime)

namespace {

const BufferSlots *buffer_slots = nullptr;

bool is_left_to_copy(const Call &call) {
    const Binding &binding = binding_of(call);
    if (!binding.leaves_copies || !is_instance(call.args[1], binding.scope)) return false;
    for (std::size_t at = 2; at < call.count; ++at) {
        if (call.args[at] != binding.parameters[at].fallback) return false;
    }
    return true;
}

// A constructor that stands for a conversion operator takes only its own class. C++ runs no two of those in a row.
bool is_second_conversion(const Call &call) {
    const Binding &binding = binding_of(call);
    return binding.leaves_copies && !has_position(binding.convertible, 1) && is_converted(call.args[1]);
}

PyObject *construct(const Call &call, const FunctionRef &function, Frame &frame) {
    if (is_left_to_copy(call) || is_second_conversion(call)) return nullptr;
    const Binding &binding = binding_of(call);
    PyTypeObject *cls = as_type(binding.scope);
    Construction made;
    made.wrapper = call.args[0];
    made.is_subclass = Py_TYPE(call.args[0]) != cls;
    if (!PyObject_TypeCheck(call.args[0], cls))
        raise_error(PyExc_TypeError, "__init__(self, ...) called with invalid or missing `self` argument");
    if (is_constructed(made.wrapper, binding.constructs)) return none().release().ptr();
    frame.subject = &made;
    PyObject *result = binding.target.convert(call, function, frame);
    frame.subject = nullptr;
    if (result) finish_construction(binding.constructs, made);
    return result;
}

const Bound *bound_for_numba(Handle cls) {
    const Bound *bound = find_bound(cls);
    if (!bound) raise_error(PyExc_TypeError, "this is no bound class");
    return bound;
}

Object address_for_numba(Handle object, Handle cls) {
    void *address = nullptr;
    if (!load_object(bound_for_numba(cls), object, false, address) || !address)
        raise_error(PyExc_TypeError, "this object is of another class, or is gone");
    return steal(PyLong_FromVoidPtr(address));
}

Object view_for_numba(Handle cls, Handle address, Handle owner) {
    Object view = view_at(bound_for_numba(cls), PyLong_AsVoidPtr(address.ptr()));
    if (Py_REFCNT(view.ptr()) == 1) ties_of(view).keep(owner);
    return view;
}

} // namespace

LinkedBufferSlots::LinkedBufferSlots(const BufferSlots &own) noexcept : BufferSlots(own) { buffer_slots = this; }

void add_constructor(Handle cls, const char *name, const Target &own, Extras extras) {
    Binding *binding = new_binding(own, extras, cls, name, Role::constructor);
    binding->constructs = find_bound(cls);
    binding->run = construct;
    add_binding(binding);
}

void only_for_subclasses(const char *name) {
    raise_error(PyExc_TypeError, "%s is abstract or has a protected constructor; derive a Python class from it", name);
}

void not_for_subclasses(const char *factory) {
    raise_error(PyExc_TypeError, "what %s makes cannot call Python's overrides, so it is no constructor of a subclass",
                factory);
}

std::string class_identity(const std::type_info &type, const char *layout) {
    return std::string(type.name()).append(" ").append(layout);
}

Handle register_class(Handle scope, const char *name, const ClassShape &shape, std::initializer_list<BaseShape> bases,
                      const char *layout, int options, const char *doc) {
    auto has = [options](ClassOption option) { return (options & option) != 0; };
    const ClassDefinition definition{scope,
                                     name,
                                     doc,
                                     bases,
                                     class_identity(*shape.type, layout),
                                     has(sealed),
                                     has(displaced),
                                     has(tangled),
                                     has(module_local),
                                     has(exporting) ? buffer_slots : nullptr};
    PyTypeObject *cls = class_of(make_class(shape, definition));
    ClassTraits &traits = class_traits(cls);
    traits.size = shape.size;
    traits.lasting = has(lasting);
    traits.copy_dangles = has(borrowing);
    traits.tidies_up = has(tidying);
    traits.is_always_shared = shape.share != nullptr;
    traits.is_synchronized = has(synchronized);
    traits.uses_python = has(using_python);
    set_identity(as_handle(cls), definition.identity);
    return as_handle(cls);
}

void lay_out(Handle cls, bool is_as_dumped, std::initializer_list<FieldLayout> fields) {
    if (is_as_dumped) class_traits(as_type(cls)).fields = fields;
}

void use_class(const std::type_info &type, Handle cls, const char *layout) {
    const Bound *bound = find_bound(cls);
    if (!bound || identity_of(cls) != class_identity(type, layout)) {
        raise_error(PyExc_ImportError, "%s has changed since the module that uses it was built; build that again",
                    formatted("{!r}", cls).c_str());
    }
    know_locally(type, bound);
}

void offer_to_numba(Handle module) {
    define(module, "_bindline_address",
           native([](Handle object, Handle cls) { return address_for_numba(object, cls); }));
    define(module, "_bindline_view",
           native([](Handle cls, Handle address, Handle owner) { return view_for_numba(cls, address, owner); }));
}

BINDLINE_END()
