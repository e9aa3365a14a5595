// Keeps the results of callbacks alive.
#include "bindline/callbacks/results.hpp"
#include "bindline/lifetime/keeper.hpp"
#include "bindline/lifetime/smart-pointers.hpp"

BINDLINE_BEGIN(callbacks)

Results::Results() = default;
Results::Results(const Results &) = default;
Results &Results::operator=(const Results &) = default;
Results::~Results() = default;

std::shared_ptr<void> &Results::ring_for(const char *method, const std::type_info &type) {
    return rings[{method, &type}];
}

void keep_result(Handle value, const Frame &frame, const Callable &callable, Taking taking) {
    const Keeper keeper(callable.keeper);
    auto keep = [&](Handle each) {
        if (taking == Taking::address) keeper.keep(each);
        else keeper.inherit(each, taking == Taking::deep_copy);
    };
    keep(value);
    for (const StandIn &each : frame.noted().stand_ins) keep(each.made);
}

SharedGroup group_for_thread(const Callable &callable) {
    if (this_thread().frame) return {};
    if (callable.group) return *callable.group;
    return callable.keeper && is_wrapper(callable.keeper) ? wrapper_facts.group_of(callable.keeper) : nullptr;
}

const char *text_result(Handle value, const Frame &frame, const Callable &callable) {
    const bool is_immutable = PyUnicode_Check(value.ptr()) || PyBytes_Check(value.ptr());
    if (is_immutable) return callable.results->add(callable.name, to_cxx<std::string>(value)).c_str();
    const char *text = to_cxx<CString>(value).data();
    keep_result(value, frame, callable, Taking::address);
    return text;
}

bool leave_to_cxx(Handle value, const Bound *bound, const Callable &callable) {
    // Python cannot miss an object that nothing else refers to, such as the result of `clone`.
    const bool is_new = Py_REFCNT(value.ptr()) == 1 && is_wrapper(value) && !is_shared_with_cxx(value);
    if (!owns_its_object(value) || !(is_new || callable.is_result_taken)) return false;
    // What a `shared_ptr` must own, or a count of references, is not deleted through a raw pointer.
    if (!callable.is_result_taken && traits_of(value).is_always_shared) return false;
    give_to_cxx(value, bound);
    return true;
}

void refuse_result(Handle value) {
    raise_error(PyExc_TypeError, "C++ cannot take a result of type %s", class_label(value).c_str());
}

BINDLINE_END()
