// Prepares the held elements for each kind of change.
#include "bindline/containers/changes.hpp"
#include "bindline/containers/roots.hpp"
#include "bindline/containers/views.hpp"
#include "bindline/core/threads.hpp"
#include "bindline/lifetime/keeper.hpp"
#include "bindline/lifetime/leaves.hpp"
#include "bindline/values/arguments.hpp"

#include <algorithm>

BINDLINE_BEGIN(containers)

namespace {

Py_ssize_t index_in(Handle index) {
    const Py_ssize_t number = PyNumber_AsSsize_t(index.ptr(), PyExc_IndexError);
    if (number == -1 && PyErr_Occurred()) throw_python_error();
    return number;
}

// As `list.insert` reads it.
std::size_t clamped_position(Handle index, std::size_t size) {
    if (index.is_none()) return size;
    const Py_ssize_t given = index_in(index);
    return std::size_t(std::clamp<Py_ssize_t>(given < 0 ? given + Py_ssize_t(size) : given, 0, Py_ssize_t(size)));
}

void park_children(Node &node) {
    for (const SharedNode &child : children_from(node, 0)) {
        if (child->is_anchor()) park(*child);
    }
}

bool has_far_views(const Node &child) {
    const Ties *ties = child.wrapper ? find_ties(child.wrapper) : nullptr;
    return ties && ties->has_far_views && !ties->dependents.empty();
}

// An element may have several wrappers, so it is moved out only when the others have their copies.
void remove_dying(const std::vector<SharedNode> &victims) {
    for (const SharedNode &each : victims) {
        if (!has_far_views(*each) && each->parent && each->parent->form() != Form::box) park(*each);
    }
    for (const SharedNode &each : victims) remove_node(*each, true);
}

// Before all of a container's elements are destroyed.
void leave_all_elements(Node &node) {
    fill_views(node);
    for (const SharedNode &child : children_from(node, 0)) {
        if (node.form() == Form::box) attach(*child, false);
        // What points to an element gets the old ones, which must then be whole.
        if (!node.pointed_to.empty()) park(*child);
    }
    displace_if_pointed_to(node, false);
    remove_dying(children_from(node, 0));
}

class ViewChange final : public Change {
public:
    ViewChange(const Viewer &own, Kind own_kind, Handle given_key, Handle given_value)
        : Change(own_kind, given_key, given_value), viewer(own), node(*own.node) {}

    std::size_t prepare(Item replaced) override {
        fill_views(node, &viewer);
        settle_strangers(node);
        if (!attach(node, true) || address_of_node(node) != container)
            raise_error(PyExc_RuntimeError, "the container moved while it was being changed");
        if (kind == Kind::assign) prepare_assignment();
        else if (node.form() == Form::sequence) return prepare_in_sequence();
        else if (replaced.address) prepare_entry(replaced);
        return 0;
    }

    void run() {
        container = address_of_node(node);
        node.type.change(container, *this);
        if (source) place_source();
    }

private:
    std::size_t size() const { return node.type.size(container); }

    // Null unless the value is an element of this container. That of a tuple or a choice is made of what it holds.
    SharedNode child_that_is(Handle given) const {
        if (PyTuple_CheckExact(given.ptr())) return child_made_of(Tuple(given));
        Node *own = node_for_value(given);
        auto is_transparent = [](const Node &each) {
            return each.form() == Form::tuple || each.form() == Form::choice;
        };
        while (own && own->parent && is_transparent(*own->parent)) own = own->parent.get();
        return own && own->parent.get() == &node ? own->shared_from_this() : nullptr;
    }

    SharedNode child_made_of(const Tuple &parts) const {
        SharedNode found;
        for (const Handle each : parts) {
            const SharedNode own = child_that_is(each);
            if (found && own != found && node_for_value(each)) return {};
            if (own && own->form() != Form::object) found = own;
        }
        return found;
    }

    void remove(const std::vector<SharedNode> &victims) {
        auto is_pointed_to = [this](const SharedNode &each) {
            return node.pointed_to.count(each.get()) > 0 && (kind == Kind::erase || !each->arrays.expired());
        };
        if (std::any_of(victims.begin(), victims.end(), is_pointed_to)) {
            park_children(node);
            displace_if_pointed_to(node, false);
        }
        remove_dying(victims);
    }

    void prepare_entry(Item replaced) {
        std::vector<SharedNode> victims;
        for (const SharedNode &each : children_at(node, node.type.key_fingerprint(replaced.key))) {
            if (item_of(*each).address != replaced.address) continue;
            if (each == child_that_is(value)) park(*each);
            else victims.push_back(each);
        }
        remove(victims);
    }

    // The elements that are among the new ones move with their values, as in `sort`.
    void prepare_assignment() {
        resolve_children(node);
        for (const SharedNode &child : children_from(node, 0)) {
            if (has_far_views(*child)) note_pointed_to(*child);
            park(*child);
        }
        displace_if_pointed_to(node, false);
        std::set<Node *> staying;
        const bool may_stay = node.form() == Form::sequence && !node.children.empty();
        const Tuple values = may_stay ? Tuple(value) : Tuple();
        for (std::size_t at = 0; at < values.size(); ++at) {
            const SharedNode child = child_that_is(values[at]);
            if (child && child->position != evicted && staying.insert(child.get()).second) set_position(*child, at);
        }
        for (const SharedNode &child : children_from(node, 0)) {
            if (staying.count(child.get()) == 0) remove_node(*child, false);
        }
    }

    std::size_t prepare_in_sequence() {
        const std::size_t at = kind == Kind::insert ? clamped_position(key, size()) : checked_position(key, size());
        if (kind == Kind::put) prepare_put(at);
        else if (kind == Kind::insert) prepare_insertion(at);
        else prepare_erasure(at);
        return at;
    }

    void shift_children(std::size_t first, int distance) {
        for (const SharedNode &child : children_from(node, first)) {
            if (child->position != evicted) set_position(*child, child->position + std::size_t(distance));
        }
    }

    void prepare_insertion(std::size_t at) {
        const bool is_full = node.type.is_full(container);
        if (at == size() && !is_full) return;
        if (at < size()) resolve_children(node);
        park_children(node);
        displace_if_pointed_to(node, !is_full);
        if (at < size()) shift_children(at, 1);
        node.copied.reset();
    }

    void prepare_erasure(std::size_t at) {
        resolve_children(node);
        remove(children_at(node, at));
        if (at + 1 < size() || node.has_arrays) park_children(node);
        displace_if_pointed_to(node, true);
        shift_children(at + 1, -1);
        node.copied.reset();
    }

    // In `a[i], a[j] = a[j], a[i]` each of the two elements is overwritten, and each is stored again.
    void prepare_put(std::size_t at) {
        const SharedNode given = child_that_is(value);
        const SharedNode copied = std::exchange(node.copied, {}).lock();
        if (given && given->position == evicted) {
            source = given;
            // It is in no doubt, and at no position until the value is stored.
            set_state(*given, Node::State::parked);
        }
        resolve_children(node);
        std::vector<SharedNode> victims;
        for (const SharedNode &each : children_at(node, at)) {
            if (given || each == copied) park(*each);
            if (each == given) continue;
            if (each == copied && holds_value_of(node.copied_to, at)) set_position(*each, node.copied_to);
            else if (given && each->arrays.expired()) evict(*each);
            else victims.push_back(each);
        }
        remove(victims);
        node.copied = given;
        node.copied_to = at;
    }

    bool holds_value_of(std::size_t one, std::size_t other) const {
        if (one >= size() || one == other) return false;
        const Item first = node.type.at(container, one);
        return first.type->fingerprint(first.address) ==
            first.type->fingerprint(node.type.at(container, other).address);
    }

    void evict(Node &child) {
        node.fresh.erase(&child);
        set_position(child, evicted);
        set_state(child, Node::State::doubtful);
        node.has_doubts = true;
    }

    void place_source() {
        set_position(*source, node.copied_to);
        activate(*source);
        node.copied.reset();
    }

    const Viewer &viewer;
    Node &node;
    void *container = nullptr;
    // An element that was overwritten by the last change, and is stored again by this one.
    SharedNode source;
};

// The container's owner keeps what the new elements point to.
void keep_given(const Node &node, Handle owner, Handle given) {
    const Keeper keeper(owner);
    keeper.inherit(given, !node.type.traits.points);
    if (node.type.traits.shares) keeper.share_in(given);
    if (!node.type.traits.points) return;
    keeper.keep(given);
    for (const StandIn &each : this_thread().frame->noted().stand_ins) keeper.keep(each.made);
}

} // namespace

std::size_t checked_position(Handle index, std::size_t size) {
    return checked_index<std::size_t>(index_in(index), size);
}

Node *node_for_value(Handle value) {
    if (is_wrapper(value)) return node_of(value);
    const Object viewer = may_be_view(value) ? attribute_or(value, "_viewer", Handle()) : Object();
    return viewer && PyCapsule_CheckExact(viewer.ptr()) ? in_capsule<Viewer>(viewer).node.get() : nullptr;
}

void change_container(const Viewer &viewer, Change::Kind kind, Handle key, Handle value) {
    Node &node = *viewer.node;
    const Object owner = share(node.root().origin.owner);
    ViewChange(viewer, kind, key, value).run();
    if (kind == Change::Kind::erase || !node.type.traits.may_keep) return;
    keep_given(node, owner, value);
    if (node.form() != Form::sequence) keep_given(node, owner, key);
}

void before_assignment(const void *container) {
    const Gil gil;
    keep_other_threads_out();
    const Call &call = *this_thread().frame->call;
    const Node *given = node_for_value(call.args[call.count - 1]);
    for (const SharedNode &root : roots_at(container, call.count > 1 ? call.args[0] : nullptr)) {
        if (root.get() != given) {
            leave_all_elements(*root);
            remove_node(*root, false);
            continue;
        }
        // `x.items += more` assigns the field's own value to it.
        park_children(*root);
        displace_if_pointed_to(*root, false);
    }
}

BINDLINE_END()
