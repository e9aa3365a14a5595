// The end of a wrapper: its C++ object goes first, and then what that kept alive.
#pragma once

#include "resources.hpp"

namespace bindline BINDLINE_HIDDEN {

// For an exception that nothing can raise.
BINDLINE_ONCE void print_error(std::exception_ptr error, Handle context) {
    try {
        std::rethrow_exception(error);
    } catch (...) {
        raise_current();
        PyErr_WriteUnraisable(context.ptr());
    }
}

// A child's pointer back to the parent that shares it stays behind in `ties`, or neither could ever be freed.
BINDLINE_ONCE void make_orphan(const void *address, std::weak_ptr<void> object, Ties &ties) {
    Ties own = std::exchange(ties, {});
    for (auto at = own.kept.begin(); at != own.kept.end();) {
        const Ties *parent = find_ties(root_of(at->second));
        if (parent && own.sharers.count(parent->serial)) ties.kept.insert(own.kept.extract(at++));
        else ++at;
    }
    if (own.owner || !own.kept.empty() || !own.exports.empty()) registry().orphans.emplace(address, Orphan{std::move(object), std::move(own)});
}

// Runs the destructors. If C++ still shares the object, `ties` go to an orphan.
BINDLINE_ONCE void destroy_objects(Handle wrapper, Ties *ties) {
    static const Scheduling scheduling;
    if (const auto error = registry().resources.empty() ? nullptr : free_resource(wrapper)) print_error(error, type_of(wrapper));
    take_objects(wrapper, [&](Taken &object) {
        const std::weak_ptr<void> watched = ties ? object.shared : nullptr;
        Frame frame(scheduling, nullptr);
        {
            const Running running(frame, false);
            if (object.destroy) object.destroy(object.address);
            object.shared.reset();
        }
        if (frame.notes && frame.notes->error) print_error(frame.notes->error, type_of(wrapper));
        if (!watched.expired()) make_orphan(object.address, watched, *ties);
    });
}

// Takes from `entries` those that are over. Unless it is `thorough`, it looks at only a few that are not.
template <class Entries, class IsOver> auto take_finished(Entries &entries, const void *&next, bool thorough, IsOver is_over) {
    std::vector<typename Entries::node_type> taken;
    auto at = entries.lower_bound(next);
    for (std::size_t left = entries.size(), patience = thorough ? left : 32; left > 0 && patience > 0; --left) {
        if (at == entries.end()) at = entries.begin();
        if (is_over(at->second)) taken.push_back(entries.extract(at++));
        else ++at, --patience;
    }
    next = at == entries.end() ? nullptr : at->first;
    return taken;
}

// Lets go of what was kept for a `shared_ptr` that C++ has since dropped. Says whether there was any.
BINDLINE_ONCE bool sweep(bool thorough = false) {
    Registry &all = registry();
    if (all.pinned.empty() && all.orphans.empty()) return false;
    const bool unpinned = !take_finished(all.pinned, all.next_pinned, thorough, [](Handle each) { return !is_shared_with_cxx(each); }).empty();
    // While C++ runs, the destructor of an orphan may be running.
    if (this_thread().frame || this_thread().is_guest || !threads().waiting.empty()) return unpinned;
    auto over = take_finished(all.orphans, all.next_orphan, thorough, [](const Orphan &each) { return each.object.expired(); });
    for (auto &node : over) release(std::move(node.mapped().ties));
    return unpinned || !over.empty();
}

BINDLINE_ONCE void deallocate_tied(PyObject *wrapper) {
    Ties ties = take_ties(wrapper);
    destroy_objects(wrapper, &ties);
    free_wrapper(wrapper);
    release(std::move(ties));
}

BINDLINE_ONCE void deallocate_wrapper(PyObject *wrapper) {
    PyObject_GC_UnTrack(wrapper);
    Registry &all = registry();
    Ties *ties = find_ties(wrapper);
    const bool is_plain = ties ? ties->is_plain() && !is_owner(wrapper) : true;
    if (is_plain && all.resources.empty() && all.pinned.empty() && all.orphans.empty()) {
        const Object owner = ties ? take_plain_ties(wrapper, *ties) : Object();
        if (drop_trivially(wrapper)) return free_wrapper(wrapper);
        const PendingError pending;
        destroy_objects(wrapper, nullptr);
        return free_wrapper(wrapper);
    }
    const PendingError pending;
    if (ties) deallocate_tied(wrapper);
    else destroy_objects(wrapper, nullptr), free_wrapper(wrapper);
    if (!all.is_releasing) sweep();
}

// The collector clears garbage in any order, and a destructor may use what its object keeps. So this only takes note.
BINDLINE_ONCE int clear_wrapper(PyObject *wrapper) {
    if (find_ties(wrapper) && !is_shared_with_cxx(wrapper)) registry().doomed.push_back(share(wrapper));
    return 0;
}

// The order in which to destroy: each before what it keeps. In a cycle, those that tidy up go first, and of those the newest.
BINDLINE_ONCE std::vector<std::size_t> keepers_first(const std::vector<Object> &doomed) {
    using Graph = std::vector<std::vector<std::size_t>>;
    // The wrappers, and after them the bundles that they keep.
    std::vector<Handle> nodes(doomed.begin(), doomed.end());
    std::unordered_map<PyObject *, std::size_t> places;
    for (Handle each : nodes) places.emplace(each.ptr(), places.size());
    Graph keeps(nodes.size()), kept_by(nodes.size());
    for (std::size_t from = 0; from < nodes.size(); ++from) {
        auto connect = [&](Handle each) {
            if (PyTuple_Check(each.ptr()) && places.emplace(each.ptr(), nodes.size()).second) nodes.push_back(each), keeps.emplace_back(), kept_by.emplace_back();
            if (auto to = places.find(each.ptr()); to != places.end()) keeps[from].push_back(to->second), kept_by[to->second].push_back(from);
        };
        if (from < doomed.size()) ties_of(doomed[from]).for_each(connect);
        else for (Handle each : share(nodes[from])) connect(each);
    }
    // Kosaraju's algorithm, which finds the cycles in just this order.
    auto search = [](Graph &graph, std::vector<bool> &seen, std::size_t start, std::vector<std::size_t> &finished) {
        if (seen[start]) return;
        seen[start] = true;
        for (std::vector<std::size_t> path{start}; !path.empty();) {
            std::vector<std::size_t> &edges = graph[path.back()];
            while (!edges.empty() && seen[edges.back()]) edges.pop_back();
            if (edges.empty()) finished.push_back(path.back()), path.pop_back();
            else seen[edges.back()] = true, path.push_back(edges.back());
        }
    };
    auto urgency = [](Handle each) { return std::pair(traits_of(each).tidies_up, ties_of(each).serial); };
    std::vector<std::size_t> finished, order;
    std::vector<bool> seen(nodes.size()), placed(nodes.size());
    for (std::size_t start = 0; start < nodes.size(); ++start) search(keeps, seen, start, finished);
    for (auto start = finished.rbegin(); start != finished.rend(); ++start) {
        const auto first = std::ptrdiff_t(order.size());
        search(kept_by, placed, *start, order);
        order.erase(std::remove_if(order.begin() + first, order.end(), [&](std::size_t each) { return each >= doomed.size(); }), order.end());
        std::sort(order.begin() + first, order.end(), [&](std::size_t a, std::size_t b) { return urgency(doomed[a]) > urgency(doomed[b]); });
    }
    return order;
}

BINDLINE_ONCE void destroy_doomed() {
    const std::vector<Object> doomed = std::exchange(registry().doomed, {});
    const std::vector<std::size_t> order = keepers_first(doomed);
    for (std::size_t each : order) destroy_objects(doomed[each], nullptr);
    std::vector<Ties> ties;
    for (const Object &each : doomed) ties.push_back(take_ties(each));
    for (Ties &each : ties) release(std::move(each));
}

BINDLINE_ONCE void on_collection(const std::string &phase, Handle details) {
    if (phase == "stop") destroy_doomed();
    const bool thorough = to_cxx<int>(details["generation"]) == 2;
    while (sweep(thorough)) {}
}

// Gives a class its traits, and what its twins in other modules know it by.
BINDLINE_ONCE void manage(PyTypeObject *cls, int options, const std::string &identity) {
    ClassTraits &traits = registry().classes[cls];
    traits.lasting = options & lasting, traits.copy_dangles = options & borrowing, traits.tidies_up = options & tidying;
    set_identity(cls, identity);
}
}  // namespace bindline
