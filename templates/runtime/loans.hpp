// What C++ lends to a callback. If Python holds on to it, it becomes a copy, or raises when it is used.
#pragma once

#include "destruction.hpp"

namespace bindline BINDLINE_HIDDEN {

// The lent wrapper that `object` points into, or null.
BINDLINE_ONCE Handle loan_behind(Handle object) {
    const Handle root = root_of(object);
    const Ties *ties = find_ties(root);
    return ties && ties->lent ? root : Handle();
}

// An array cannot be taken back from Python, so one on lent memory is on a copy, which is kept in step until the loan ends.
BINDLINE_ONCE Object shadow(Handle loan, const void *data, std::size_t size, bool read_only) {
    if (read_only) return bytes_of({static_cast<const char *>(data), size});
    const Object copy = byte_array_of({static_cast<const char *>(data), size});
    registry().shadows.push_back({loan.ptr(), static_cast<char *>(const_cast<void *>(data)), copy, std::string(bytes_in(copy))});
    return copy;
}

BINDLINE_ONCE void synchronize_shadows() {
    for (Shadow &each : registry().shadows) {
        const char *copy = PyByteArray_AsString(each.copy.ptr());
        for (std::size_t at = 0; at < each.synced.size(); ++at) {
            if (copy[at] != each.synced[at]) each.real[at] = copy[at];
        }
    }
    for (Shadow &each : registry().shadows) {
        std::copy_n(each.real, each.synced.size(), each.synced.data());
        std::copy_n(each.real, each.synced.size(), PyByteArray_AsString(each.copy.ptr()));
    }
}

// Whether what a wrapper stands for outlives the callback. Handles and `void *` are the library's or the caller's own.
BINDLINE_ONCE bool is_lasting(Handle wrapper) {
    if (is_on_stack(address_of(wrapper))) return false;
    if (!is_pointer(wrapper)) return traits_of(wrapper).lasting;
    const auto &pointer = pointer_in(wrapper);
    return pointer.element.kind == 'v' && !pointer.items;
}

// The arguments of one callback.
class Loans {
public:
    BINDLINE_NOINLINE explicit Loans(const Tuple &arguments) {
        const Frame *frame = this_thread().frame;
        std::vector<Handle> given;
        for (std::size_t at = 0; frame && frame->call && !frame->call->is_constructor() && at < frame->call->count; ++at) {
            if (is_wrapper(frame->call->args[at])) given.push_back(frame->call->args[at]);
        }
        for_each_leaf(arguments, [&](Handle each, bool is_new) {
            if (!is_new || !is_wrapper(each) || owns_its_object(each)) return;
            auto holds_it = [&](Handle argument) { return storage_of(argument).contains(address_of(each)); };
            if (auto whole = std::find_if(given.begin(), given.end(), holds_it); whole != given.end()) return tie_to(each, *whole, false);
            if (!is_lasting(each)) return ties_of(each).lent = true, lent.push_back(share(each));
            if (!given.empty() && frame->call->effects.role != Role::function && !is_pointer(each)) tie_to(each, given.front(), false);
        });
    }
    Loans(const Loans &) = delete;

    BINDLINE_NOINLINE ~Loans() {
        std::vector<Shadow> &shadows = registry().shadows;
        synchronize_shadows();
        for (const Object &each : lent) {
            shadows.erase(std::remove_if(shadows.begin(), shadows.end(), [&](const Shadow &one) { return one.loan == each.ptr(); }), shadows.end());
            Ties &ties = ties_of(each);
            ties.lent = false;
            std::vector<Object> dependents;
            for (PyObject *dependent : std::exchange(ties.dependents, {})) {
                if (Py_REFCNT(dependent) > 0) dependents.push_back(share(dependent));
            }
            for (const Object &dependent : dependents) end_dependent(dependent, storage_of(each));
            if (Py_REFCNT(each.ptr()) > 1) end_loan(each);
        }
    }

private:
    static void end_dependent(Handle wrapper, Extent loan) {
        if (owns_its_object(wrapper)) {
            if (storage_of(wrapper).points_into(loan)) destroy_objects(wrapper, nullptr);
        } else if (loan.contains(address_of(wrapper)) || !is_lasting(wrapper)) end_loan(wrapper);
        Ties &ties = ties_of(wrapper);
        ties.root = Handle();
        ties.owner = Object();
    }

    static void end_loan(Handle wrapper) {
        if (is_pointer(wrapper)) return expire(wrapper);
        const PendingError pending;
        const auto copy = take(traits_of(wrapper).copy_dangles ? nullptr : PyObject_CallMethod(wrapper.ptr(), "__copy__", nullptr));
        empty_wrapper(wrapper);
        if (!copy || Py_TYPE(copy.ptr()) != Py_TYPE(wrapper.ptr())) return PyErr_Clear();
        move_object(copy, wrapper);
        // A write to the copy would be lost.
        set_read_only(ties_of(wrapper), true);
    }

    std::vector<Object> lent;
};
}  // namespace bindline
