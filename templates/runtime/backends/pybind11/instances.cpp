// Looks into pybind11's instances, makes them, and frees them.
#include "bindline/backends/pybind11/instances.hpp"
#include "bindline/core/threads.hpp"
#include "bindline/core/types.hpp"

BINDLINE_BEGIN(backend)

namespace {

using LifeSupport = py::trampoline_self_life_support;
static_assert(sizeof(LifeSupport) <= sizeof(Trampoline::bindline_state) && alignof(LifeSupport) <= alignof(void *));
// So the layout is never the simple one, and `new_wrapper` can make it.
static_assert(sizeof(py::smart_holder) > py::detail::instance_simple_holder_in_ptrs() * sizeof(void *));
static_assert(sizeof(py::detail::nonsimple_values_and_holders) == 2 * sizeof(void *));

// pybind11's own way to the object, with no conversion.
bool load_as_it_is(const TypeInfo *info, Handle source, void *&object) {
    // Another module's object of the same C++ type will do.
    const bool may_be_twin = has_twins() && is_wrapper(source) && !PyObject_TypeCheck(source.ptr(), info->type);
    PyTypeObject *twin = may_be_twin ? twin_class_of(source, info->type) : nullptr;
    py::detail::type_caster_generic caster(twin && find_own_class(twin) ? find_own_class(twin)->info : info);
    if (!caster.load(source.ptr(), false)) return false;
    object = caster.value;
    return true;
}

// Null unless the wrapper is of just this class, and surely has its object.
void *object_of_exact(const TypeInfo *info, Handle source) {
    if (Py_TYPE(source.ptr()) != info->type) return nullptr;
    const py::detail::instance &own = *instance_of(source);
    // One with overrides keeps its address after it has been handed over.
    if (own.is_alias) return nullptr;
    return own.simple_layout ? own.simple_value_holder[0] : own.nonsimple.values_and_holders[0];
}

// pybind11 would try conversions while it looks for a base among the classes that derive from it, so they are tried
// here.
BINDLINE_NOINLINE Handle load_slowly(const TypeInfo *info, Handle source, bool convert, void *&object) {
    object = nullptr;
    if (source.is_none()) return convert ? source : Handle();
    if (!info) return {};
    if (load_as_it_is(info, source, object)) return source;
    if (!convert) return {};
    for (std::size_t at = 0; at < info->implicit_conversions.size(); ++at) {
        const Object made = take(info->implicit_conversions[at](source.ptr(), info->type));
        if (!made || !load_as_it_is(info, made, object)) continue;
        // The stand-in keeps it.
        stand_in(made);
        return made.ptr();
    }
    py::detail::type_caster_generic caster(info);
    if (!caster.try_direct_conversions(source.ptr()) && !caster.try_cpp_conduit(source.ptr())) return {};
    object = caster.value;
    return source;
}

BINDLINE_NOINLINE bool load_any_argument(const Bound *&cached, const std::type_info &type, Handle source, bool convert,
                                         void *&object) {
    if (!cached) cached = find_bound(type);
    if (cached || source.is_none()) return bool(load_slowly(info_of(cached), source, convert, object));
    // Hand-written bindings may have kept the class to their own module.
    py::detail::type_caster_generic caster(type);
    if (!caster.load(source.ptr(), convert)) return false;
    object = caster.value;
    return true;
}

py::smart_holder owning_holder(void *object, const ClassShape &shape, bool is_trampoline) {
    void (*const destroy)(void *) = shape.destroy ? shape.destroy : [](void *) {};
    // pybind11 cannot share an object with overrides that has an owner of its own.
    if (shape.share && (!is_trampoline || shape.counts_references)) {
        const OwnDeleter deleter{destroy};
        return py::smart_holder::from_shared_ptr(shape.share(object, &deleter));
    }
    py::smart_holder holder;
    holder.vptr = std::shared_ptr<void>(object, py::memory::guarded_delete(destroy, true));
    holder.vptr_is_using_std_default_delete = true;
    holder.is_populated = true;
    return holder;
}

py::smart_holder holder_for(const Place &place, const ClassShape &shape) {
    void *object = place.value_ptr();
    if (const std::shared_ptr<void> owner = shape.share ? shape.share(object, nullptr) : nullptr)
        return py::smart_holder::from_shared_ptr(owner);
    return place.inst->owned ? owning_holder(object, shape, place.inst->is_alias)
                             : py::smart_holder::from_raw_ptr_unowned(object);
}

void unlist(Place place) {
    if (place.instance_registered()) py::detail::deregister_instance(place.inst, place.value_ptr(), place.type);
    place.set_instance_registered(false);
}

// Null unless its object forwards to Python.
Trampoline *trampoline_in(const Place &place) {
    const OwnClass *own = place.inst->is_alias ? find_own_class(place.type->type) : nullptr;
    return own && own->shape.as_trampoline ? own->shape.as_trampoline(place.value_ptr()) : nullptr;
}

// For an object that C++ is deleting, though the wrapper owns it.
void forget_deleted(Handle wrapper, const void *deleted) {
    for (Place place : py::detail::values_and_holders(instance_of(wrapper))) {
        py::smart_holder *holder = place.value_ptr() == deleted ? holder_in(place) : nullptr;
        if (!holder) continue;
        if (auto *guard = place.type->get_memory_guarded_delete(holder->vptr)) guard->armed_flag = false;
        // Any other owner would delete the object again, so that is never let go of.
        else static_cast<void>(new auto(holder->vptr));
        unlist(place);
        place.value_ptr() = nullptr;
        holder->vptr.reset();
    }
}

// Leaves the place empty, so that any use of it raises, and gives what owned its object.
std::shared_ptr<void> take_object(Place place) {
    py::smart_holder *holder = holder_in(place);
    if (!holder || !place.value_ptr() || holder->is_disowned) return {};
    unlist(place);
    if (Trampoline *trampoline = trampoline_in(place)) trampoline->bindline_owner = nullptr;
    place.value_ptr() = nullptr;
    return std::move(holder->vptr);
}

Taken taken_from(const Place &place) {
    void *address = place.value_ptr();
    std::shared_ptr<void> owner = take_object(place);
    return owner ? Taken{address, nullptr, std::move(owner)} : Taken();
}

Object wrap(const TypeInfo *info, void *object, bool is_owned) {
    Object made = new_wrapper(info->type);
    instance_of(made)->owned = is_owned;
    const Place place(instance_of(made), info, 0, 0);
    place.value_ptr() = object;
    if (const OwnClass *own = find_own_class(info->type)) hold_object(place, own->shape, nullptr);
    else info->init_instance(place.inst, nullptr);
    return made;
}

} // namespace

Shared<OwnClasses> own_classes("pybind11 classes", Sharing::same_library);

Trampoline::Trampoline() { new (static_cast<void *>(bindline_state)) LifeSupport; }

// pybind11 would let go of the wrapper on any thread, and even after Python's exit.
Trampoline::~Trampoline() {
    auto *support = std::launder(reinterpret_cast<LifeSupport *>(bindline_state));
    if (!support->v_h.inst && !bindline_owner) return;
    const Gil gil;
    if (!gil) return;
    PyObject *owner = bindline_owner.exchange(nullptr);
    if (!support->v_h.inst) {
        if (owner) forget_deleted(owner, bindline_object);
        return;
    }
    const InPython python;
    support->~LifeSupport();
}

Place place_of(Handle wrapper) {
    const OwnClass *own = find_own_class(Py_TYPE(wrapper.ptr()));
    return own ? Place(instance_of(wrapper), own->info, 0, 0)
               : *py::detail::values_and_holders(instance_of(wrapper)).begin();
}

Place place_of(Handle wrapper, const Bound *bound) {
    for (const Place &place : py::detail::values_and_holders(instance_of(wrapper))) {
        if (PyType_IsSubtype(place.type->type, class_of(bound))) return place;
    }
    return place_of(wrapper);
}

py::smart_holder *holder_in(const Place &place) {
    const bool is_smart = place.type->holder_enum_v == py::detail::holder_enum_t::smart_holder;
    return is_smart && place.holder_constructed() ? &place.holder<py::smart_holder>() : nullptr;
}

const Bound *bound_of(Handle wrapper) { return as_bound(place_of(wrapper).type); }
bool is_owner(Handle wrapper) { return instance_of(wrapper)->owned; }

Extent storage_of(Handle wrapper) {
    const Place place = place_of(wrapper);
    return {static_cast<const char *>(place.value_ptr()), place.type->type_size};
}

// A holder that is not yet constructed is all zeros, and so reads as empty.
const std::shared_ptr<void> *shared_owner_of(Handle wrapper) {
    const Place place = place_of(wrapper);
    return place.type->holder_enum_v == py::detail::holder_enum_t::smart_holder ? &place.holder<py::smart_holder>().vptr
                                                                                : nullptr;
}

Handle load_wrapper(const Bound *bound, Handle source, bool convert, void *&object) {
    object = bound ? object_of_exact(info_of(bound), source) : nullptr;
    return object ? source : load_slowly(info_of(bound), source, convert, object);
}

bool load_argument(const Bound *&cached, const std::type_info &type, Handle source, bool convert, void *&object) {
    object = cached ? object_of_exact(info_of(cached), source) : nullptr;
    return object || load_any_argument(cached, type, source, convert, object);
}

// For a class of bindline's it is laid out as `instance::allocate_layout` would, and the collector does not yet see it.
Object new_wrapper(PyTypeObject *cls) {
    const OwnClass *own = find_own_class(cls);
    if (!own) return steal(py::detail::make_new_instance(cls));
    const std::size_t words = 1 + own->info->holder_size_in_ptrs;
    auto **memory = static_cast<void **>(PyMem_Calloc(words + 1, sizeof(void *)));
    PyObject *made = memory ? PyObject_GC_New(PyObject, cls) : nullptr;
    if (!made) {
        PyMem_Free(static_cast<void *>(memory));
        throw std::bad_alloc();
    }
    std::memset(made + 1, 0, std::size_t(cls->tp_basicsize) - sizeof(PyObject));
    instance_of(made)->nonsimple = {memory, reinterpret_cast<std::uint8_t *>(memory + words)};
    instance_of(made)->owned = true;
    return take(made);
}

void hold_object(Place place, const ClassShape &shape, py::smart_holder *given) {
    if (!place.instance_registered()) py::detail::register_instance(place.inst, place.value_ptr(), place.type);
    place.set_instance_registered();
    Trampoline *trampoline = shape.as_trampoline ? shape.as_trampoline(place.value_ptr()) : nullptr;
    place.inst->is_alias = trampoline != nullptr;
    if (trampoline && place.inst->owned) {
        trampoline->bindline_owner = &place.inst->ob_base;
        trampoline->bindline_object = place.value_ptr();
    }
    new (&place.holder<py::smart_holder>()) py::smart_holder(given ? std::move(*given) : holder_for(place, shape));
    place.set_holder_constructed();
}

Object find_wrapper(const void *object, const Bound *bound) {
    return take(py::detail::find_registered_python_instance(const_cast<void *>(object), info_of(bound)).ptr());
}

Object view_at(const Bound *bound, void *address) {
    Object known = find_wrapper(address, bound);
    return known ? known : wrap(info_of(bound), address, false);
}

Object wrap_new(const Bound *bound, void *object) { return wrap(info_of(bound), object, true); }

Object unlisted_sharer(PyTypeObject *cls, void *address, const std::shared_ptr<void> &owner) {
    Object view = new_wrapper(cls);
    Place place = place_of(view);
    place.inst->owned = false;
    place.value_ptr() = address;
    new (&place.holder<py::smart_holder>())
        py::smart_holder(owner ? py::smart_holder::from_shared_ptr(std::shared_ptr<void>(owner, address))
                               : py::smart_holder::from_raw_ptr_unowned(address));
    place.set_holder_constructed();
    return view;
}

Object unlisted_view(PyTypeObject *cls, void *address) { return unlisted_sharer(cls, address, nullptr); }

void repoint(Handle view, void *object) {
    Place place = place_of(view);
    const bool is_listed = place.instance_registered();
    unlist(place);
    place.value_ptr() = object;
    // pybind11 takes the address from the holder, where it converts to a base.
    if (py::smart_holder *holder = holder_in(place)) holder->vptr = std::shared_ptr<void>(holder->vptr, object);
    if (is_listed) py::detail::register_instance(place.inst, object, place.type);
    place.set_instance_registered(is_listed);
}

bool is_constructed(Handle wrapper, const Bound *bound) {
    return instance_of(wrapper)->get_value_and_holder(info_of(bound)).holder_constructed();
}

void finish_construction(const Bound *bound, Construction &made) {
    const Place place = instance_of(made.wrapper)->get_value_and_holder(info_of(bound));
    const ClassShape &shape = find_own_class(class_of(bound))->shape;
    place.value_ptr() = made.object;
    if (!made.shared) {
        hold_object(place, shape, nullptr);
        return;
    }
    py::smart_holder holder = py::smart_holder::from_shared_ptr(made.shared);
    hold_object(place, shape, &holder);
}

Taken take_next_object(Handle wrapper) {
    if (find_own_class(Py_TYPE(wrapper.ptr()))) return taken_from(place_of(wrapper));
    for (const Place &place : py::detail::values_and_holders(instance_of(wrapper))) {
        if (Taken object = taken_from(place); object.address) return object;
    }
    return {};
}

void empty_wrapper(Handle wrapper) { take_object(place_of(wrapper)); }

void move_object(Handle source, Handle wrapper) {
    const Place from = place_of(source);
    const Place to = place_of(wrapper);
    to.value_ptr() = from.value_ptr();
    to.inst->owned = true;
    std::shared_ptr<void> owner = take_object(from);
    holder_in(from)->vptr = std::move(owner);
    std::destroy_at(holder_in(to));
    hold_object(to, find_own_class(to.type->type)->shape, holder_in(from));
}

void free_wrapper(Handle wrapper) {
    const Handle cls = type_of(wrapper);
    py::detail::instance &own = *instance_of(wrapper);
    const OwnClass *known = find_own_class(as_type(cls));
    if (!known || own.weakrefs || own.has_patients) {
        wrapper_base->tp_dealloc(wrapper.ptr());
        return;
    }
    const Place place(&own, known->info, 0, 0);
    if (place.value_ptr()) unlist(place);
    if (place.holder_constructed()) std::destroy_at(&place.holder<py::smart_holder>());
    own.deallocate_layout();
    PyObject_GC_Del(wrapper.ptr());
    cls.dec_ref();
}

bool free_trivially(Handle wrapper) {
    const OwnClass *own = find_own_class(Py_TYPE(wrapper.ptr()));
    if (is_owner(wrapper) && !(own && own->shape.is_trivial)) return false;
    free_wrapper(wrapper);
    return true;
}

void keep_alive_by(Handle nurse, Handle patient) { py::detail::keep_alive_impl(nurse.ptr(), patient.ptr()); }

BINDLINE_END()
