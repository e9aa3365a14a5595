// One overload of a Python function.
#pragma once

#include "bindline/core/library.hpp"
#include "bindline/dispatch/signatures.hpp"

#include <memory>
#include <vector>

BINDLINE_BEGIN(dispatch)

struct Parameter {
    const char *name = nullptr;
    PyObject *fallback = nullptr;
    // The stub's words for its type, where they differ from the caster's.
    const char *takes = nullptr;
};

// What a higher part does around each call of one binding.
class CallStep {
public:
    CallStep();
    virtual ~CallStep();
    // Runs before the arguments are loaded. False leaves the call to the next overload.
    virtual bool admits(const Call &call) const;
    // Runs once they are loaded, if the binding `prepares`.
    virtual void enter(const Call &call) const;
    // Runs when C++ has returned. `result` is null if it threw.
    virtual void finish(const Frame &frame, Handle result) const;
};

BINDLINE_END()

namespace bindline BINDLINE_HIDDEN {

struct Binding : Callee {
    explicit Binding(const Target &own) : target(own) {}

    Target target;
    // A constructor has another, which calls the target's.
    Converter run = target.convert;
    Positions convertible = ~Positions(0);
    std::vector<std::unique_ptr<CallStep>> steps;
    Binding *next = nullptr;

    bool is_operator = false;
    // It is a further form of an earlier overload, and the two have one signature.
    bool is_further_form = false;
    // A `str` of one character does for its number.
    bool takes_characters = false;
    // The `bool` parameters that convert only numbers, and only if no other overload takes those.
    Positions reluctant = 0;
    // Those of them that convert only 0 and 1.
    Positions zero_or_one = 0;
    // It changes no container, though it is not const.
    bool keeps_iterators = false;
    // An iterator that it returns is sure to be of its object's own range.
    bool gives_own_iterator = false;
    // A table of the runtime points to it, so it must outlive its Python function.
    bool is_listed = false;
    // A constructor that converts an argument, since it is not explicit.
    bool converts = false;
    // A constructor that declines a lone object of its own class.
    bool leaves_copies = false;
    // The copy constructor that the compiler declares is no overload, so that a class keeps its one signature.
    bool is_implicit_copy = false;
    // For a constructor's first overload: that one, if there is one.
    const Binding *implicit_copy = nullptr;
    // For a method's first overload: that of the static method of the same name, if there is one.
    const Binding *static_twin = nullptr;
    // For an override: the bases that have overloads or defaults which it hides.
    std::vector<const std::type_info *> hidden_bases;
    std::vector<Parameter> parameters;
    // The position of the parameter that the next `arg` names.
    std::size_t next_named = 0;
    // The class that a constructor is for.
    const Bound *constructs = nullptr;
    const char *doc = "";
    // For a setter, which has no name.
    const char *attribute = nullptr;
    // Raises the exception that is being handled, as the binding's own module would.
    void (*raise)() = raise_current;
};

} // namespace bindline

BINDLINE_BEGIN(dispatch)

inline const Binding &binding_of(const Call &call) { return static_cast<const Binding &>(call.callee); }

// Null if the binding has no such step.
template <class Step> Step *find_step(const Binding &binding) {
    for (const auto &each : binding.steps) {
        if (auto *found = dynamic_cast<Step *>(each.get())) return found;
    }
    return nullptr;
}

template <class Step> Step &step_of(Binding &binding) {
    if (!find_step<Step>(binding)) binding.steps.emplace_back(new Step);
    return *find_step<Step>(binding);
}

// The position of the first parameter after the object.
inline std::size_t first_own_parameter(const Binding &binding) { return binding.role == Role::function ? 0 : 1; }

BINDLINE_END()
