// Looks into wrappers, and keeps the traits of their classes.
#include "bindline/lifetime/wrappers.hpp"
#include "bindline/core/address-map.hpp"
#include "bindline/core/shared.hpp"

BINDLINE_BEGIN(lifetime)

namespace {

struct Classes {
    PyTypeObject *pointer = nullptr;
    AddressMap<ClassTraits> traits;
};
Shared<Classes> all_classes("classes", Sharing::same_library);

} // namespace

void *Pointer::usable() const {
    if (expired)
        raise_error(PyExc_ValueError,
                    "what this points to has been freed, or was lent to a callback that has returned");
    return address;
}

PyTypeObject *&pointer_class() { return all_classes->pointer; }
bool is_pointer(Handle object) { return pointer_class() && PyObject_TypeCheck(object.ptr(), pointer_class()); }

Pointer &pointer_in(Handle wrapper) {
    const char *start = is_pointer(wrapper) ? storage_of(wrapper).start : nullptr;
    if (!start) raise_error(PyExc_TypeError, "this is no Pointer, or one that has not been constructed");
    return *reinterpret_cast<Pointer *>(const_cast<char *>(start));
}

bool owns_its_object(Handle object) { return is_wrapper(object) && is_owner(object) && !is_pointer(object); }

const void *address_of(Handle wrapper) {
    const char *start = storage_of(wrapper).start;
    return start && is_pointer(wrapper) ? reinterpret_cast<const Pointer *>(start)->address : start;
}

bool is_shared_with_cxx(Handle wrapper) {
    const std::shared_ptr<void> *owner = shared_owner_of(wrapper);
    if (!owner || owner->use_count() != 1) return owner && owner->use_count() > 1;
    const References *references = traits_of(wrapper).references;
    const void *object = storage_of(wrapper).start;
    return references && references->count && object && references->count(object) > 1;
}

// A thread of the library may be writing the fields.
BINDLINE_NO_SANITIZE("thread") bool points_into(Extent fields, Extent other) {
    if (!fields.start || !other.start) return false;
    for (std::size_t at = 0; at + sizeof(std::uintptr_t) <= fields.size; at += sizeof(std::uintptr_t)) {
        std::uintptr_t word = 0;
        std::memcpy(&word, fields.start + at, sizeof word);
        if (word - std::uintptr_t(other.start) <= other.size) return true;
    }
    return false;
}

void *object_in(const Bound *bound, Handle wrapper) {
    void *object = nullptr;
    if (!load_object(bound, wrapper, true, object) || !object) cannot_convert(wrapper, cxx_type(bound));
    return object;
}

ClassTraits &class_traits(PyTypeObject *cls) { return all_classes->traits.find_or_add(cls); }

void reassign_from(Handle wrapper, Handle source) {
    const Bound *bound = bound_of(wrapper);
    traits_of(wrapper).reassign(object_in(bound, wrapper), object_in(bound, source));
}

BINDLINE_END()
