// Shares an object with C++.
#include "bindline/lifetime/smart-pointers.hpp"
#include "bindline/lifetime/orphans.hpp"

BINDLINE_BEGIN(lifetime)

std::shared_ptr<void> owner_for_cxx(Handle wrapper, const Bound *bound) {
    if (wrapper.is_none()) return {};
    SharedObject shared = share_object(wrapper, bound);
    if (shared.has_overrides) pin(wrapper);
    return std::move(shared.owner);
}

BINDLINE_END()
