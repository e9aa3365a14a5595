// Starts and ends loans, and keeps shadows in step.
#include "bindline/lifetime/loans.hpp"
#include "bindline/core/shared.hpp"
#include "bindline/dispatch/calls.hpp"
#include "bindline/lifetime/adoption.hpp"
#include "bindline/lifetime/destruction.hpp"
#include "bindline/lifetime/leaves.hpp"
#include "bindline/lifetime/resources.hpp"
#include "bindline/platform/system.hpp"

#include <algorithm>

BINDLINE_BEGIN(lifetime)

namespace {

struct Shadow {
    PyObject *loan;
    char *real;
    Object copy;
    // What both held when they were last in step.
    std::string synced;
};

struct Shadows final : CallWatcher {
    std::vector<Shadow> all;

    bool admits(const Call &) override {
        synchronize();
        return true;
    }
    void finish(const Call &, Handle) override { synchronize(); }

    // Two shadows may show the same memory, so all writes go out before any is read back.
    void synchronize() {
        for (const Shadow &each : all) {
            const char *copy = PyByteArray_AsString(each.copy.ptr());
            for (std::size_t at = 0; at < each.synced.size(); ++at) {
                if (copy[at] != each.synced[at]) each.real[at] = copy[at];
            }
        }
        for (Shadow &each : all) {
            std::copy_n(each.real, each.synced.size(), each.synced.data());
            std::copy_n(each.real, each.synced.size(), PyByteArray_AsString(each.copy.ptr()));
        }
    }

    void forget(Handle loan) {
        all.erase(std::remove_if(all.begin(), all.end(), [loan](const Shadow &each) { return loan.is(each.loan); }),
                  all.end());
        set_subjects(all.size());
    }
};
Shared<Shadows> shadows("shadows", Sharing::same_library);

// Whether what a wrapper stands for outlives the callback. Handles and `void *` are the library's or the caller's own.
bool is_lasting(Handle wrapper) {
    if (is_on_stack(address_of(wrapper))) return false;
    return is_pointer(wrapper) ? pointer_in(wrapper).is_void() : traits_of(wrapper).lasting;
}

// The wrappers among the arguments of the call from Python that has led to the callback.
std::vector<Handle> wrappers_given(const Call *call) {
    std::vector<Handle> given;
    if (!call || call->is_constructor()) return given;
    for (std::size_t at = 0; at < call->count; ++at) {
        if (is_wrapper(call->args[at])) given.emplace_back(call->args[at]);
    }
    return given;
}

// Makes the wrapper the read-only owner of a copy, or else leaves it empty.
void end_loan(Handle wrapper) {
    if (is_pointer(wrapper)) {
        expire(wrapper);
        return;
    }
    const PendingError pending;
    const Object copy =
        take(traits_of(wrapper).copy_dangles ? nullptr : PyObject_CallMethod(wrapper.ptr(), "__copy__", nullptr));
    PyErr_Clear();
    empty_wrapper(wrapper);
    if (!copy || !type_of(copy).is(type_of(wrapper))) return;
    move_object(copy, wrapper);
    // A write to the copy would be lost.
    set_read_only(ties_of(wrapper), true);
}

void end_dependent(Handle wrapper, Extent loan) {
    if (!owns_its_object(wrapper)) {
        if (loan.contains(address_of(wrapper)) || !is_lasting(wrapper)) end_loan(wrapper);
    } else if (points_into(storage_of(wrapper), loan)) {
        destroy_objects(wrapper, nullptr);
    }
    Ties &ties = ties_of(wrapper);
    forget_dependent(wrapper, ties);
    ties.root = Handle();
    ties.owner = Object();
}

void take_back(Handle wrapper) {
    let_object_leave(wrapper);
    shadows->forget(wrapper);
    Ties &ties = ties_of(wrapper);
    ties.lent = false;
    std::vector<Object> dependents;
    for (PyObject *dependent : std::exchange(ties.dependents, {})) {
        if (Py_REFCNT(dependent) > 0) dependents.push_back(share(dependent));
    }
    for (const Object &dependent : dependents) end_dependent(dependent, storage_of(wrapper));
    if (Py_REFCNT(wrapper.ptr()) > 1) end_loan(wrapper);
}

} // namespace

Handle loan_behind(Handle object) {
    const Handle root = root_of(object);
    const Ties *ties = find_ties(root);
    return ties && ties->lent ? root : Handle();
}

Object shadow(Handle loan, const void *data, std::size_t size, bool read_only) {
    const std::string_view bytes(static_cast<const char *>(data), size);
    if (read_only) return bytes_of(bytes);
    Object copy = byte_array_of(bytes);
    shadows->all.push_back({loan.ptr(), const_cast<char *>(bytes.data()), copy, std::string(bytes)});
    shadows->add_subject();
    return copy;
}

Loans::Loans(const Tuple &arguments) {
    const Call *call = this_thread().frame ? this_thread().frame->call : nullptr;
    const std::vector<Handle> given = wrappers_given(call);
    const bool is_from_method = !given.empty() && call->callee.role != Role::function;
    for_each_leaf(arguments, [&](Handle each, bool is_new) {
        if (!is_new || !is_wrapper(each) || owns_its_object(each)) return;
        const auto whole = std::find_if(given.begin(), given.end(),
                                        [each](Handle one) { return storage_of(one).contains(address_of(each)); });
        if (whole != given.end()) {
            tie_to(each, *whole, false);
        } else if (!is_lasting(each)) {
            ties_of(each).lent = true;
            lent.push_back(share(each));
        } else if (is_from_method && !is_pointer(each)) {
            tie_to(each, given.front(), false);
        }
    });
}

Loans::~Loans() {
    shadows->synchronize();
    for (const Object &each : lent) take_back(each);
}

BINDLINE_END()
