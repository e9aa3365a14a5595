// Shares an object with C++.
#include "bindline/lifetime/smart-pointers.hpp"
#include "bindline/lifetime/keeper.hpp"
#include "bindline/lifetime/orphans.hpp"

BINDLINE_BEGIN(lifetime)

std::shared_ptr<void> owner_for_cxx(Handle wrapper, const Bound *bound) {
    if (wrapper.is_none()) return {};
    SharedObject shared = share_object(wrapper, bound);
    mark_kept(wrapper);
    if (shared.has_overrides) pin(wrapper);
    return std::move(shared.owner);
}

void give_to_cxx(Handle wrapper, const Bound *bound) {
    // An object of a Python subclass keeps its wrapper, and that its ties. Nothing tells the end of any other.
    if (Py_TYPE(wrapper.ptr()) == bound_class_of(wrapper)) Keeper(Handle()).inherit(wrapper, false);
    require_unused_buffer(wrapper);
    let_object_leave(wrapper);
    hand_over(wrapper, bound, nullptr);
}

BINDLINE_END()
