// Counts the calls that may write to each object.
#include "bindline/classes/changes.hpp"
#include "bindline/core/shared.hpp"
#include "bindline/dispatch/calls.hpp"
#include "bindline/lifetime/ties.hpp"

BINDLINE_BEGIN(classes)

namespace {

// Its subjects are the watched objects.
struct ChangeCounter final : CallWatcher {
    void finish(const Call &call, Handle) override {
        if (binding_of(call).keeps_iterators) return;
        for (const std::size_t at : call.callee.written) {
            if (Ties *ties = find_ties(call.args[at])) ++ties->changes;
        }
    }
};
Shared<ChangeCounter> change_counter("changes", Sharing::same_library);

} // namespace

WatchedObject::WatchedObject(Object own)
    : wrapper(std::move(own)), address(address_of(wrapper)), changes(changes_now()) {
    change_counter->add_subject();
}

WatchedObject::WatchedObject(const WatchedObject &other)
    : wrapper(other.wrapper), address(other.address), changes(other.changes) {
    change_counter->add_subject();
}

WatchedObject::~WatchedObject() { change_counter->drop_subject(); }

std::size_t WatchedObject::changes_now() const {
    const Handle root = root_of(wrapper);
    return ties_of(wrapper).changes + (is_wrapper(root) ? ties_of(root).changes : 0);
}

bool WatchedObject::is_in_place() const { return address_of(wrapper) == address; }
bool WatchedObject::may_have_changed() { return std::exchange(changes, changes_now()) != changes_now(); }

BINDLINE_END()
