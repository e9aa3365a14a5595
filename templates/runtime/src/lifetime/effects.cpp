// Applies a binding's effects on lifetimes when a call returns.
#include "bindline/lifetime/effects.hpp"
#include "bindline/lifetime/foreign-ties.hpp"
#include "bindline/lifetime/keeper.hpp"
#include "bindline/lifetime/leaves.hpp"
#include "bindline/lifetime/resources.hpp"
#include "bindline/lifetime/smart-pointers.hpp"

#include <optional>

BINDLINE_BEGIN(lifetime)

namespace {

struct KeptArguments {
    int keeper;
    Keeps how;
    PositionList arguments;
};

struct KeepAlive {
    int nurse;
    int patient;
};

// The arguments, and what conversion has made of them.
std::vector<Handle> given_to_cxx(const Frame &frame, const PositionList &wanted) {
    std::vector<Handle> given;
    given.reserve(wanted.size());
    for (const std::size_t at : wanted) given.emplace_back(frame.call->args[at]);
    for (const StandIn &each : frame.noted().stand_ins) {
        if (has_position(wanted, each.position)) given.push_back(each.made);
    }
    return given;
}

// The first pointer in a result is Python's to free. Text has been copied, and so is freed at once.
void take_resource(Handle result, void (*free)(void *)) {
    bool is_taken = false;
    for_each_leaf(result, [&](Handle each, bool) {
        const bool is_text = PyUnicode_Check(each.ptr()) && has_attribute(each, "address");
        const bool is_view = is_wrapper(each) && !owns_its_object(each);
        if (is_taken || !(is_text || is_view)) return;
        is_taken = true;
        if (is_view) {
            own_resource(each, free);
        } else {
            free(PyLong_AsVoidPtr(each.attr("address").ptr()));
            each.set_attr("address", integer_of(0));
        }
    });
}

// The elements of a list are reached through the array that was made of it.
bool is_pointed_to(Handle given, Handle nurse) {
    return is_wrapper(nurse) && (is_collection(given) || points_to(nurse, given));
}

void apply_keeping(const Frame &frame, const KeptArguments &keeping, Handle nurse, const Keeper &keeper) {
    keeper.review_exports();
    for (const Handle given : given_to_cxx(frame, keeping.arguments)) {
        switch (keeping.how) {
        case Keeps::kept:
            keeper.keep(given);
            break;
        case Keeps::stored:
            keeper.keep(given, true);
            break;
        case Keeps::copied:
            keeper.inherit(given, false);
            break;
        case Keeps::cloned:
            keeper.inherit(given, true);
            break;
        case Keeps::shared:
            keeper.share_in(given);
            break;
        case Keeps::streamed:
            keeper.stream(given);
            break;
        case Keeps::probed:
            if (nurse && is_pointed_to(given, nurse)) keeper.keep(given);
        }
    }
    const bool keeps_addresses =
        keeping.how == Keeps::kept || keeping.how == Keeps::stored || keeping.how == Keeps::probed;
    if (!keeps_addresses) return;
    for (const Object &made : frame.noted().retained) keeper.keep(made);
}

void keep_arguments(const Frame &frame, const KeptArguments &keeping, Handle result) {
    if (keeping.keeper != the_result) {
        const Handle nurse = keeping.keeper == the_library ? nullptr : frame.call->args[keeping.keeper];
        apply_keeping(frame, keeping, nurse, Keeper(nurse));
        return;
    }
    for_each_leaf(result, [&](Handle each, bool is_new) {
        // An object that C++ shares was not made by this call.
        const bool is_made = owns_its_object(each) && !is_shared_with_cxx(each);
        if (is_new && (is_made || keeping.how == Keeps::stored))
            apply_keeping(frame, keeping, each, Keeper(each, std::in_place));
    });
}

void keep_one_alive(const Call &call, KeepAlive rule, Handle result) {
    const Handle nurse = rule.nurse == the_result ? result : call.args[rule.nurse];
    const Handle patient = rule.patient == the_result ? result : call.args[rule.patient];
    if (is_wrapper(nurse)) Keeper(nurse, std::in_place).keep(patient);
    else keep_alive_by(nurse, patient);
}

class Effects final : public CallStep {
public:
    // Empty unless the result points into `sources`.
    std::optional<Access> access;
    PositionList sources;
    std::vector<KeptArguments> keeps;
    std::vector<KeepAlive> keep_alive;
    void (*freed_by)(void *) = nullptr;
    bool frees = false;
    bool ends_handle = false;
    PositionList taken;

    bool admits(const Call &call) const override {
        if (const void *freed = freed_address(call)) require_no_views(freed);
        return true;
    }

    void enter(const Call &call) const override {
        for (const std::size_t at : taken) {
            if (owns_its_object(call.args[at])) give_to_cxx(call.args[at], bound_of(call.args[at]));
        }
    }

    void finish(const Frame &frame, Handle result) const override {
        const Call &call = *frame.call;
        // Any other call may have stored a pointer before it threw.
        if (!result && call.is_constructor()) return;
        if (result && access) tie_result(frame, result, *access);
        if (freed_by) take_resource(result, freed_by);
        for (const KeptArguments &each : keeps) keep_arguments(frame, each, result);
        for (const KeepAlive each : keep_alive) {
            if (result) keep_one_alive(call, each, result);
        }
        if (ends_handle && is_wrapper(call.args[0])) end_foreign_ties(address_of(call.args[0]));
        if (const void *freed = freed_address(call)) end_resource(freed);
    }

private:
    const void *freed_address(const Call &call) const {
        return frees && is_wrapper(call.args[0]) ? address_of(call.args[0]) : nullptr;
    }

    void tie_result(const Frame &frame, Handle result, Access how) const {
        const bool is_view_on_first = sources.size() == 1 && sources[0] == 0 && !frame.has_notes();
        if (is_view_on_first && adopt_plain_view(result, how, frame.call->args[0])) return;
        adopt(result, how, given_to_cxx(frame, sources));
    }
};

class LeavingOwned final : public CallStep {
public:
    LeavingOwned(std::size_t own_position, bool with_subclasses)
        : position(own_position), subclasses_too(with_subclasses) {}

    bool admits(const Call &call) const override {
        const Handle given = call.args[position];
        return !owns_its_object(given) || (!subclasses_too && Py_TYPE(given.ptr()) != bound_class_of(given));
    }

private:
    std::size_t position;
    bool subclasses_too;
};

} // namespace

Extra points_into_arguments(GivenPositions sources, Access access) {
    return extra([own = PositionList(sources), access](Binding &binding) {
        step_of<Effects>(binding).sources = own;
        step_of<Effects>(binding).access = access;
        if (access != Access::borrowed) binding.policy = Policy::reference;
    });
}

Extra keeping(int keeper, Keeps how, GivenPositions arguments) {
    return extra([own = KeptArguments{keeper, how, arguments}](Binding &binding) {
        step_of<Effects>(binding).keeps.push_back(own);
    });
}

Extra keeping_alive(int nurse, int patient) {
    return extra(
        [own = KeepAlive{nurse, patient}](Binding &binding) { step_of<Effects>(binding).keep_alive.push_back(own); });
}

Extra freed_by(void (*free)(void *)) {
    return extra([free](Binding &binding) { step_of<Effects>(binding).freed_by = free; });
}

Extra frees() {
    return extra([](Binding &binding) { step_of<Effects>(binding).frees = true; });
}

Extra ends_handle() {
    return extra([](Binding &binding) { step_of<Effects>(binding).ends_handle = true; });
}

Extra taking_over(std::size_t position) {
    return extra([position](Binding &binding) {
        step_of<Effects>(binding).taken.push_back(position);
        binding.prepares = true;
    });
}

Extra leaves_owned(std::size_t position, bool subclasses_too) {
    return extra([=](Binding &binding) { binding.steps.emplace_back(new LeavingOwned(position, subclasses_too)); });
}

void retain_for_keeper(std::shared_ptr<const void> value) {
    const Gil gil;
    this_thread().frame->note().retained.push_back(capsule_owning(new std::shared_ptr<const void>(std::move(value))));
}

BINDLINE_END()
