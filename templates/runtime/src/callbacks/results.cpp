// Keeps the results of callbacks alive.
#include "bindline/callbacks/results.hpp"
#include "bindline/lifetime/keeper.hpp"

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

void refuse_result(Handle value) {
    raise_error(PyExc_TypeError, "C++ cannot take a result of type %s", class_label(value).c_str());
}

BINDLINE_END()
