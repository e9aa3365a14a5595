// Applies a return policy to an object.
#include "bindline/lifetime/objects.hpp"
#include "bindline/lifetime/adoption.hpp"
#include "bindline/platform/bases.hpp"

#include <algorithm>

BINDLINE_BEGIN(lifetime)

namespace {

Object wrap_copy(const void *object, const ObjectType &type, Policy policy) {
    const auto make = policy == Policy::move && type.move ? type.move : type.copy;
    if (!make) raise_error(PyExc_RuntimeError, "a %s cannot be copied", cxx_name(*type.type).c_str());
    const Bound *bound = required_bound(*type.cached, *type.type);
    return wrap_new(bound, make(object));
}

Object wrap_view(Located object, bool is_counted, Policy policy, Handle parent) {
    Object view = view_at(object.bound, object.address);
    const bool is_new = Py_REFCNT(view.ptr()) == 1;
    if (is_counted && is_new) hold_reference(view, parent);
    if (policy == Policy::reference_internal && parent && is_new) tie_to(view, parent, false);
    return view;
}

bool has_part(Subobject object, Subobject part) {
    if (*object.type == *part.type) return object.address == part.address;
    const std::vector<Subobject> bases = public_bases_of(object);
    return std::any_of(bases.begin(), bases.end(), [part](Subobject base) { return has_part(base, part); });
}

// For an object of a class that the library hides: the most derived bound class on the way to the `declared` one.
Located nearest_bound_base(Subobject object, Subobject declared, const Bound *usual) {
    for (const Subobject base : public_bases_of(object)) {
        if (!has_part(base, declared)) continue;
        const Bound *bound = find_bound(*base.type);
        const bool will_do = bound && (can_delete(bound) || !can_delete(usual));
        return will_do ? Located{bound, const_cast<void *>(base.address)} : nearest_bound_base(base, declared, usual);
    }
    return {usual, const_cast<void *>(declared.address)};
}

} // namespace

const Bound *look_up_bound(const Bound *&cached, const std::type_info &type) {
    cached = find_bound(type);
    if (!cached) raise_error(PyExc_TypeError, "Unregistered type : %s", cxx_name(type).c_str());
    return cached;
}

Located locate(const void *object, const Bound *&cached, const std::type_info &type, bool is_polymorphic) {
    const Subobject whole = is_polymorphic ? whole_object(object) : Subobject{};
    if (!whole.type || whole.type == &type) return {required_bound(cached, type), const_cast<void *>(object)};
    if (const Bound *derived = find_bound(*whole.type)) return {derived, const_cast<void *>(whole.address)};
    return nearest_bound_base(whole, {&type, object}, required_bound(cached, type));
}

Handle wrap_existing(const void *object, const ObjectType &type, Policy policy, Handle parent) {
    if (!object) return none().release();
    const Located found = locate(object, *type.cached, *type.type, type.is_polymorphic);
    const bool is_copied = policy == Policy::copy || policy == Policy::move;
    const bool is_taken = policy == Policy::automatic || policy == Policy::take_ownership;
    if (!is_copied && !is_taken) return wrap_view(found, type.is_counted, policy, parent).release();
    if (Object known = find_wrapper(found.address, found.bound)) return known.release();
    return (is_copied ? wrap_copy(object, type, policy) : wrap_new(found.bound, found.address)).release();
}

BINDLINE_END()
