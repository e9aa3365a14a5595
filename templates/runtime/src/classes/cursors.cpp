// Checks an iterator against its container before each use.
#include "bindline/classes/cursors.hpp"
#include "bindline/core/shared.hpp"
#include "bindline/dispatch/calls.hpp"

BINDLINE_BEGIN(classes)

namespace {

// Its subjects are the cursors.
struct Cursors final : CallWatcher {
    // By the wrappers of their containers.
    std::multimap<const PyObject *, Cursor *> all;

    void finish(const Call &call, Handle) override {
        if (binding_of(call).keeps_iterators) return;
        for (const std::size_t at : call.callee.written) Cursor::review(call.args[at]);
    }
};
Shared<Cursors> cursors("cursors", Sharing::same_library);

// Negative if `to` is not reached before the end.
std::ptrdiff_t steps_between(const Position &from, const Position &to, const Position &end) {
    std::ptrdiff_t steps = 0;
    for (const OwnPosition each = from.copy(); !each->is_at(to) && !to.is_at(*each); each->move_by(1)) {
        if (each->is_at(end)) return -1;
        ++steps;
    }
    return steps;
}

[[noreturn]] void refuse_leaving() { raise_error(PyExc_IndexError, "the iterator would leave its container"); }

} // namespace

Position::~Position() = default;

bool lies_within(const Position &position, const Ends &ends) {
    if (position.can_jump) return ends.begin->distance_to(position) >= 0 && position.distance_to(*ends.end) >= 0;
    return position.is_at(*ends.end) || steps_between(*ends.begin, position, *ends.end) >= 0;
}

Cursor::Cursor(Object owner, const RangeOfClass &own_range, OwnPosition position)
    : watched(std::move(owner)), range(own_range), at(std::move(position)), seen(ends_now()),
      listed(cursors->all.emplace(watched.wrapper.ptr(), this)) {
    note_place(seen);
    reviewed_size = seen.size;
    cursors->add_subject();
}

Cursor::Cursor(const Cursor &other)
    : watched(other.watched), range(other.range), at(other.at->copy()),
      seen{other.seen.begin->copy(), other.seen.end->copy(), other.seen.size}, element(other.element),
      reviewed_size(other.reviewed_size), is_invalid(other.is_invalid),
      listed(cursors->all.emplace(watched.wrapper.ptr(), this)) {
    cursors->add_subject();
}

Cursor::~Cursor() {
    cursors->all.erase(listed);
    cursors->drop_subject();
}

bool Cursor::is_in(Handle wrapper) const { return is_wrapper(wrapper) && address_of(wrapper) == address_of(owner()); }
Ends Cursor::ends_now() const { return range.ends(object_in(range.bound, owner())); }
void Cursor::note_place(const Ends &now) { element = at->is_at(*now.end) ? nullptr : at->element_address(); }

// An array may have moved its elements whenever an end has moved. A node stays where it is until it is removed.
bool Cursor::is_still_in(const Ends &now) {
    const bool has_same_ends = now.begin->is_at(*seen.begin) && now.end->is_at(*seen.end);
    // A deque's ends are equal even after its table of blocks has moved, but then they are some way apart.
    if (at->can_jump) return has_same_ends && now.begin->distance_to(*seen.begin) == 0;
    if (is_at_end()) return at->is_at(*now.end);
    const bool may_be_gone = watched.may_have_changed() || !has_same_ends || now.size != seen.size;
    return !may_be_gone || (!at->is_at(*now.end) && lies_within(*at, now));
}

Ends Cursor::checked_ends() {
    is_invalid = is_invalid || !watched.is_in_place();
    Ends now = is_invalid ? Ends() : ends_now();
    is_invalid = is_invalid || !is_still_in(now);
    if (is_invalid) raise_error(PyExc_ValueError, "this iterator is no longer valid: its container has changed");
    seen = {now.begin->copy(), now.end->copy(), now.size};
    return now;
}

const Position &Cursor::position() {
    checked_ends();
    return *at;
}

const Position &Cursor::position_of_element() {
    checked_ends();
    if (is_at_end()) raise_error(PyExc_IndexError, "this iterator is at the end, where there is no element");
    return *at;
}

void Cursor::move_by(std::ptrdiff_t steps) {
    const Ends now = checked_ends();
    if (steps < 0 && !at->can_go_back) raise_error(PyExc_TypeError, "this iterator cannot go back");
    OwnPosition moved = at->copy();
    if (at->can_jump) {
        if (steps < at->distance_to(*now.begin) || steps > at->distance_to(*now.end)) refuse_leaving();
        moved->move_by(steps);
    } else {
        const std::ptrdiff_t step = steps < 0 ? -1 : 1;
        for (std::ptrdiff_t done = 0; done != steps; done += step) {
            if (moved->is_at(step < 0 ? *now.begin : *now.end)) refuse_leaving();
            moved->move_by(step);
        }
    }
    at = std::move(moved);
    note_place(now);
}

bool Cursor::equals(Cursor &other) {
    const Position &own = position();
    const Position &theirs = other.position();
    return is_in(other.owner()) && (own.is_at(theirs) || theirs.is_at(own));
}

std::ptrdiff_t Cursor::distance_to(Cursor &other) {
    const Ends now = checked_ends();
    const Ends theirs = other.checked_ends();
    const bool converts = now.end->is_at(*theirs.end);
    if (!is_in(other.owner()) || !(converts || theirs.end->is_at(*now.end)))
        raise_error(PyExc_ValueError, "these iterators belong to different ranges");
    if (at->can_jump) return converts ? at->distance_to(*other.at) : -other.at->distance_to(*at);
    const std::ptrdiff_t ahead = steps_between(*at, *other.at, *now.end);
    return ahead >= 0 ? ahead : -steps_between(*other.at, *at, *theirs.end);
}

void Cursor::review(Handle owner) {
    // By range, and then by element.
    std::map<Ends (*)(void *), std::multimap<const void *, Cursor *>> missing;
    std::map<Ends (*)(void *), std::size_t> sizes;
    for (auto [each, end] = cursors->all.equal_range(owner.ptr()); each != end; ++each) {
        Cursor &own = *each->second;
        if (own.is_invalid || own.at->can_jump || own.is_at_end() || !own.watched.is_in_place()) continue;
        const auto [size, is_new] = sizes.try_emplace(own.range.ends);
        if (is_new) size->second = own.ends_now().size;
        const std::size_t before = std::exchange(own.reviewed_size, size->second);
        const bool may_have_shrunk = before == unknown_count || size->second < before;
        if (may_have_shrunk) missing[own.range.ends].emplace(own.element, &own);
    }
    for (auto &in_range : missing) {
        auto &left = in_range.second;
        const Ends now = left.begin()->second->ends_now();
        for (; !left.empty() && !now.begin->is_at(*now.end); now.begin->move_by(1))
            left.erase(now.begin->element_address());
        for (const auto &gone : left) gone.second->is_invalid = true;
    }
}

BINDLINE_END()
