// Keeps the owner of a `Pointer`'s memory in a capsule, to which the `Pointer` is tied.
#include "bindline/memory/owned-memory.hpp"

BINDLINE_BEGIN(memory)

namespace {

using Owner = std::shared_ptr<const void>;
constexpr const char *owner_capsule = "bindline.owner";

Owner *owner_in(Handle capsule) { return static_cast<Owner *>(PyCapsule_GetPointer(capsule.ptr(), owner_capsule)); }

} // namespace

Object owning_pointer(const Pointer &pointer, Owner owner) {
    Object made = wrap_pointer(pointer);
    if (!is_pointer(made)) return made;
    auto free = [](PyObject *capsule) { delete owner_in(capsule); };
    tie_to(made, steal(PyCapsule_New(new Owner(std::move(owner)), owner_capsule, free)), false);
    return made;
}

bool load_owner(Handle source, bool convert, std::shared_ptr<void> &owner) {
    if (source.is_none()) return convert;
    if (!is_wrapper(source)) return false;
    void *address = const_cast<void *>(address_of(source));
    if (!is_pointer(source)) {
        owner = {owner_for_cxx(source, bound_of(source)), address};
        return true;
    }
    const Handle root = root_of(source);
    if (!PyCapsule_IsValid(root.ptr(), owner_capsule)) return false;
    owner = {*owner_in(root), address};
    return true;
}

BINDLINE_END()
