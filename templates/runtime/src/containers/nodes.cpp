// Makes the nodes of a tree, and keeps their places.
#include "bindline/containers/roots.hpp"

BINDLINE_BEGIN(containers)

namespace {

void unlist_child(Node &child) {
    auto &siblings = child.parent->children;
    for (auto [at, end] = siblings.equal_range(child.position); at != end; ++at) {
        if (at->second != &child) continue;
        siblings.erase(at);
        return;
    }
}

// The container whose allocation a node's value lies in. Null if it lies in the owner itself.
Node *allocator_of(Node &node) {
    if (node.type.traits.allocates) return &node;
    Node *each = node.parent.get();
    while (each && !each->type.traits.allocates && each->form() != Form::box) each = each->parent.get();
    return each && each->type.traits.allocates ? each : nullptr;
}

bool is_child_for(Node &child, Item item, bool read_only) {
    if (&child.type != item.type || child.shows_snapshot || child.position == evicted) return false;
    if (child.form() == Form::object && (!child.wrapper || is_read_only(child.wrapper) != read_only)) return false;
    return attach(child, false) && address_of_node(child) == item.address;
}

} // namespace

Viewer::~Viewer() { node->lazy_viewers.erase(this); }

Node::~Node() {
    if (parent) leave_parent(*this);
    else forget_root(*this);
    if (copy) type.destroy(copy);
}

bool Node::is_anchor() const { return form() != Form::object || !parent || !parent->type.traits.is_c_array; }

void Node::forget_wrapper() {
    set_state(*this, State::removed);
    wrapper = Handle();
    if (parent) leave_parent(*this);
}

void Node::note_kept() {
    is_kept = true;
    note_pointed_to(*this);
}

Object Node::note_exported() {
    std::shared_ptr<OldStorage> storage = arrays.lock();
    if (!storage) storage = std::make_shared<OldStorage>();
    arrays = storage;
    note_pointed_to(*this);
    if (Node *allocator = allocator_of(*this)) allocator->has_arrays = true;
    return capsule_owning(new auto(std::move(storage)));
}

void set_state(Node &node, Node::State state) {
    auto is_watched = [](Node::State each) { return each != Node::State::live && each != Node::State::removed; };
    if (node.wrapper && is_watched(state) != is_watched(node.state)) count_parked(is_watched(state) ? 1 : -1);
    node.state = state;
}

void leave_parent(Node &child) {
    if (Node *allocator = allocator_of(child)) allocator->pointed_to.erase(&child);
    unlist_child(child);
    child.parent->fresh.erase(&child);
    child.parent.reset();
}

void note_pointed_to(Node &node) {
    if (Node *allocator = allocator_of(node)) allocator->pointed_to.insert(&node);
}

void set_position(Node &child, std::size_t position) {
    unlist_child(child);
    child.position = position;
    child.parent->children.emplace(position, &child);
}

Item item_of(const Node &child) {
    const Node &parent = *child.parent;
    void *container = address_of_node(parent);
    if (!container) return {};
    if (parent.form() == Form::map) return parent.type.find(container, child.key);
    const bool is_there = parent.form() == Form::choice ? child.position == parent.type.chosen(container)
                                                        : child.position < parent.type.size(container);
    return is_there ? parent.type.at(container, child.position) : Item();
}

void *address_of_node(const Node &node) {
    // A linked list would have to be walked.
    if (node.parent && node.state == Node::State::live && node.original) return node.original;
    if (node.parent) return item_of(node).address;
    const Origin &origin = node.origin;
    const char *start = origin.owner ? storage_of(origin.owner).start : nullptr;
    if (origin.owner && !start) return nullptr;
    return reinterpret_cast<void *>(origin.offset + (origin.is_inside ? std::uintptr_t(start) : 0));
}

SharedNode child_for(const SharedNode &parent, std::size_t position, Item item, bool read_only, bool for_snapshot) {
    for (const SharedNode &known : children_at(*parent, position)) {
        if (known->parent && is_child_for(*known, item, read_only)) return known;
    }
    const Object key = item.key ? parent->type.convert_key(item.key, Handle()) : Object();
    auto child = std::make_shared<Node>(*item.type);
    child->parent = parent;
    child->position = position;
    parent->children.emplace(position, child.get());
    child->key = key;
    child->shows_snapshot = for_snapshot && child->form() == Form::object && child->is_anchor();
    if (!child->is_anchor()) return child;
    child->original = item.address;
    activate(*child);
    return child;
}

std::vector<SharedNode> children_at(const Node &node, std::size_t position) {
    std::vector<SharedNode> found;
    for (auto [at, end] = node.children.equal_range(position); at != end; ++at)
        found.push_back(at->second->shared_from_this());
    return found;
}

std::vector<SharedNode> children_from(const Node &node, std::size_t first) {
    std::vector<SharedNode> found;
    for (auto at = node.children.lower_bound(first); at != node.children.end(); ++at)
        found.push_back(at->second->shared_from_this());
    return found;
}

Node *node_of(Handle wrapper) {
    const Ties *ties = find_ties(wrapper);
    return ties ? static_cast<Node *>(ties->element.get()) : nullptr;
}

BINDLINE_END()
