// Finds, a few after each call, the `shared_ptr`s that C++ has dropped.
#include "bindline/lifetime/orphans.hpp"
#include "bindline/core/shared.hpp"
#include "bindline/dispatch/calls.hpp"

BINDLINE_BEGIN(lifetime)

namespace {

// How many that are still needed one sweep looks at.
constexpr std::size_t usual_patience = 32;

// A pinned wrapper, or else an orphan.
struct Awaited {
    Object pinned;
    std::weak_ptr<void> object;
    std::unique_ptr<Ties> ties;

    bool is_over() const { return pinned ? !is_shared_with_cxx(pinned) : object.expired(); }
};

// Entries that are looked at in turn.
struct Round {
    std::multimap<const void *, Awaited> entries;
    const void *next = nullptr;

    std::vector<Awaited> take_finished(bool thorough) {
        std::vector<Awaited> taken;
        std::size_t patience = thorough ? entries.size() : usual_patience;
        auto at = entries.lower_bound(next);
        for (std::size_t left = entries.size(); left > 0 && patience > 0; --left) {
            if (at == entries.end()) at = entries.begin();
            if (at->second.is_over()) {
                taken.push_back(std::move(at->second));
                at = entries.erase(at);
            } else {
                ++at;
                --patience;
            }
        }
        next = at == entries.end() ? nullptr : at->first;
        return taken;
    }
};

struct Sweeper final : CallWatcher {
    Round pinned;
    Round orphans;

    void tidy_up() override { sweep(); }
    void recount() { set_subjects(pinned.entries.size() + orphans.entries.size()); }
};
Shared<Sweeper> sweeper("orphans", Sharing::same_library);

// The destructor of an orphan may be running meanwhile.
bool is_cxx_running() { return this_thread().frame || this_thread().is_guest || latest_waiting_frame(); }

} // namespace

void make_orphan(const void *address, std::weak_ptr<void> object, Ties &ties) {
    auto own = std::make_unique<Ties>(std::exchange(ties, {}));
    // A child's pointer back to the parent that shares it stays behind, or neither could ever be freed.
    for (auto at = own->kept.begin(); at != own->kept.end();) {
        const Ties *parent = find_ties(root_of(at->second));
        if (parent && own->sharers.count(parent->serial) > 0) ties.kept.insert(own->kept.extract(at++));
        else ++at;
    }
    if (!own->owner && own->keeps_only_its_owner()) return;
    sweeper->orphans.entries.emplace(address, Awaited{{}, std::move(object), std::move(own)});
    sweeper->recount();
}

std::vector<const Ties *> orphaned_ties(const void *address) {
    std::vector<const Ties *> found;
    for (auto [at, end] = sweeper->orphans.entries.equal_range(address); at != end; ++at)
        found.push_back(at->second.ties.get());
    return found;
}

void pin(Handle wrapper) {
    if (sweeper->pinned.entries.count(wrapper.ptr()) > 0) return;
    sweeper->pinned.entries.emplace(static_cast<const void *>(wrapper.ptr()), Awaited{share(wrapper), {}, {}});
    sweeper->recount();
}

bool sweep(bool thorough) {
    if (sweeper->subjects() == 0) return false;
    bool has_freed = !sweeper->pinned.take_finished(thorough).empty();
    if (!is_cxx_running()) {
        for (Awaited &orphan : sweeper->orphans.take_finished(thorough)) {
            release(std::move(orphan.ties));
            has_freed = true;
        }
    }
    sweeper->recount();
    return has_freed;
}

BINDLINE_END()
