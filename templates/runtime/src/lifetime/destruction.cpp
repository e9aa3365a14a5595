// Destroys wrappers, one at a time or as the garbage that the collector has found.
#include "bindline/lifetime/destruction.hpp"
#include "bindline/core/natives.hpp"
#include "bindline/core/shared.hpp"
#include "bindline/core/threads.hpp"
#include "bindline/lifetime/cycles.hpp"
#include "bindline/lifetime/orphans.hpp"
#include "bindline/lifetime/resources.hpp"

BINDLINE_BEGIN(lifetime)

namespace {

void on_collection(Handle phase, Handle details);

struct Collection {
    Collection() {
        const Object callback = native([](Handle phase, Handle details) { on_collection(phase, details); });
        module_named("gc").attr("callbacks").attr("append")(callback);
    }

    // What the running collection has found.
    std::vector<Object> doomed;
};
Shared<Collection> collection("collection", Sharing::same_library);

void destroy_doomed() {
    const std::vector<Object> doomed = std::exchange(collection->doomed, {});
    for (const Handle each : keepers_first(doomed)) destroy_objects(each, nullptr);
    // All leave the table before any is released, which may run Python code.
    std::vector<std::unique_ptr<Ties>> taken;
    taken.reserve(doomed.size());
    for (const Object &each : doomed) taken.push_back(take_ties(each));
    for (auto &each : taken) release(std::move(each));
}

void on_collection(Handle phase, Handle details) {
    if (!collection->doomed.empty() && printed_text(phase) == "stop") destroy_doomed();
    const bool is_full = to_cxx<int>(details.item("generation")) == 2;
    while (sweep(is_full)) {
    }
}

void destroy_taken(Handle wrapper, Taken &object, Ties *ties) {
    static const Scheduling usual;
    static const Scheduling synchronized{GilUse::synchronized, false, true};
    const std::weak_ptr<void> watched = ties ? object.shared : nullptr;
    Frame frame(traits_of(wrapper).is_synchronized ? synchronized : usual, nullptr);
    if (frame.is_interrupted) {
        // It is never destroyed, and so needs what it keeps for good.
        static_cast<void>(new Taken(std::move(object)));
        if (ties) lasting_ties().kept.merge(ties->kept);
        return;
    }
    {
        const Running running(frame, traits_of(wrapper).uses_python);
        if (object.destroy) object.destroy(object.address);
        object.shared.reset();
    }
    if (frame.has_notes() && frame.noted().error) print_error(frame.noted().error, type_of(wrapper));
    if (ties && !watched.expired()) make_orphan(object.address, watched, *ties);
}

// Whether the ties may be needed after the wrapper has gone, or name something to free.
bool outlast_wrapper(const Ties &ties, Handle wrapper) {
    return ties.is_resource || !ties.keeps_only_its_owner() || is_owner(wrapper);
}

} // namespace

void destroy_objects(Handle wrapper, Ties *ties) {
    const Ties *own = ties ? ties : find_ties(wrapper);
    if (own && own->is_resource) {
        if (const std::exception_ptr error = free_resource(wrapper)) print_error(error, type_of(wrapper));
    }
    for (Taken object = take_next_object(wrapper); object.address; object = take_next_object(wrapper))
        destroy_taken(wrapper, object, ties);
}

void deallocate_wrapper(PyObject *wrapper) {
    PyObject_GC_UnTrack(wrapper);
    std::unique_ptr<Ties> ties = take_ties(wrapper);
    const bool needs_care = ties && outlast_wrapper(*ties, wrapper);
    if (!needs_care && free_trivially(wrapper)) {
        if (ties) release(std::move(ties));
        return;
    }
    const PendingError pending;
    destroy_objects(wrapper, ties.get());
    free_wrapper(wrapper);
    if (ties) release(std::move(ties));
    // The destructor may have dropped a `shared_ptr`.
    if (!is_releasing()) sweep();
}

// The collector clears garbage in any order, and a destructor may use what its object keeps. So this only takes note.
int clear_wrapper(PyObject *wrapper) {
    if (find_ties(wrapper) && !is_shared_with_cxx(wrapper)) collection->doomed.push_back(share(wrapper));
    return 0;
}

void watch_collector() { static_cast<void>(*collection); }

BINDLINE_END()
