// Adds and drops Python's references.
#include "bindline/lifetime/references.hpp"
#include "bindline/core/shared.hpp"
#include "bindline/dispatch/calls.hpp"
#include "bindline/lifetime/leaves.hpp"
#include "bindline/lifetime/orphans.hpp"
#include "bindline/lifetime/ties.hpp"
#include "bindline/platform/system.hpp"

BINDLINE_BEGIN(lifetime)

namespace {

// Keeps the wrapper of an object that a call has added references to, for its overrides and its ties. It has a subject
// from the first counted object on.
struct CountWatcher final : CallWatcher {
    void finish(const Call &call, Handle) override {
        for (std::size_t at = 0; at < call.count; ++at) {
            for_each_held_leaf(call.args[at], [](Handle each, bool) {
                if (owns_its_object(each) && traits_of(each).references && is_shared_with_cxx(each)) pin(each);
            });
        }
    }
};

Shared<CountWatcher> count_watcher("counts", Sharing::same_library);

struct HeldReference {
    HeldReference(void *own, const References &how) : object(own), references(how) {}
    HeldReference(const HeldReference &) = delete;

    ~HeldReference() {
        static const Scheduling scheduling;
        Frame frame(scheduling, nullptr);
        if (frame.is_interrupted) return;
        const Running running(frame, false);
        references.drop(object);
    }

    void *object;
    const References &references;
};

} // namespace

std::shared_ptr<void> first_reference(void *object, const References &references) {
    count_watcher->set_subjects(1);
    if (!references.count || references.count(object) == 0) references.add(object);
    return {object, references.drop};
}

void hold_reference(Handle view, Handle parent) {
    const References *references = traits_of(view).references;
    void *object = const_cast<char *>(storage_of(view).start);
    const bool is_member = parent && is_wrapper(parent) && storage_of(parent).contains(object);
    if (!references || !references->count || is_member || is_on_stack(object)) return;
    // An object with no reference may be a member or a variable, which the last `drop` must never delete.
    if (references->count(object) > 0) hold_counted_object(view);
    else references->add(object);
}

void hold_counted_object(Handle view) {
    const References *references = traits_of(view).references;
    if (!references) return;
    void *object = const_cast<char *>(storage_of(view).start);
    references->add(object);
    ties_of(view).keep(capsule_owning(new HeldReference(object, *references)));
}

BINDLINE_END()
