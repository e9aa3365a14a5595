// Chooses the owner of a result.
#include "bindline/lifetime/adoption.hpp"
#include "bindline/lifetime/destruction.hpp"
#include "bindline/lifetime/foreign-ties.hpp"
#include "bindline/lifetime/keeper.hpp"
#include "bindline/lifetime/leaves.hpp"

BINDLINE_BEGIN(lifetime)

namespace {

// Whether `result` can hold on to the owner of `source` in place of `source` itself.
bool can_skip(Handle result, bool borrows, Handle source, const Ties &own) {
    if (!own.owner || own.element || own.kept.size() > most_copied || !own.exports.empty()) return false;
    if (!own.borrows) return true;
    // An iterator that is made from another points into the same container, unless it points to that iterator.
    const bool is_same_kind = borrows && type_of(result).is(type_of(source));
    return is_same_kind && !points_into(storage_of(result), storage_of(source));
}

// Skipping what lies between keeps a long walk from making a long chain. `ties` take over what the skipped ones keep.
Handle owner_for(Handle result, Handle source, bool borrows, Ties &ties) {
    for (const Ties *own = find_ties(source); own && can_skip(result, borrows, source, *own); own = find_ties(source)) {
        ties.kept.insert(own->kept.begin(), own->kept.end());
        source = own->owner;
    }
    return source;
}

void hold_export(Handle result, Handle owner, bool borrows, Ties &ties) {
    const Object view = export_of(owner);
    if (!view) return;
    const Extent buffer = extent_of_export(view);
    if (borrows ? points_into(storage_of(result), buffer) : buffer.contains(address_of(result)))
        ties.exports.push_back(view);
}

// A wrapper that Python had before stays writable, and becomes so once C++ hands it out as such.
void apply_constness(Handle result, bool is_new, bool read_only) {
    if (read_only && is_new) set_read_only(ties_of(result), true);
    if (Ties *known = find_ties(result); known && !read_only) set_read_only(*known, false);
}

bool needs_owner(Handle result, bool is_new, Access access) {
    if (owns_its_object(result)) return is_new && access == Access::borrowed;
    const Ties *known = find_ties(result);
    const bool is_settled = known && (known->owner || known->lent || known->is_resource);
    return !is_settled;
}

// The source whose own bytes hold the object of a view, or null.
Handle source_around(Handle view, const std::vector<Handle> &sources) {
    for (const Handle source : sources) {
        if (is_wrapper(source) && !is_pointer(source) && storage_of(source).contains(address_of(view))) return source;
    }
    return {};
}

// The library may have freed the object of a view and made another at its address, which points to this call's memory.
void keep_for_successor(Handle view, const std::vector<Handle> &sources) {
    if (owns_its_object(view) || ties_of(view).lent) return;
    for (const Handle source : sources) {
        for_each_leaf(source, [&](Handle each, bool) {
            const bool is_pointed_to = owns_its_object(each) && points_into(storage_of(view), storage_of(each));
            const Extent memory = is_wrapper(each) ? Extent() : extent_of_memory(each);
            if (memory.start || (is_pointed_to && !root_of(view).is(each)))
                ties_of(view).keep_streamed(each, memory.size);
        });
    }
}

void adopt_wrapper(Handle result, bool is_new, Access access, const std::vector<Handle> &sources) {
    const bool inherits_const = access == Access::inherited && is_read_only(sources.front());
    apply_constness(result, is_new, access == Access::read_only || inherits_const);
    if (!needs_owner(result, is_new, access)) return keep_for_successor(result, sources);
    const bool borrows = owns_its_object(result);
    if (const Handle whole = borrows ? Handle() : source_around(result, sources)) {
        tie_to(result, whole, false);
        return;
    }
    for (const Handle source : sources)
        for_each_leaf(source, [&](Handle each, bool) { tie_to(result, each, borrows); });
}

void set_owner(Handle wrapper, Handle owner, bool borrows) {
    Ties &ties = ties_of(wrapper);
    if (ties.owner) {
        forget_dependent(wrapper, ties);
        ties.keep(ties.owner);
    }
    ties.owner = share(owner);
    ties.root = anchor_of(owner);
    ties.borrows = borrows;
    if (Ties *root = find_ties(root_of(owner)); root && (root->lent || root->is_resource))
        root->dependents.insert(wrapper.ptr());
    if (!element_around(owner)) return;
    Ties &anchor = ties_of(ties.root);
    anchor.dependents.insert(wrapper.ptr());
    if (borrows || !storage_of(ties.root).contains(address_of(wrapper))) anchor.has_far_views = true;
}

} // namespace

void tie_to(Handle result, Handle source, bool borrows) {
    if (root_of(source).is(result)) return;
    if (!is_plain_pointer(result)) pass_on_foreign_ties(source);
    Ties &ties = ties_of(result);
    const Handle owner = owner_for(result, source, borrows, ties);
    hold_export(result, owner, borrows, ties);
    // An object makes a better owner than a string or a buffer: it can keep what the result is given.
    const bool is_better = !ties.owner || (is_wrapper(owner) && !is_wrapper(ties.owner));
    if (!is_better) {
        if (!owner.is(ties.owner)) ties.keep(owner);
        return;
    }
    set_owner(result, owner, borrows);
}

void tie_element(Handle element, Handle owner) {
    if (!ties_of(element).owner.is(owner) && !root_of(owner).is(element)) set_owner(element, owner, false);
}

void adopt(Handle returned, Access access, const std::vector<Handle> &sources) {
    for_each_leaf(returned, [&](Handle result, bool is_new) {
        if (is_wrapper(result)) adopt_wrapper(result, is_new, access, sources);
    });
}

bool adopt_plain_view(Handle result, Access access, Handle source) {
    const bool is_new_view = Py_REFCNT(result.ptr()) == 1 && has_own_slots(result) && !is_owner(result);
    if (!is_new_view || access == Access::borrowed) return false;
    const bool is_plain_owner = has_own_slots(source) && is_owner(source) && !is_plain_pointer(source);
    if (!is_plain_owner || find_ties(result) || find_ties(source)) return false;
    Ties &ties = new_ties(result);
    ties.owner = share(source);
    ties.root = source;
    set_read_only(ties, access == Access::read_only);
    return true;
}

BINDLINE_END()
