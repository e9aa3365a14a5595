// Adds to an object's ties.
#include "bindline/lifetime/keeper.hpp"
#include "bindline/lifetime/foreign-ties.hpp"
#include "bindline/lifetime/leaves.hpp"
#include "bindline/lifetime/orphans.hpp"

#include <algorithm>

BINDLINE_BEGIN(lifetime)

namespace {

// Many kept objects become one tuple, so that copying ties takes constant time.
const Ties &bundled(Ties &ties) {
    if (ties.kept.size() <= most_copied) return ties;
    const List bundle;
    for (const auto &each : ties.kept) bundle.append(each.second);
    ties.kept.clear();
    ties.keep(Tuple(Handle(bundle)));
    return ties;
}

// Whether Python sees the end of what it stands for.
bool has_known_end(Handle root) {
    const Ties *ties = find_ties(root);
    return owns_its_object(root) || (ties && ties->is_resource);
}

} // namespace

Keeper::Keeper(Handle nurse) {
    if (!nurse) return;
    if (!has_known_end(root_of(nurse))) {
        if (is_wrapper(nurse)) foreign = address_of(nurse);
        return;
    }
    root = root_of(nurse);
    if (root.is(nurse)) return;
    // A view may as well point into any other source that it was made from.
    for (const auto &each : find_ties(nurse)->kept) {
        const Handle other = root_of(each.second);
        if (owns_its_object(other)) others.push_back(other);
    }
}

void Keeper::keep(Handle value, bool surely) const {
    // The caller may empty its list while C++ still points to the elements.
    for_each_leaf(value, [&](Handle patient, bool) { keep_leaf(patient, surely); });
}

void Keeper::stream(Handle value) const {
    for_each_leaf(value, [&](Handle patient, bool) {
        const Extent memory = is_wrapper(patient) ? Extent() : extent_of_memory(patient);
        const bool is_pointed_to = root && memory.start && points_into(storage_of(root), memory);
        if (!memory.start || !others.empty()) keep_leaf(patient, false);
        else ties().keep_streamed(patient, memory.size);
        // What the object's own fields point into stays for as long as they do.
        if (const Object view = is_pointed_to ? export_of(patient) : Object()) add_export(view);
    });
}

void Keeper::keep_leaf(Handle patient, bool surely) const {
    if (PyLong_CheckExact(patient.ptr()) || PyFloat_CheckExact(patient.ptr())) return;
    const Ties *own = find_ties(patient);
    pass_on_foreign_ties(patient);
    if (HeldElement *element = element_around(patient)) element->note_kept();
    const bool is_plain_view = own && own->owner && !own->element && !own->borrows && own->kept.empty();
    add(is_plain_view ? Handle(own->owner) : patient);
    const Object view = export_of(patient);
    if (!view) return;
    if (root && points_into(storage_of(root), extent_of_export(view))) add_export(view);
    else if (surely) ties().kept.emplace(KeptKey{patient.ptr(), true}, view);
}

void Keeper::inherit(Handle value, bool deep) const {
    for_each_leaf(value, [&](Handle source, bool) {
        if (!is_wrapper(source)) return;
        pass_on_foreign_ties(source);
        const Ties *own = find_ties(source);
        const bool has_owner = own && own->owner;
        if (has_owner && !deep) keep(own->owner);
        copy_ties(source);
        if (has_owner && deep) copy_ties(root_of(source));
    });
}

void Keeper::share_in(Handle value) const {
    for_each_leaf(value, [&](Handle each, bool) {
        if (root && is_wrapper(each)) ties_of(each).sharers.insert(ties().serial);
    });
}

void Keeper::review_exports() const {
    Ties *own = root ? find_ties(root) : nullptr;
    if (!own) return;
    auto is_unused = [this](const Object &view) { return !points_into(storage_of(root), extent_of_export(view)); };
    own->exports.erase(std::remove_if(own->exports.begin(), own->exports.end(), is_unused), own->exports.end());
}

Ties &Keeper::ties() const {
    if (root) return ties_of(root);
    return foreign ? foreign_ties(foreign) : lasting_ties();
}

void Keeper::add(Handle patient) const {
    // What is given is taken to be older than its keeper, and so gets its serial number first.
    if (root && !find_ties(root) && owns_its_object(patient)) ties_of(patient);
    if (!patient.is(root)) ties().keep(patient);
    for (const Handle other : others) {
        if (!patient.is(other)) ties_of(other).keep(patient);
    }
}

void Keeper::add_export(const Object &view) const {
    std::vector<Object> &exports = ties().exports;
    const Extent wanted = extent_of_export(view);
    for (const Object &each : exports) {
        const Extent known = extent_of_export(each);
        if (known.start == wanted.start && known.size == wanted.size) return;
    }
    exports.push_back(view);
}

void Keeper::copy_ties(Handle source) const {
    if (source.is(root) || !is_wrapper(source)) return;
    if (Ties *own = find_ties(source)) copy_from(bundled(*own));
    for (const Ties *each : orphaned_ties(address_of(source))) copy_from(*each);
}

void Keeper::copy_from(const Ties &from) const {
    for (const auto &[key, object] : from.kept) {
        if (key.is_export) ties().kept.emplace(key, object);
        else add(object);
    }
    for (const Object &view : from.exports) add_export(view);
}

BINDLINE_END()
