// Moves the wrappers of elements off a container's memory, and back again.
#include "bindline/containers/roots.hpp"
#include "bindline/lifetime/keeper.hpp"
#include "bindline/lifetime/resources.hpp"

#include <algorithm>

BINDLINE_BEGIN(containers)

namespace {

using State = Node::State;

std::vector<Object> dependents_of(Handle wrapper) {
    std::vector<Object> all;
    for (PyObject *each : ties_of(wrapper).dependents) {
        if (Py_REFCNT(each) > 0 && !owns_its_object(each)) all.push_back(share(each));
    }
    return all;
}

// The views on its members go along.
void move_wrapper(Handle wrapper, void *object) {
    const Extent old = storage_of(wrapper);
    for (const Object &each : dependents_of(wrapper)) {
        const char *address = static_cast<const char *>(address_of(each));
        if (!old.contains(address)) continue;
        char *moved = static_cast<char *>(object) + (address - old.start);
        if (is_pointer(each)) pointer_in(each).address = moved;
        else if (node_of(each) && node_of(each)->is_anchor()) move_wrapper(each, moved);
        else repoint(each, moved);
    }
    repoint(wrapper, object);
}

bool is_boxed(const Node &node) { return node.parent && node.parent->form() == Form::box; }

// A class whose copies would share a pointer has no `reassign`.
bool can_copy(const Node &node) {
    return !is_boxed(node) && node.type.object()->copy && traits_of(node.wrapper).reassign;
}

void move_to_copy(Node &node, bool may_move) {
    if (!storage_of(node.wrapper).start || !can_copy(node)) return;
    const ObjectType &type = *node.type.object();
    void *object = const_cast<char *>(storage_of(node.wrapper).start);
    // A move takes along what the object has allocated, which other views may point to.
    node.copy = may_move && type.move ? type.move(object) : type.copy(object);
    move_wrapper(node.wrapper, node.copy);
}

// What was read from a snapshot may point into its copy.
void drop_copy(Node &node, bool was_snapshot) {
    std::shared_ptr<void> copy(std::exchange(node.copy, nullptr),
                               [&type = node.type](void *own) { type.destroy(own); });
    const Ties &ties = ties_of(node.wrapper);
    if (const auto arrays = node.arrays.lock()) arrays->push_back(copy);
    if (was_snapshot && ties.has_far_views && !ties.dependents.empty()) node.old_storage.push_back(copy);
}

void park_as(Node &child, bool is_dying) {
    if (child.state != State::live) return;
    // Taking snapshots runs Python code.
    const SharedNode kept = child.shared_from_this();
    if (child.form() != Form::object) settle(child);
    else if (child.wrapper) settle_anchor(child.wrapper);
    if (child.state != State::live) return;
    if (child.wrapper) move_to_copy(child, is_dying);
    set_state(child, State::parked);
}

bool holds_same_object(const Node &child, Item item) {
    if (!child.wrapper || child.copy) return true;
    // A wrapper that could not be parked is right only if its object has not moved.
    return !is_boxed(child) || item.address == child.original;
}

// Whether an element whose value has changed is still the one that Python holds.
bool is_changed_in_place(const Node &child, Item item) {
    if (child.is_kept || child.was_argument || child.parent->is_opaque || child.parent->form() == Form::map)
        return true;
    if (child.copy) return may_be_same_object(child.copy, item.address, bound_of(child.wrapper));
    const Head head = item.type->head(item.address);
    return !child.head.address || head.address == child.head.address || head.value == child.head.value;
}

// An argument whose old value is nowhere was changed by its call.
Whereabouts whereabouts_of(Node &child, MoveFinder &finder) {
    const Whereabouts found = finder.find(child.position, child.fingerprint, *child.before);
    if (found.kind == Whereabouts::Kind::unchanged || !child.after_call) return found;
    child.fingerprint = *child.after_call;
    return finder.find(child.position, child.fingerprint, *child.before);
}

// Gives the state that a doubtful child has, whose parent is live or parked, and moves it to where it now is.
State look_for(Node &child, MoveFinder &finder) {
    const Node &parent = *child.parent;
    if (child.before) {
        const Whereabouts found = whereabouts_of(child, finder);
        if (found.kind == Whereabouts::Kind::removed) return State::removed;
        // C++ was given this very element, so that is what it has changed.
        const bool was_written =
            (child.was_argument || parent.is_opaque) && child.before->size == parent.type.size(address_of_node(parent));
        if (found.kind == Whereabouts::Kind::unclear && !was_written) return State::lost;
        if (found.kind == Whereabouts::Kind::unchanged) set_position(child, found.position);
    }
    const Item item = item_of(child);
    if (!item.address || !holds_same_object(child, item)) return State::removed;
    const bool is_same = item.type->fingerprint(item.address) == child.fingerprint || is_changed_in_place(child, item);
    return is_same ? State::parked : State::lost;
}

void resolve(Node &child, MoveFinder &finder) {
    const State found = look_for(child, finder);
    child.before.reset();
    child.after_call.reset();
    if (found == State::parked) {
        set_state(child, found);
        activate(child);
    } else {
        remove_node(child, false, found);
    }
}

// Makes the node live or parked, or else puts it into no container. Says which.
bool locate_node(Node &node) {
    if (node.state == State::live || node.state == State::parked || !node.parent) return node.is_in_container();
    const SharedNode parent = node.parent;
    void *container = locate_node(*parent) ? address_of_node(*parent) : nullptr;
    if (!node.parent) return false;
    if (container) {
        MoveFinder finder(parent->type, container);
        resolve(node, finder);
    } else {
        remove_node(node, false, parent->state == State::lost ? State::lost : State::removed);
    }
    return node.is_in_container();
}

bool is_evicted(const Node &node) { return node.parent && (node.position == evicted || is_evicted(*node.parent)); }

// The elements that the tree's owner lies in.
bool attach_owner(Node &node, bool for_writing) {
    const Handle anchor = node.root().origin.anchor;
    Node *around = anchor ? node_of(anchor) : nullptr;
    return !around || attach(*around, for_writing) || around->state != State::lost || !for_writing;
}

void make_live(Node &node, bool was_snapshot = false) {
    if (node.state == State::live) return;
    make_live(*node.parent);
    // What was read from the copy is left behind.
    if (node.wrapper) settle_anchor(node.wrapper);
    void *address = item_of(node).address;
    node.original = address;
    node.was_argument = false;
    if (node.wrapper && !is_boxed(node)) move_wrapper(node.wrapper, address);
    if (node.copy) drop_copy(node, was_snapshot);
    set_state(node, State::live);
    if (node.is_kept) note_pointed_to(node);
    activate(node);
}

bool differs_from_snapshot(const Node &node) {
    const Item item = item_of(node);
    return node.copy && item.type->fingerprint(item.address) != item.type->fingerprint(node.copy);
}

void give_copy_to_wrapper(Node &node) {
    const Handle wrapper = node.wrapper;
    const Object made = wrap_new(bound_of(wrapper), std::exchange(node.copy, nullptr));
    empty_wrapper(wrapper);
    move_object(made, wrapper);
}

bool is_pointed_to_by_cxx(const Node &node) {
    return node.is_kept || (node.wrapper && ties_of(node.wrapper).has_far_views);
}

void expire_with_members(Handle wrapper) {
    for (const Object &each : dependents_of(wrapper)) expire(each);
    expire(wrapper);
}

// The wrapper keeps what the container's owner has kept for the element. The trees in an element of a C array go on
// naming that owner as their anchor.
void leave_owner_behind(Handle wrapper, bool needs_owner) {
    Ties &ties = ties_of(wrapper);
    const Object root = share(root_of(wrapper));
    forget_dependent(wrapper, ties);
    const Object owner = std::exchange(ties.owner, {});
    ties.root = Handle();
    if (root.is(wrapper)) return;
    if (needs_owner || traits_of(wrapper).copy_dangles) ties.keep(owner);
    else Keeper(wrapper, std::in_place).inherit(root, true);
}

} // namespace

void park(Node &child) { park_as(child, false); }

void fill_views(Node &node, const Viewer *except) {
    for (;;) {
        auto is_other = [except](const Viewer *each) { return each != except; };
        const auto found = std::find_if(node.lazy_viewers.begin(), node.lazy_viewers.end(), is_other);
        if (found == node.lazy_viewers.end()) return;
        Viewer &viewer = **found;
        const Handle view = std::exchange(viewer.lazy_view, Handle());
        node.lazy_viewers.erase(found);
        if (Py_REFCNT(view.ptr()) == 0 || !address_of_node(node)) continue;
        const PendingError pending;
        // The container is read first: once Python code runs, another thread may call C++ and change it.
        const auto fill = [&viewer, held = share(view)] {
            const Object contents = snapshot_for(viewer);
            return held.attr("_keep_snapshot")(contents);
        };
        if (!take(for_python(fill))) PyErr_WriteUnraisable(nullptr);
    }
}

void displace_if_pointed_to(Node &node, bool only_exports) {
    auto is_reason = [only_exports](const Node *each) {
        return !each->arrays.expired() || (!only_exports && is_pointed_to_by_cxx(*each));
    };
    if (!std::exchange(node.has_arrays, false) && only_exports) return;
    void *container = address_of_node(node);
    if (!container || std::none_of(node.pointed_to.begin(), node.pointed_to.end(), is_reason)) return;
    const std::shared_ptr<void> old = node.type.displace(container);
    for (Node *each : std::exchange(node.pointed_to, {})) {
        if (const auto arrays = std::exchange(each->arrays, {}).lock()) arrays->push_back(old);
        if (is_pointed_to_by_cxx(*each)) each->old_storage.push_back(old);
    }
}

void settle(Node &node) {
    fill_views(node);
    void *container = address_of_node(node);
    const bool may_move =
        container && node.form() == Form::sequence && node.type.traits.has_nodes && !node.type.traits.is_c_array;
    const auto before =
        may_move && !node.fresh.empty() ? std::make_shared<Before>(note_sequence(node.type, container)) : nullptr;
    while (!node.fresh.empty()) {
        const SharedNode child = (*node.fresh.begin())->shared_from_this();
        void *address = address_of_node(*child);
        if (address) {
            child->fingerprint = child->type.fingerprint(address);
            child->head = child->type.head(address);
            park(*child);
        }
        // The children of one that was parked already have not been in doubt yet.
        if (address && child->form() != Form::object) settle(*child);
        node.fresh.erase(child.get());
        if (!child->is_in_container()) continue;
        child->before = before;
        set_state(*child, State::doubtful);
        node.has_doubts = true;
    }
    displace_if_pointed_to(node, true);
}

bool attach(Node &node, bool for_writing) {
    const SharedNode kept = node.shared_from_this();
    if (!node.is_in_container() || !attach_owner(node, for_writing)) return false;
    if (node.state == State::live && for_writing) node.shows_snapshot = false;
    if (node.state == State::live) return true;
    if (!for_writing && is_evicted(node)) return false;
    if (!locate_node(node)) return false;
    const bool is_stale = node.shows_snapshot && differs_from_snapshot(node);
    if (is_stale && !for_writing) return false;
    if (for_writing) node.shows_snapshot = false;
    make_live(node, is_stale);
    return true;
}

void resolve_children(Node &node) {
    if (!std::exchange(node.has_doubts, false)) return;
    MoveFinder finder(node.type, address_of_node(node));
    for (const SharedNode &child : children_from(node, 0)) {
        if (child->state == State::doubtful) resolve(*child, finder);
    }
}

void remove_node(Node &node, bool is_dying, State state) {
    const SharedNode kept = node.shared_from_this();
    const Object wrapper = share(node.wrapper);
    // Nothing tells where an accessor's container is now. What a pointer in it led to is like any returned pointer.
    if (state == State::lost && wrapper && is_boxed(node) && node.root().origin.is_fleeting) return stop_tracking(node);
    const bool is_released = wrapper && is_dying && is_boxed(node) && node.state == State::live;
    if (is_released) node.parent->type.release(address_of_node(*node.parent));
    if (node.parent && !is_released) park_as(node, is_dying);
    for (const SharedNode &child : children_from(node, 0)) remove_node(*child, false, state);
    // A wrapper with no copy has nothing left to show.
    if (wrapper && !node.copy) state = State::removed;
    set_state(node, state);
    // The owner may go with the ties, and so must not outlast the tree.
    const bool is_in_c_array = !node.is_anchor();
    if (node.parent) leave_parent(node);
    else forget_root(node);
    node.origin = {};
    if (!wrapper) return;
    if (node.copy) give_copy_to_wrapper(node);
    if (owns_its_object(wrapper)) leave_owner_behind(wrapper, is_in_c_array);
    else expire_with_members(wrapper);
    if (state == State::removed) stop_tracking(node);
}

void stop_tracking(Node &node) {
    Ties &ties = ties_of(node.wrapper);
    for (std::shared_ptr<void> &each : node.old_storage) ties.keep(capsule_owning(new auto(std::move(each))));
    node.forget_wrapper();
    ties.element.reset();
}

BINDLINE_END()
