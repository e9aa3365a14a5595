// What the library has allocated, and Python frees once with the library's own function.
#pragma once

#include "lifetimes.hpp"

namespace bindline BINDLINE_HIDDEN {

// Makes any later use of a wrapper that owns no C++ object raise.
BINDLINE_ONCE void expire(Handle wrapper) {
    if (is_pointer(wrapper)) pointer_in(wrapper).expired = true;
    else if (!owns_its_object(wrapper)) empty_wrapper(wrapper);
}

BINDLINE_ONCE void own_resource(Handle wrapper, void (*free)(void *)) {
    if (!registry().resources.emplace(address_of(wrapper), Resource{wrapper, free}).second) return;
    Ties &ties = ties_of(wrapper);
    ties.is_resource = true;
    if (!ties.owner) return;
    // It is a thing of its own, which only needs what it was made from.
    if (Ties *root = find_ties(root_of(wrapper))) root->dependents.erase(wrapper.ptr());
    ties.keep(std::exchange(ties.owner, {}));
    ties.root = Handle();
}

// A memoryview cannot be taken back, so what it shows must stay.
BINDLINE_ONCE void require_no_views(const void *address) {
    const auto found = registry().resources.find(address);
    if (found != registry().resources.end() && ties_of(found->second.wrapper).views) throw buffer_error("it cannot be freed while a view of it exists");
}

// Notes that the library has freed what lay at `address`, or is about to.
BINDLINE_ONCE void end_resource(const void *address) {
    const auto node = registry().resources.extract(address);
    if (!node) return;
    if (Ties *ties = find_ties(node.mapped().wrapper)) {
        for (PyObject *dependent : std::exchange(ties->dependents, {})) {
            if (Py_REFCNT(dependent) > 0) expire(dependent);
        }
    }
    if (Py_REFCNT(node.mapped().wrapper.ptr()) > 0) expire(node.mapped().wrapper);
}

// Frees what the wrapper owns, if anything. Gives the exception of a callback that this ran.
BINDLINE_ONCE std::exception_ptr free_resource(Handle wrapper) {
    const void *address = address_of(wrapper);
    const auto found = registry().resources.find(address);
    if (found == registry().resources.end() || !found->second.wrapper.is(wrapper)) return {};
    const auto free = found->second.free;
    end_resource(address);
    static const Scheduling scheduling;
    Frame frame(scheduling, nullptr);
    {
        const Running running(frame, false);
        free(const_cast<void *>(address));
    }
    return frame.noted().error;
}
}  // namespace bindline
