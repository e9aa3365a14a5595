// Destroys a wrapper's object at once, unless it plainly has another owner.
#include "bindline/lifetime/deleting.hpp"
#include "bindline/core/natives.hpp"
#include "bindline/core/types.hpp"
#include "bindline/lifetime/destruction.hpp"
#include "bindline/lifetime/loans.hpp"
#include "bindline/lifetime/ties.hpp"
#include "bindline/platform/system.hpp"

BINDLINE_BEGIN(lifetime)

namespace {

bool lies_in(Handle owner, Handle wrapper) {
    const bool is_other = owner && !owner.is(wrapper) && is_wrapper(owner);
    return is_other && storage_of(owner).contains(address_of(wrapper));
}

bool has_other_owner(Handle wrapper) {
    if (is_shared_with_cxx(wrapper) || traits_of(wrapper).references) return true;
    const Ties *ties = find_ties(wrapper);
    if (is_owner(wrapper)) return ties && ties->is_kept;
    if (is_static_storage(address_of(wrapper)) || is_on_stack(address_of(wrapper))) return true;
    if (!ties) return false;
    return ties->element || ties->is_resource || lies_in(ties->owner, wrapper) || lies_in(root_of(wrapper), wrapper);
}

void delete_now(Handle wrapper) {
    if (wrapper.is_none()) return;
    if (!is_wrapper(wrapper) || is_pointer(wrapper) || !can_delete(bound_of(wrapper)))
        raise_error(PyExc_TypeError, "C++ cannot delete a %s", class_label(wrapper).c_str());
    void *object = object_in(bound_of(wrapper), wrapper);
    if (has_other_owner(wrapper) || loan_behind(wrapper))
        raise_error(PyExc_ValueError, "this %s belongs to something else, or is kept by it",
                    class_label(wrapper).c_str());
    require_unused_buffer(wrapper);
    let_object_leave(wrapper);
    const Object owner = is_owner(wrapper) ? share(wrapper) : wrap_unique(bound_of(wrapper), object);
    if (!owner.is(wrapper)) empty_wrapper(wrapper);
    destroy_objects(owner, nullptr);
}

} // namespace

void define_delete(Handle module, const char *name) {
    define(module, name, native([](Handle wrapper) { delete_now(wrapper); }));
}

BINDLINE_END()
