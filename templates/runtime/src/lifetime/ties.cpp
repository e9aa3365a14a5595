// The table of ties, and the check that const objects add to every call.
#include "bindline/lifetime/ties.hpp"
#include "bindline/core/address-map.hpp"
#include "bindline/core/shared.hpp"
#include "bindline/dispatch/calls.hpp"

#include <algorithm>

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
    std::size_t kept_count = 0;
    Ties lasting;
    // The first module's, by which every module knows the classes that are bindline's own.
    traverseproc traverse = traverse_wrapper;
    std::vector<std::unique_ptr<Ties>> releasing;
    bool is_releasing = false;
    ConstWatcher read_only;
    LeavingHook before_leaving = nullptr;
};
Shared<TieTable> tie_table("ties", Sharing::same_library);

bool is_of_subclass(Handle wrapper) {
    return Py_TYPE(wrapper.ptr()) != bound_class_of(wrapper) && !is_pointer(wrapper);
}

// The wrapper that notes the group of another.
Handle group_holder(Handle wrapper) { return is_wrapper(root_of(wrapper)) ? root_of(wrapper) : wrapper; }

void add_to_group(Handle wrapper, const SharedGroup &group) {
    join_groups(ties_of(group_holder(wrapper)).group, group);
}

SharedGroup group_of(Handle wrapper) {
    const Handle holder = group_holder(wrapper);
    if (is_of_subclass(holder) && !ties_of(holder).group) ties_of(holder).group = new_group();
    const Ties *ties = find_ties(holder);
    return ties ? ties->group : nullptr;
}

// A keeper holds so many bytes of what is streamed through it, and so many buffers however large they are.
constexpr std::size_t most_streamed_bytes = 2 << 20;
constexpr std::size_t least_streamed = 4;
// About what Python and the ties need for one more buffer.
constexpr std::size_t streamed_overhead = 256;

// False if it was not among them. The latest are the most likely to be given again.
bool forget_streamed(Ties &ties, Handle patient) {
    const auto is_it = [patient](const Streamed &each) { return each.object == patient.ptr(); };
    const auto found = std::find_if(ties.streamed.rbegin(), ties.streamed.rend(), is_it);
    if (found == ties.streamed.rend()) return false;
    ties.streamed_bytes -= found->bytes;
    ties.streamed.erase(std::prev(found.base()));
    return true;
}

Ties &list_ties(Handle wrapper) {
    auto *made = new Ties;
    made->shared_owner = shared_owner_of(wrapper);
    made->serial = ++tie_table->last_serial;
    tie_table->by_wrapper.insert(wrapper.ptr(), made);
    return *made;
}

} // namespace

void Ties::keep(Handle patient) {
    if (kept.emplace(KeptKey{patient.ptr(), false}, share(patient)).second) mark_kept(patient);
    else forget_streamed(*this, patient);
}

void Ties::keep_streamed(Handle patient, std::size_t bytes) {
    const bool is_new = kept.emplace(KeptKey{patient.ptr(), false}, share(patient)).second;
    if (!is_new && !forget_streamed(*this, patient)) return;
    streamed.push_back({patient.ptr(), bytes + streamed_overhead});
    streamed_bytes += streamed.back().bytes;
    // Dropping one may run any code, so that waits until the ties are in order again.
    std::vector<decltype(kept)::node_type> dropped;
    for (; streamed.size() > least_streamed && streamed_bytes > most_streamed_bytes; streamed.pop_front()) {
        streamed_bytes -= streamed.front().bytes;
        dropped.push_back(kept.extract(KeptKey{streamed.front().object, false}));
    }
}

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
    forget_dependent(wrapper, *ties);
    set_read_only(*ties, false);
    if (ties->element) ties->element->forget_wrapper();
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

HeldElement::~HeldElement() = default;

Handle anchor_of(Handle object) {
    for (const Ties *ties = find_ties(object); ties && ties->root; ties = find_ties(object)) {
        if (ties->element && ties->element->is_anchor()) break;
        object = ties->root;
    }
    return object;
}

HeldElement *element_around(Handle object) {
    const Ties *ties = find_ties(anchor_of(object));
    return ties ? ties->element.get() : nullptr;
}

void forget_dependent(Handle wrapper, const Ties &ties) {
    Handle next = ties.root;
    for (Ties *each = next ? find_ties(next) : nullptr; each; each = next ? find_ties(next) : nullptr) {
        each->dependents.erase(wrapper.ptr());
        next = each->root;
    }
}

LeavingHook &before_object_leaves() { return tie_table->before_leaving; }

void require_unused_buffer(Handle wrapper) {
    if (const Ties *ties = find_ties(wrapper); ties && ties->buffers_in_use > 0)
        raise_error(PyExc_BufferError, "an array shows the numbers of this %s, so they cannot move; delete or copy it",
                    class_label(wrapper).c_str());
}

void let_object_leave(Handle wrapper) {
    if (tie_table->before_leaving) tie_table->before_leaving(wrapper);
}

bool is_private(Handle root) {
    const Ties *ties = find_ties(root);
    if (!owns_its_object(root) || (ties && ties->is_kept)) return false;
    // C++ may have the address of any object whose class forwards to Python.
    return !is_of_subclass(root) && !is_shared_with_cxx(root);
}

void mark_kept(Handle value) {
    const Handle root = root_of(value);
    if (owns_its_object(root) && !std::exchange(ties_of(root).is_kept, true)) ++tie_table->kept_count;
}

std::size_t kept_so_far() { return tie_table->kept_count; }

const WrapperFacts wrapper_facts{is_read_only, root_of, is_private, group_of, add_to_group};

bool is_read_only(Handle object) {
    const Ties *ties = tie_table->read_only.subjects() > 0 ? find_ties(object) : nullptr;
    return ties && ties->read_only;
}

void set_read_only(Ties &ties, bool read_only) {
    if (read_only && !ties.read_only) tie_table->read_only.add_subject();
    if (!read_only && ties.read_only) tie_table->read_only.drop_subject();
    ties.read_only = read_only;
}

BINDLINE_END()
