// Finds the trees that a call can reach, and settles them. Attaches the elements that a call is given.
#include "bindline/containers/roots.hpp"
#include "bindline/core/shared.hpp"
#include "bindline/dispatch/calls.hpp"
#include "bindline/lifetime/leaves.hpp"
#include "bindline/platform/system.hpp"

#include <algorithm>

BINDLINE_BEGIN(containers)

namespace {

// Visits the wrappers among the arguments, and those in plain lists, which the call converts anyway.
template <class Visit> void for_each_wrapper(const Call &call, Visit visit) {
    for (std::size_t at = 0; at < call.count; ++at) {
        for_each_held_leaf(call.args[at], [&](Handle each, bool) {
            if (is_wrapper(each)) visit(each, at);
        });
    }
}

// The nodes of the elements that a wrapper lies in, the innermost first.
template <class Visit> void for_each_element_around(Handle wrapper, Visit visit) {
    for (Handle each = wrapper; each;) {
        // A visit may take the wrapper out of its container, and so end the node.
        if (Node *node = node_of(each)) visit(*node->shared_from_this());
        const Ties *ties = find_ties(each);
        each = ties ? ties->root : Handle();
    }
}

void leave_owner(Handle owner);

struct Trees final : CallWatcher {
    Trees() { before_object_leaves() = leave_owner; }

    // By their anchors.
    std::multimap<const PyObject *, Node *> roots;
    std::set<Node *> active;
    // Those among the active ones that any call may reach.
    std::set<Node *> exposed;
    std::size_t kept_when_sorted = 0;
    std::size_t parked = 0;

    void recount() { set_subjects(active.size() + parked); }

    std::vector<SharedNode> roots_of(Handle anchor) const {
        std::vector<SharedNode> found;
        for (auto [at, end] = roots.equal_range(anchor.ptr()); at != end; ++at)
            found.push_back(at->second->shared_from_this());
        return found;
    }

    // A tree in an element is reached through the tree that the element is in.
    void sort_in(Node &root) {
        const Handle anchor = root.origin.anchor;
        if (!anchor || (!node_of(anchor) && !is_private(anchor))) exposed.insert(&root);
    }

    void deactivate(Node &root) {
        root.origin.is_active = false;
        active.erase(&root);
        exposed.erase(&root);
        recount();
    }

    // Taking a snapshot runs Python code, and so lets other threads in. The tree stays active meanwhile, so that
    // a call of theirs finishes the work before it changes the container.
    void settle_root(const SharedNode &root) {
        while (root->origin.is_active) {
            settle(*root);
            if (root->fresh.empty() && root->lazy_viewers.empty()) deactivate(*root);
        }
        if (root->origin.is_fleeting) root->state = Node::State::lost;
    }

    void settle_all(const std::set<Node *> &chosen) {
        while (!chosen.empty()) settle_root((*chosen.begin())->shared_from_this());
    }

    void settle_exposed() {
        if (std::exchange(kept_when_sorted, kept_so_far()) != kept_so_far()) {
            for (Node *each : active) sort_in(*each);
        }
        settle_all(exposed);
    }

    bool admits(const Call &call) override {
        if (parked == 0 && call.count == 1 && call.callee.is_on_field) return true;
        for_each_wrapper(call, [&](Handle each, std::size_t at) {
            const bool is_written = has_position(call.callee.written, at);
            for_each_element_around(each, [&](Node &node) {
                keep_other_threads_out();
                if (attach(node, is_written) || !is_written || node.state != Node::State::lost) return;
                raise_error(PyExc_ValueError,
                            "C++ has changed the container of this %s, and nothing tells which element it is now; read "
                            "it from the container again",
                            class_label(node.wrapper).c_str());
            });
        });
        return true;
    }

    void settle_for(const Call &call) {
        std::vector<Object> anchors;
        for_each_wrapper(call, [&](Handle each, std::size_t at) {
            // The list of an argument that C++ only reads may hold pointers to objects that it writes.
            if (!has_position(call.callee.written, at) && each.is(call.args[at])) return;
            anchors.push_back(share(anchor_of(each)));
            for_each_element_around(each, [](Node &node) { node.was_argument = true; });
        });
        for (const Object &anchor : anchors) settle_anchor(anchor);
    }

    void enter(const Call *call, bool resumes) override {
        if (active.empty() || (call && call->callee.is_on_field)) return;
        if (call) settle_for(*call);
        // Nothing tells what a thread of the library goes on to change.
        if (!call && resumes && !this_thread().frame) settle_all(active);
        settle_exposed();
    }

    // That an element was an argument explains what this call has changed, and not what later ones will.
    static void find_argument(Node &node) {
        if (node.state == Node::State::live) node.was_argument = false;
        if (!node.was_argument || !node.before) return;
        if (!node.before->fingerprints.empty()) {
            attach(node, false);
            return;
        }
        // In a long sequence, looking for it at once would cost more than the call.
        const Item there = item_of(node);
        const bool has_same_size =
            there.address && node.parent->type.size(address_of_node(*node.parent)) == node.before->size;
        if (has_same_size) node.after_call = there.type->fingerprint(there.address);
        node.was_argument = false;
    }

    static void find_arguments(const Call &call) {
        for (const std::size_t at : call.callee.written) for_each_element_around(call.args[at], find_argument);
    }

    void finish(const Call &call, Handle result) override {
        if (!call.callee.is_on_field) find_arguments(call);
        // C++ has just given out an object that could not be parked, so that exists wherever it now is.
        Node *node = parked > 0 && result && !call.callee.is_on_field ? node_of(result) : nullptr;
        if (!node || node->copy || node->state != Node::State::doubtful) return;
        stop_tracking(*node);
    }
};

Shared<Trees> trees("containers", Sharing::same_library);

// What was read from an object that goes away becomes an ordinary value.
void leave_owner(Handle owner) {
    for (const SharedNode &root : trees->roots_of(owner)) {
        trees->settle_root(root);
        remove_node(*root, false);
    }
}

} // namespace

std::vector<SharedNode> roots_at(const void *container, Handle owner) {
    std::vector<SharedNode> found = trees->roots_of(owner ? anchor_of(owner) : Handle());
    auto is_elsewhere = [container](const SharedNode &each) { return address_of_node(*each) != container; };
    found.erase(std::remove_if(found.begin(), found.end(), is_elsewhere), found.end());
    return found;
}

SharedNode root_for(void *container, const ValueType &type, Handle owner, bool is_fleeting) {
    SharedNode root;
    for (const SharedNode &each : roots_at(container, owner)) {
        if (&each->type == &type) root = each;
    }
    if (!root) {
        root = std::make_shared<Node>(type);
        Origin &origin = root->origin;
        const Extent storage = owner ? storage_of(owner) : Extent();
        origin.owner = owner;
        origin.anchor = owner ? anchor_of(owner) : Handle();
        origin.is_inside = storage.contains(container);
        origin.offset = std::uintptr_t(container) - (origin.is_inside ? std::uintptr_t(storage.start) : 0);
        origin.is_fleeting = is_fleeting && !origin.is_inside && !is_static_storage(container);
        trees->roots.emplace(origin.anchor.ptr(), root.get());
    }
    root->state = Node::State::live;
    // Even a view that holds its contents must learn of the next call.
    if (root->origin.is_fleeting) activate(*root);
    return root;
}

void forget_root(Node &root) {
    for (auto [at, end] = trees->roots.equal_range(root.origin.anchor.ptr()); at != end; ++at) {
        if (at->second != &root) continue;
        trees->roots.erase(at);
        break;
    }
    if (root.origin.is_active) trees->deactivate(root);
}

void keep_other_threads_out() {
    if (!take_turn(*this_thread().frame)) throw_python_error();
}

void count_parked(int change) {
    trees->parked += std::size_t(change);
    trees->recount();
}

void activate(Node &node) {
    for (Node *each = &node; each->parent; each = each->parent.get()) each->parent->fresh.insert(each);
    Node &root = node.root();
    if (std::exchange(root.origin.is_active, true)) return;
    trees->active.insert(&root);
    trees->sort_in(root);
    trees->recount();
}

void settle_anchor(Handle anchor) {
    for (const SharedNode &root : trees->roots_of(anchor)) trees->settle_root(root);
}

void settle_strangers(Node &changed) {
    Node &own = changed.root();
    std::vector<SharedNode> others = trees->roots_of(own.origin.anchor);
    if (trees->exposed.count(&own) > 0) {
        for (Node *each : trees->exposed) others.push_back(each->shared_from_this());
    }
    const void *container = address_of_node(changed);
    for (const SharedNode &other : others) {
        if (other.get() == &own) continue;
        const Origin &origin = other->origin;
        const void *address = address_of_node(*other);
        const bool is_beside = origin.anchor ? storage_of(origin.anchor).contains(address) : !origin.is_fleeting;
        const bool may_be_inside = changed.type.traits.has_nodes && (!is_beside || changed.type.traits.is_c_array);
        if (may_be_inside || address == container) trees->settle_root(other);
    }
}

BINDLINE_END()
