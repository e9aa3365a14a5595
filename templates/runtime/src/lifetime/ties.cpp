// The table of ties, and the checks that const objects and linked copies add to every call.
#include "bindline/lifetime/ties.hpp"
#include "bindline/core/address-map.hpp"
#include "bindline/core/shared.hpp"
#include "bindline/dispatch/calls.hpp"

BINDLINE_BEGIN(lifetime)

namespace {

// Its subjects are the read-only wrappers.
class ConstWatcher final : public CallWatcher {
public:
    // Among overloads, the const one gets its turn.
    bool admits(const Call &call) override {
        Handle refused;
        for (const std::size_t at : call.callee.written) {
            if (is_read_only(call.args[at])) refused = call.args[at];
        }
        if (!refused || call.is_overloaded) return !refused;
        raise_error(PyExc_TypeError, "this %s is const in C++, so it cannot be changed; change a copy.copy() of it",
                    class_label(refused).c_str());
    }
};

// Its subjects are the copies of elements. One that a call writes is read from its container first, and put back after.
class LinkWatcher final : public CallWatcher {
public:
    bool admits(const Call &call) override {
        notify(call, "refresh");
        return true;
    }
    void finish(const Call &call) override { notify(call, "commit"); }

private:
    static void notify(const Call &call, const char *what) {
        for (const std::size_t at : call.callee.written) {
            const Handle root = root_of(call.args[at]);
            const Ties *ties = find_ties(root);
            if (ties && ties->link) share(ties->link).attr(what)(root);
        }
    }
};

int traverse_wrapper(PyObject *wrapper, visitproc visit, void *argument) {
    int status = visit(type_of(wrapper).ptr(), argument);
    const Ties *ties = find_ties(wrapper);
    // While C++ shares the object, what it keeps is needed whether or not Python can reach the wrapper.
    if (!ties || (ties->shared_owner && ties->shared_owner->use_count() > 1)) return status;
    ties->for_each([&](Handle each) {
        if (status == 0) status = visit(each.ptr(), argument);
    });
    return status;
}

struct TieTable {
    AddressMap<Ties> by_wrapper;
    std::size_t last_serial = 0;
    Ties lasting;
    // The first module's, by which every module knows the classes that are bindline's own.
    traverseproc traverse = traverse_wrapper;
    std::vector<std::unique_ptr<Ties>> releasing;
    bool is_releasing = false;
    ConstWatcher read_only;
    LinkWatcher links;
};
Shared<TieTable> tie_table("ties", Sharing::same_library);

Ties &list_ties(Handle wrapper) {
    auto *made = new Ties;
    made->shared_owner = shared_owner_of(wrapper);
    made->serial = ++tie_table->last_serial;
    tie_table->by_wrapper.insert(wrapper.ptr(), made);
    return *made;
}

} // namespace

void Ties::keep(Handle patient) { kept.emplace(KeptKey{patient.ptr(), false}, share(patient)); }

Ties *find_ties(Handle object) { return tie_table->by_wrapper.find(object.ptr()); }
Ties &lasting_ties() { return tie_table->lasting; }
traverseproc wrapper_traversal() { return tie_table->traverse; }

Ties &new_ties(Handle wrapper) {
    // The collector sees a wrapper only once it has ties.
    if (!PyObject_GC_IsTracked(wrapper.ptr())) PyObject_GC_Track(wrapper.ptr());
    return list_ties(wrapper);
}

Ties &ties_of(Handle wrapper) {
    if (Ties *known = find_ties(wrapper)) return *known;
    if (PyType_GetSlot(bound_class_of(wrapper), Py_tp_traverse) == reinterpret_cast<void *>(wrapper_traversal()))
        return new_ties(wrapper);
    // A class that other code bound, whose objects let go of what they keep after the C++ object is destroyed.
    keep_alive_by(wrapper,
                  capsule_of(wrapper.ptr(), [](void *key) { release(take_ties(static_cast<PyObject *>(key))); }));
    return list_ties(wrapper);
}

std::unique_ptr<Ties> take_ties(Handle wrapper) {
    std::unique_ptr<Ties> ties(find_ties(wrapper));
    if (!ties) return ties;
    tie_table->by_wrapper.erase(wrapper.ptr(), ties.get());
    const bool root_has_ties = ties->root && find_ties(ties->root);
    if (Ties *root = root_has_ties ? find_ties(root_of(ties->root)) : nullptr) root->dependents.erase(wrapper.ptr());
    set_read_only(*ties, false);
    if (ties->link) tie_table->links.drop_subject();
    return ties;
}

void release(std::unique_ptr<Ties> ties) {
    TieTable &table = *tie_table;
    if (table.is_releasing) {
        table.releasing.push_back(std::move(ties));
        return;
    }
    table.is_releasing = true;
    ties.reset();
    while (!table.releasing.empty()) {
        const std::unique_ptr<Ties> last = std::move(table.releasing.back());
        table.releasing.pop_back();
    }
    table.is_releasing = false;
}

bool is_releasing() { return tie_table->is_releasing; }

Handle root_of(Handle object) {
    for (const Ties *ties = find_ties(object); ties && ties->root; ties = find_ties(object)) object = ties->root;
    return object;
}

bool is_read_only(Handle object) {
    const Ties *ties = tie_table->read_only.subjects() > 0 ? find_ties(object) : nullptr;
    return ties && ties->read_only;
}

void set_read_only(Ties &ties, bool read_only) {
    if (read_only && !ties.read_only) tie_table->read_only.add_subject();
    if (!read_only && ties.read_only) tie_table->read_only.drop_subject();
    ties.read_only = read_only;
}

void set_link(Ties &ties, Object link) {
    if (link && !ties.link) tie_table->links.add_subject();
    if (!link && ties.link) tie_table->links.drop_subject();
    ties.link = std::move(link);
}

BINDLINE_END()
