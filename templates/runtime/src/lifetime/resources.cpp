// The table of resources, by their addresses.
#include "bindline/lifetime/resources.hpp"
#include "bindline/core/address-map.hpp"
#include "bindline/core/shared.hpp"
#include "bindline/core/threads.hpp"

BINDLINE_BEGIN(lifetime)

namespace {

struct Resource {
    Handle wrapper;
    void (*free)(void *);
};
Shared<AddressMap<Resource>> resources("resources", Sharing::same_library);

void expire_unless_dying(Handle wrapper) {
    if (Py_REFCNT(wrapper.ptr()) > 0) expire(wrapper);
}

} // namespace

void expire(Handle wrapper) {
    if (is_pointer(wrapper)) pointer_in(wrapper).expired = true;
    else if (!owns_its_object(wrapper)) empty_wrapper(wrapper);
}

void own_resource(Handle wrapper, void (*free)(void *)) {
    const void *address = address_of(wrapper);
    if (!address || resources->find(address)) return;
    resources->insert(address, new Resource{wrapper, free});
    Ties &ties = ties_of(wrapper);
    ties.is_resource = true;
    if (!ties.owner) return;
    // It is a thing of its own, which only needs what it was made from.
    forget_dependent(wrapper, ties);
    ties.keep(std::exchange(ties.owner, {}));
    ties.root = Handle();
}

void require_no_views(const void *address) {
    const Resource *found = resources->find(address);
    if (found && ties_of(found->wrapper).views > 0)
        raise_error(PyExc_BufferError, "it cannot be freed while a view of it exists");
}

void end_resource(const void *address) {
    const std::unique_ptr<Resource> found(resources->find(address));
    if (!found) return;
    resources->erase(address, found.get());
    if (Ties *ties = find_ties(found->wrapper)) {
        for (PyObject *dependent : std::exchange(ties->dependents, {})) expire_unless_dying(dependent);
    }
    expire_unless_dying(found->wrapper);
}

std::exception_ptr free_resource(Handle wrapper) {
    const void *address = address_of(wrapper);
    const Resource *found = resources->find(address);
    if (!found || !found->wrapper.is(wrapper)) return {};
    const auto free = found->free;
    let_object_leave(wrapper);
    end_resource(address);
    static const Scheduling scheduling;
    Frame frame(scheduling, nullptr);
    if (!frame.is_interrupted) {
        const Running running(frame, false);
        free(const_cast<void *>(address));
    }
    return frame.noted().error;
}

BINDLINE_END()
