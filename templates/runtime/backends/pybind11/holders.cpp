// Shares objects with C++ and hands them over, through pybind11's holders.
#include "bindline/backends/pybind11/instances.hpp"

BINDLINE_BEGIN(backend)

namespace {

bool has_plain_shared_ptr(const TypeInfo *info) {
    return info->holder_enum_v == py::detail::holder_enum_t::std_shared_ptr;
}

py::smart_holder &required_holder(Handle wrapper, const Bound *bound) {
    py::smart_holder *holder = is_wrapper(wrapper) ? holder_in(place_of(wrapper, bound)) : nullptr;
    if (!holder)
        raise_error(PyExc_RuntimeError, "this %s has no holder that C++ can take it from",
                    class_label(wrapper).c_str());
    if (!holder->has_pointee())
        raise_error(PyExc_ValueError, "Missing value for this %s: it was disowned", class_label(wrapper).c_str());
    holder->ensure_is_not_disowned("bindline");
    return *holder;
}

// Makes a view the owner of its object. False if its class is hand-written.
bool take_ownership(Handle view, const Bound *bound, py::smart_holder *given) {
    const Place place = place_of(view, bound);
    const OwnClass *own = find_own_class(place.type->type);
    if (!own) return false;
    const py::smart_holder before = std::move(*holder_in(place));
    place.inst->owned = true;
    hold_object(place, own->shape, given);
    return true;
}

py::trampoline_self_life_support *life_support_of(const Place &place) {
    return place.type->get_trampoline_self_life_support(place.value_ptr());
}

// An object with overrides gets its old wrapper back. False for any other.
bool reclaim(const Place &place) {
    py::trampoline_self_life_support *support = life_support_of(place);
    if (!support || !support->v_h.inst) return false;
    holder_in(place)->reclaim_disowned(place.type->get_memory_guarded_delete);
    support->deactivate_life_support();
    return true;
}

} // namespace

Object wrap_unique(const Bound *bound, void *object) {
    Object known = find_wrapper(object, bound);
    if (!known) return wrap_new(bound, object);
    if (reclaim(place_of(known, bound)) || (!is_owner(known) && take_ownership(known, bound, nullptr))) return known;
    raise_error(PyExc_RuntimeError, "Invalid unique_ptr: another instance owns this pointer already");
}

Object wrap_shared(const Bound *bound, void *object, const std::shared_ptr<void> &owner) {
    const std::shared_ptr<void> alias(owner, object);
    py::smart_holder holder = py::smart_holder::from_shared_ptr(alias);
    if (Object known = find_wrapper(object, bound)) {
        if (!is_owner(known)) take_ownership(known, bound, &holder);
        return known;
    }
    const TypeInfo *info = info_of(bound);
    const bool is_smart = info->holder_enum_v == py::detail::holder_enum_t::smart_holder;
    if (!is_smart && !has_plain_shared_ptr(info))
        raise_error(PyExc_RuntimeError, "the holder of %s cannot take a shared_ptr", info->type->tp_name);
    Object made = new_wrapper(info->type);
    place_of(made).value_ptr() = object;
    // A `shared_ptr` of any type has one layout.
    info->init_instance(instance_of(made), is_smart ? static_cast<const void *>(&holder) : &alias);
    return made;
}

SharedObject share_object(Handle wrapper, const Bound *bound) {
    if (is_wrapper(wrapper)) {
        const Place place = place_of(wrapper, bound);
        if (has_plain_shared_ptr(place.type) && place.holder_constructed())
            return {place.holder<std::shared_ptr<void>>(), false};
    }
    const py::smart_holder &holder = required_holder(wrapper, bound);
    if (holder.vptr_is_using_noop_deleter)
        raise_error(PyExc_RuntimeError, "Non-owning holder: Python does not own this %s, and so cannot share it",
                    class_label(wrapper).c_str());
    return {holder.vptr, instance_of(wrapper)->is_alias};
}

void hand_over(Handle wrapper, const Bound *bound, bool *is_armed) {
    py::smart_holder &holder = required_holder(wrapper, bound);
    const Place place = place_of(wrapper, bound);
    const py::memory::guarded_delete *guard = place.type->get_memory_guarded_delete(holder.vptr);
    if (guard && !guard->released_ptr.expired())
        raise_error(PyExc_ValueError, "Cannot disown a %s that a shared_ptr owns", class_label(wrapper).c_str());
    if (auto *own = std::get_deleter<OwnDeleter>(holder.vptr); own && is_owner(wrapper)) is_armed = &own->is_armed;
    if (!is_armed) holder.ensure_vptr_is_using_std_default_delete("bindline");
    holder.ensure_use_count_1("bindline");
    if (is_armed) {
        *is_armed = false;
    } else if (py::trampoline_self_life_support *support = life_support_of(place)) {
        holder.disown(place.type->get_memory_guarded_delete);
        support->activate_life_support(place);
        return;
    } else {
        holder.reset_vptr_deleter_armed_flag(place.type->get_memory_guarded_delete, false);
    }
    if (place.instance_registered()) py::detail::deregister_instance(place.inst, place.value_ptr(), place.type);
    Place(place).set_instance_registered(false);
    place.value_ptr() = nullptr;
    holder.vptr.reset();
}

BINDLINE_END()
