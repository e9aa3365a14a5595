// Makes the Python values of nodes, and does for python/views.py what needs C++.
#include "bindline/containers/views.hpp"
#include "bindline/containers/changes.hpp"
#include "bindline/containers/roots.hpp"
#include "bindline/core/natives.hpp"
#include "bindline/core/shared.hpp"
#include "bindline/dispatch/functions.hpp"
#include "bindline/lifetime/adoption.hpp"
#include "bindline/memory/views.hpp"

BINDLINE_BEGIN(containers)

namespace {

// A container of plain values that is no longer than this is a real list, dict or set from the start.
constexpr std::size_t longest_copied = 100;

// In the order of python/views.py.
enum class Use { size, get, has, keys, contents, array, position, connect, put, insert, erase, assign, pop };

Handle view_globals();

// Makes the values of one tree.
struct Showing {
    Handle owner;
    bool read_only;
    bool for_snapshot = false;

    Object tied(Object value, const ValueType::Traits &traits) const {
        const std::vector<Handle> sources = owner ? std::vector<Handle>{owner} : std::vector<Handle>();
        if (traits.points || traits.leads_to_const)
            adopt(value, traits.leads_to_const ? Access::read_only : Access::writable, sources);
        else if (traits.copies_objects) adopt(value, Access::borrowed, sources);
        return value;
    }

    Object wrapper_for(const SharedNode &node, void *object) const {
        if (node->wrapper) return share(node->wrapper);
        const ObjectType &type = *node->type.object();
        // C++ may know these by their addresses, which do not change.
        const bool is_listed = node->parent->form() == Form::box || !node->is_anchor();
        const Located found = locate(object, *type.cached, *type.type, is_listed && type.is_polymorphic);
        Object wrapper = is_listed ? view_at(found.bound, found.address) : unlisted_view(class_of(found.bound), object);
        if (owns_its_object(wrapper)) return wrapper;
        const bool is_new = Py_REFCNT(wrapper.ptr()) == 1;
        if (node_of(wrapper)) stop_tracking(*node_of(wrapper));
        if (is_new || !read_only) set_read_only(ties_of(wrapper), read_only);
        if (owner) tie_element(wrapper, owner);
        node->wrapper = wrapper;
        ties_of(wrapper).element = node;
        return wrapper;
    }

    Object view_for(const SharedNode &node, void *container) const {
        const ValueType::Traits &traits = node->type.traits;
        auto *viewer = new Viewer(node, read_only);
        const Object capsule = capsule_owning(viewer);
        const bool is_short = (!traits.has_nodes || traits.is_c_array) && node->type.size(container) <= longest_copied;
        const char *maker = traits.numbers.is_number() ? "numbers_view" : "list_view";
        if (traits.form != Form::sequence) maker = traits.form == Form::map ? "dict_view" : "set_view";
        Object view = view_globals().item(maker).call({capsule, owner ? owner : Py_None,
                                                       is_short ? contents(node, container) : none(),
                                                       truth(traits.is_indexed), truth(traits.is_resizable)});
        if (is_short) return view;
        viewer->lazy_view = view;
        node->lazy_viewers.insert(viewer);
        activate(*node);
        return view;
    }

    Object of_node(const SharedNode &node, void *address) const {
        switch (node->form()) {
        case Form::object:
            return wrapper_for(node, address);
        case Form::tuple: {
            const List all;
            for (std::size_t at = 0; at < node->type.size(address); ++at)
                all.append(of_item(node, at, node->type.at(address, at)));
            return Tuple(Handle(all));
        }
        case Form::choice:
        case Form::box:
            return of_item(node, node->type.chosen(address), node->type.at(address, 0));
        default:
            return view_for(node, address);
        }
    }

    Object of_item(const SharedNode &parent, std::size_t position, Item item) const {
        if (!item.address) return none();
        if (item.type->traits.form == Form::plain)
            return tied(item.type->convert(item.address, owner), item.type->traits);
        // The constness of a `unique_ptr` is not that of its object.
        const Showing inner{owner, read_only && parent->form() != Form::box, for_snapshot};
        if (item.key) position = parent->type.key_fingerprint(item.key);
        return inner.of_node(child_for(parent, position, item, inner.read_only, for_snapshot), item.address);
    }

    Object of_element(const SharedNode &node, void *sequence, std::size_t position) const {
        const ValueType &type = node->type;
        if (type.traits.has_nodes) return of_item(node, position, type.at(sequence, position));
        return tied(type.get(sequence, position, owner), type.traits);
    }

    Object key_of(const Node &node, Item entry) const {
        return tied(node.type.convert_key(entry.key, owner), node.type.traits);
    }

    // A plain list, dict or set.
    Object contents(const SharedNode &node, void *container) const {
        const ValueType &type = node->type;
        if (Object whole = type.convert(container, owner)) return tied(std::move(whole), type.traits);
        resolve_children(*node);
        if (node->form() == Form::map) {
            Object all = dict_of();
            for (const Item each : type.items(container)) all.set_item(key_of(*node, each), of_item(node, 0, each));
            return all;
        }
        const List all;
        const std::vector<Item> items = type.items(container);
        for (std::size_t at = 0; at < type.size(container); ++at)
            all.append(at < items.size() ? of_item(node, at, items[at]) : of_element(node, container, at));
        return share(all);
    }
};

Showing showing_for(const Viewer &viewer) { return {viewer.node->root().origin.owner, viewer.read_only}; }

Object array_on(const Viewer &viewer, void *container) {
    Node &node = *viewer.node;
    const Handle owner = node.root().origin.owner;
    const Tuple holders =
        tuple_of(node.note_exported(), capsule_owning(new SharedNode(viewer.node)), owner ? owner : Py_None);
    activate(node);
    const Object array = numpy_view(node.type.data(container), node.type.traits.numbers,
                                    tuple_of(node.type.size(container)), Py_None, viewer.read_only, holders);
    return !owner || node.type.traits.allocates ? array : guarded_array(array, owner);
}

Object read_container(const Viewer &viewer, Use use, Handle key) {
    const SharedNode &node = viewer.node;
    void *container = address_of_node(*node);
    const Showing showing = showing_for(viewer);
    switch (use) {
    case Use::get: {
        if (node->form() == Form::sequence)
            return showing.of_element(node, container, checked_position(key, node->type.size(container)));
        const Item entry = node->type.find(container, key);
        return entry.address ? showing.of_item(node, 0, entry) : share(Py_NotImplemented);
    }
    case Use::has:
        return truth(node->type.find(container, key).address != nullptr);
    case Use::keys: {
        const List keys;
        for (const Item each : node->type.items(container)) keys.append(showing.key_of(*node, each));
        return share(keys);
    }
    case Use::contents:
        return showing.contents(node, container);
    case Use::array:
        return array_on(viewer, container);
    case Use::position: {
        // Where an element is, which may be on a snapshot of its value.
        Node *child = node_for_value(key);
        if (child && child->parent == node) resolve_children(*node);
        child = node_for_value(key);
        return child && child->parent == node && child->position != evicted ? integer_of(child->position) : none();
    }
    default:
        return integer_of(node->type.size(container));
    }
}

// The value and the new size. One step, so that two threads never get the same element.
Tuple pop_item(const Viewer &viewer, Handle key) {
    const Object value = read_container(viewer, Use::get, key);
    if (!value.is(Py_NotImplemented)) change_container(viewer, Change::Kind::erase, key, Py_None);
    return tuple_of(value, read_container(viewer, Use::size, key));
}

// It takes the owner, the viewer, the use, a key and a value. Any use but a read gives the size, or `None` if the view
// is an ordinary value by now.
PyObject *use_container(const Call &call, const FunctionRef &, Frame &) {
    const Viewer &viewer = in_capsule<Viewer>(call.args[1]);
    Node &node = *viewer.node;
    const auto use = Use(to_cxx<int>(call.args[2]));
    const bool is_write = use >= Use::connect;
    if (use != Use::size) keep_other_threads_out();
    const bool is_there = attach(node, is_write) && address_of_node(node);
    if (node.state == Node::State::removed && (is_write || use == Use::array)) return none().release().ptr();
    if (!is_there && use == Use::array) return none().release().ptr();
    if (!is_there)
        raise_error(PyExc_ValueError, "C++ may have moved or freed this container since it was read; read it again");
    if (is_write && viewer.read_only) refuse_change();
    if (use == Use::pop) return pop_item(viewer, call.args[3]).release().ptr();
    if (use > Use::connect)
        change_container(viewer, Change::Kind(int(use) - int(Use::put)), call.args[3], call.args[4]);
    return read_container(viewer, use, call.args[3]).release().ptr();
}

// Each binding library has its own, since the functions in it know that library's wrappers.
struct ViewCode {
    Object globals;
};

Shared<ViewCode> view_code("view code", Sharing::same_library);

Handle view_globals() {
    if (view_code->globals) return view_code->globals;
    const Handle made = run_python(formatted("bindline.views {}", library ? library->abi : "").c_str(),
#include "bindline/python/views.inc"
    );
    static constexpr TypeText any = Described<Caster<Handle>>::text;
    static constexpr TypeText types[] = {any, any, any, any, any, any};
    const Target use{use_container, FunctionRef(nullptr), types, 5};
    made.set_item(text_of("read"), function_of(use, {on_field()}));
    made.set_item(text_of("write"), function_of(use, {on_field(), writes<0>()}));
    view_code->globals = share(made);
    return made;
}

} // namespace

Object element_in(Handle owner, void *container, const ValueType &type, Handle key) {
    const Viewer viewer(root_for(container, type, owner, false), is_read_only(owner));
    viewer.node->is_opaque = true;
    Object element = read_container(viewer, Use::get, key);
    if (element.is(Py_NotImplemented)) raise_error(PyExc_KeyError, "%s", formatted("{!r}", key).c_str());
    return element;
}

Object view_on(const Whole &whole, Handle owner) {
    if (owner && !is_wrapper(owner)) owner = Handle();
    const SharedNode root = root_for(whole.address, whole.type, owner, whole.is_fleeting);
    // The owner of a tree that Python holds already may be another wrapper of the same object.
    const Object kept = share(root->origin.owner);
    return Showing{kept, whole.is_const || (owner && is_read_only(owner))}.of_node(root, whole.address);
}

Object snapshot_for(const Viewer &viewer) {
    Showing showing = showing_for(viewer);
    showing.for_snapshot = true;
    return showing.contents(viewer.node, address_of_node(*viewer.node));
}

BINDLINE_END()
