// The containers and the elements that Python holds, as trees. docs/runtime.md has the design.
//
// C++ may move or free an element whenever it runs. So before a call that can reach a container, each held element is
// parked on a copy of itself. When Python next uses one, it is looked for, and its wrapper points to the real one
// again.
#pragma once

#include "bindline/containers/moves.hpp"
#include "bindline/lifetime/ties.hpp"

#include <map>
#include <optional>
#include <set>

BINDLINE_BEGIN(containers)

struct Node;
using SharedNode = std::shared_ptr<Node>;

// Elements that a container has left behind.
using OldStorage = std::vector<std::shared_ptr<void>>;

// The position of a child that has just been overwritten, and that the next change may store again.
inline constexpr std::size_t evicted = ~std::size_t(0);

// One list, dict or set that shows a node.
struct Viewer {
    Viewer(SharedNode own, bool is_const) : node(std::move(own)), read_only(is_const) {}
    Viewer(const Viewer &) = delete;
    ~Viewer();

    const SharedNode node;
    const bool read_only;
    // The Python object that owns this, while that holds nothing itself.
    Handle lazy_view;
};

// The contents for a view to keep. It runs inside another call, just before C++ does.
Object snapshot_for(const Viewer &viewer);

// Where a tree starts: in a field or a variable, or at what an accessor has returned.
struct Origin {
    // Whatever holds a node of the tree keeps this wrapper. It is null for a variable.
    Handle owner;
    // The wrapper through which a call reaches the container: see `anchor_of`.
    Handle anchor;
    // From the start of the owner's object if the container lies inside that, and else its address.
    std::uintptr_t offset = 0;
    bool is_inside = false;
    // Nothing tells that it outlasts a call.
    bool is_fleeting = false;
    // Some view or child must be settled before C++ runs.
    bool is_active = false;
};

struct Node final : HeldElement, std::enable_shared_from_this<Node> {
    enum class State {
        live,
        // It is at its `position`, and its wrapper is on a copy.
        parked,
        // The same, but C++ has run since, so it has to be looked for.
        doubtful,
        // It is in no container any more.
        removed,
        // Nothing tells where it is, so a write raises.
        lost
    };

    explicit Node(const ValueType &own) : type(own) {}
    Node(const Node &) = delete;
    ~Node() override;

    bool is_anchor() const override;
    void forget_wrapper() override;
    void note_kept() override;
    Object note_exported() override;
    bool is_on_copy() const override { return copy != nullptr; }

    bool is_in_container() const { return state != State::removed && state != State::lost; }
    Form form() const { return type.traits.form; }
    Node &root() { return parent ? parent->root() : *this; }

    const ValueType &type;
    State state = State::live;
    Origin origin;

    // A child's place. In a map, the position is the fingerprint of the key.
    SharedNode parent;
    std::size_t position = 0;
    Object key;
    // Of a child that is not live.
    Fingerprint fingerprint = 0;
    Head head;
    std::shared_ptr<const Before> before;

    // An object's wrapper, which owns this node.
    Handle wrapper;
    // What the wrapper is parked on. It stays null for an object that cannot be copied.
    void *copy = nullptr;
    // The real object, while the wrapper points to that.
    void *original = nullptr;
    // It was made for a view's snapshot, so reading it does not show what C++ has changed since.
    bool shows_snapshot = false;
    // It was an argument of the call that it was parked for.
    bool was_argument = false;
    // In a long sequence: what that call has left at its place.
    std::optional<Fingerprint> after_call;
    // C++ keeps its address, and may still point into this.
    bool is_kept = false;
    OldStorage old_storage;
    // The same for the arrays that show its memory, which own it.
    std::weak_ptr<OldStorage> arrays;

    std::multimap<std::size_t, Node *> children;
    // The children that are live or parked.
    std::set<Node *> fresh;
    // The nodes below whose memory something points to.
    std::set<Node *> pointed_to;
    std::set<Viewer *> lazy_viewers;
    bool has_doubts = false;
    // It is bound as a class, whose elements have always shown whatever is at their places.
    bool is_opaque = false;
    // Some of `pointed_to` may have arrays.
    bool has_arrays = false;
    // The child whose value the last change has stored, and where.
    std::weak_ptr<Node> copied;
    std::size_t copied_to = 0;
};

// The root for a container, which is made if Python holds nothing of it yet. `owner` may be null.
SharedNode root_for(void *container, const ValueType &type, Handle owner, bool is_fleeting);
std::vector<SharedNode> roots_at(const void *container, Handle owner);

// The C++ value of a node that is live or parked. Null if its owner has lost its object.
void *address_of_node(const Node &node);

// The child for an item of a live node, which is made if Python does not hold it yet. A new object has no wrapper.
SharedNode child_for(const SharedNode &parent, std::size_t position, Item item, bool read_only, bool for_snapshot);
void set_position(Node &child, std::size_t position);
// Notes that the tree has something to settle.
void activate(Node &node);
void note_pointed_to(Node &node);

// Makes a node live. False if it is in no container, or for a mere read if it is to go on showing its snapshot.
bool attach(Node &node, bool for_writing);
// Looks for all doubtful children, which are then parked or in no container.
void resolve_children(Node &node);

// Moves a child off the container's memory, with all below it.
void park(Node &child);
// The same for all children, and has the lazy views take their snapshots, before C++ may change the container.
void settle(Node &node);
void fill_views(Node &node, const Viewer *except = nullptr);
// Leaves the old elements to what points to them. With `only_exports`, C++'s own pointers are no reason to.
void displace_if_pointed_to(Node &node, bool only_exports);

// Makes a child an ordinary value. With `is_dying`, the container is about to destroy the element.
void remove_node(Node &node, bool is_dying, Node::State state = Node::State::removed);

// Settles the trees that a call reaches through this wrapper.
void settle_anchor(Handle anchor);
// The same for those that may lie in the elements of `changed` without being its children.
void settle_strangers(Node &changed);

// Null for a wrapper that is no element.
Node *node_of(Handle wrapper);

BINDLINE_END()
