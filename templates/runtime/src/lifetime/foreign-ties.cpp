// The table of the ties that go by an address.
#include "bindline/lifetime/foreign-ties.hpp"
#include "bindline/core/address-map.hpp"
#include "bindline/core/shared.hpp"

BINDLINE_BEGIN(lifetime)

namespace {

Shared<AddressMap<Ties>> by_address("foreign ties", Sharing::same_library);

} // namespace

Ties &foreign_ties(const void *address) { return by_address->find_or_add(address); }

void pass_on_foreign_ties(Handle wrapper) {
    if (Ties *ties = is_wrapper(wrapper) ? by_address->find(address_of(wrapper)) : nullptr) ties->is_kept = true;
}

void end_foreign_ties(const void *address) {
    Ties *ties = by_address->find(address);
    if (!ties || ties->is_kept) return;
    by_address->erase(address, ties);
    release(std::unique_ptr<Ties>(ties));
}

BINDLINE_END()
