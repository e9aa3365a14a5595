// The way of a call from Python to C++ and back.
#include "bindline/dispatch/calls.hpp"
#include "bindline/core/natives.hpp"
#include "bindline/core/library.hpp"
#include "bindline/core/shared.hpp"
#include "bindline/dispatch/costs.hpp"
#include "bindline/dispatch/descriptions.hpp"
#include "bindline/dispatch/last-resorts.hpp"

BINDLINE_BEGIN(dispatch)

namespace {

Shared<std::vector<CallWatcher *>> watchers("call watchers");

// A watcher may run Python code, which may add another.
template <class Visit> void for_each_watcher(Visit visit) {
    for (std::size_t at = 0; at < watchers->size(); ++at) {
        if ((*watchers)[at]->subjects() > 0) visit(*(*watchers)[at]);
    }
}

void enter_cxx(const Call *call, bool resumes) {
    if (all_threads->subjects > 0) for_each_watcher([&](CallWatcher &each) { each.enter(call, resumes); });
    if (!call || resumes || !call->callee.prepares) return;
    for (const auto &step : binding_of(*call).steps) step->enter(*call);
}

BINDLINE_NOINLINE bool is_admitted(const Binding &binding, const Call &call) {
    bool admitted = true;
    if (all_threads->subjects > 0)
        for_each_watcher([&](CallWatcher &each) { admitted = admitted && each.admits(call); });
    for (const auto &step : binding.steps) admitted = admitted && step->admits(call);
    return admitted;
}

// `result` is null if C++ threw.
BINDLINE_NOINLINE PyObject *finish_call(const Binding &binding, Frame &frame, PyObject *result) {
    Object held = take(result);
    for (const auto &step : binding.steps) step->finish(frame, held);
    if (frame.has_notes()) {
        const SharedGroup &group = frame.noted().group;
        if (group && result && is_wrapper(result)) library->wrappers->add_to_group(result, group);
        for (const Object &finisher : std::exchange(frame.note().finishers, {})) finisher();
    }
    if (all_threads->subjects > 0) for_each_watcher([&](CallWatcher &each) { each.finish(*frame.call, held); });
    if (frame.has_notes() && frame.noted().error) std::rethrow_exception(frame.noted().error);
    return held.release().ptr();
}

std::size_t position_of_null_reference(const Call &call) {
    for (std::size_t at = 0; at < call.count; ++at) {
        if (call.args[at] == Py_None && !has_position(binding_of(call).target.nullable, at)) return at;
    }
    return call.count;
}

// For the exception that is being handled. False if it only says that the arguments are not for this overload.
BINDLINE_COLD bool note_exception(Frame &frame, Mismatch &mismatch) {
    try {
        throw;
    } catch (const NullReference &) {
        mismatch.note(*frame.call, position_of_null_reference(*frame.call));
        return false;
    } catch (...) {
        if (frame.loading != Frame::loaded) throw;
        // A callback's exception is the likely cause of any that follows it.
        if (!frame.note().error) frame.note().error = std::current_exception();
        return true;
    }
}

// For a call that may reach a callback. callbacks/unwinding.cpp comes back here if C++ cannot take that one's
// exception.
BINDLINE_NOINLINE PyObject *run_with_escape(const Binding &binding, Frame &frame) {
    EscapePoint escape;
    escape.stack = BINDLINE_FRAME_ADDRESS;
    frame.escape = &escape;
    const std::unique_ptr<Frame, void (*)(Frame *)> reset(&frame, [](Frame *own) { own->escape = nullptr; });
    // NOLINTNEXTLINE(cert-err52-cpp): no exception can pass the function that is left.
    if (setjmp(escape.registers) == 0) return binding.run(*frame.call, binding.target.function, frame);
    if (frame.released) frame.return_to_python();
    std::rethrow_exception(frame.noted().error);
}

// Null if the arguments are not for this overload.
BINDLINE_ALWAYS_INLINE inline PyObject *run_call(const Binding &binding, const Call &call, Mismatch &mismatch) {
    Threads &threads = *all_threads;
    const bool has_steps = !binding.steps.empty();
    Frame frame(binding, &call);
    if ((has_steps || threads.subjects > 0) && !is_admitted(binding, call)) return nullptr;
    ++threads.calls_started;
    PyObject *result = nullptr;
    try {
        const bool may_call_back = threads.callbacks > 0 || binding.target.takes_callables;
        result = may_call_back ? run_with_escape(binding, frame) : binding.run(call, binding.target.function, frame);
        if (!result) {
            mismatch.note(call, frame.loading);
            return nullptr;
        }
    } catch (...) {
        if (!note_exception(frame, mismatch)) return nullptr;
    }
    const bool is_finished = !has_steps && threads.subjects == 0 && !frame.has_notes();
    return is_finished ? result : finish_call(binding, frame, result);
}

// One pass over a function's overloads.
struct Trial {
    Arguments given;
    bool convert;
    bool is_overloaded;
    Mismatch &mismatch;
    // A pass that converts takes only the overloads of this cost, and notes the next higher one.
    Cost cost = 0;
    Cost next_cost = unaffordable;

    bool affords(const Binding &binding, PyObject *const *values) {
        const Cost own = conversion_cost(binding, values);
        if (own > cost && own < next_cost) next_cost = own;
        return own == cost;
    }
};

BINDLINE_NOINLINE PyObject *run_overload(const Binding &binding, PyObject *const *values, Trial &trial) {
    const bool is_contested = trial.convert && trial.is_overloaded;
    if (is_contested && !trial.affords(binding, values)) return nullptr;
    if (!trial.convert && binding.target.numbers && has_scoped_enum_for_number(binding, values)) return nullptr;
    const Positions convertible = trial.convert ? binding.convertible | binding.reluctant : 0;
    return run_call(binding, {binding, values, binding.target.count, convertible, trial.is_overloaded}, trial.mismatch);
}

// A dict of the keywords that name no parameter.
Object other_keywords(const Binding &binding, const Arguments &given) {
    Object others = given.keywords_as_dict();
    for (const Parameter &each : binding.parameters) {
        if (given.named(each.name)) others.attr("pop")(each.name);
    }
    return others;
}

// Puts keywords and defaults in their places first.
PyObject *run_arranged(const Binding &binding, Trial &trial) {
    const Arguments given = trial.given;
    const bool has_rest = binding.target.has_rest;
    const std::size_t named = binding.target.named();
    if (given.count > named && !has_rest) return nullptr;
    PyObject *few[16];
    const std::unique_ptr<PyObject *[]> many(named + 2 <= std::size(few) ? nullptr : new PyObject *[named + 2]);
    PyObject **values = many ? many.get() : few;
    std::size_t keywords_used = 0;
    for (std::size_t at = 0; at < named; ++at) {
        if (at < given.count) {
            values[at] = given.values[at];
        } else if (PyObject *by_keyword = given.named(binding.parameters[at].name)) {
            values[at] = by_keyword;
            ++keywords_used;
        } else if (binding.parameters[at].fallback) {
            values[at] = binding.parameters[at].fallback;
        } else {
            return nullptr;
        }
    }
    const Object others = binding.target.has_keywords ? other_keywords(binding, given) : Object();
    if (others) keywords_used += std::size_t(PyDict_Size(others.ptr()));
    if (keywords_used != given.keyword_count()) return nullptr;
    const Object rest = has_rest ? Object(given.from(named)) : Object();
    values[named] = rest.ptr();
    values[named + std::size_t(has_rest)] = others.ptr();
    return run_overload(binding, values, trial);
}

bool fits_as_given(const Binding &binding, const Arguments &given) {
    return given.count == binding.target.count && !given.keywords && !binding.target.has_rest &&
        !binding.target.has_keywords;
}

// Whether a `str` is given for a number, which needs no trial.
bool has_text_for_number(const Binding &binding, const Arguments &given) {
    for (Positions left = binding.target.numbers; left; left &= left - 1) {
        if (PyUnicode_CheckExact(given.values[lowest_bit(left)])) return true;
    }
    return false;
}

// `running` is left at the last overload that was tried.
PyObject *run_first_that_fits(const Binding &first, Trial &trial, const Binding *&running) {
    for (const Binding *each = &first; each; each = each->next) {
        running = each;
        PyObject *result = nullptr;
        if (!fits_as_given(*each, trial.given)) result = run_arranged(*each, trial);
        else if (trial.convert || !has_text_for_number(*each, trial.given))
            result = run_overload(*each, trial.given.values, trial);
        if (result) return result;
    }
    return nullptr;
}

PyObject *run_best(const Binding &first, const Arguments &given, Mismatch &mismatch, const Binding *&running) {
    const bool is_overloaded = first.next != nullptr;
    Trial trial{given, !is_overloaded, is_overloaded, mismatch};
    if (PyObject *result = run_first_that_fits(first, trial, running); result || !is_overloaded) return result;
    trial.convert = true;
    while (trial.cost != unaffordable) {
        if (PyObject *result = run_first_that_fits(first, trial, running)) return result;
        trial.cost = std::exchange(trial.next_cost, unaffordable);
    }
    return nullptr;
}

BINDLINE_ALWAYS_INLINE inline PyObject *run_function(const Binding &first, const Arguments &given) noexcept {
    const Binding *running = &first;
    try {
        Mismatch mismatch;
        PyObject *result = !first.next && fits_as_given(first, given)
            ? run_call(first, {first, given.values, given.count, first.convertible, false}, mismatch)
            : run_best(first, given, mismatch, running);
        if (!result) result = try_last_resorts(first, given);
        if (all_threads->subjects > 0) for_each_watcher([](CallWatcher &each) { each.tidy_up(); });
        return result ? result : refuse(first, mismatch, given);
    } catch (...) {
        running->raise();
        return nullptr;
    }
}

} // namespace

PyObject *dispatch(const Binding &first, const Arguments &given) noexcept { return run_function(first, given); }

PyObject *call_native_bindings(PyObject *self, PyObject *const *values, std::size_t count, PyObject *keywords) {
    return run_function(*reinterpret_cast<Native *>(self)->bindings,
                        {values, std::size_t(PyVectorcall_NARGS(count)), keywords});
}

PyObject *try_overload(const Binding &binding, PyObject *const *values, Positions convertible) {
    Mismatch mismatch;
    return run_call(binding, {binding, values, binding.target.count, convertible, true}, mismatch);
}

PyObject *try_overloads(const Binding &first, const Arguments &given, bool convert) {
    Mismatch mismatch;
    const Binding *running = &first;
    Trial exact{given, false, true, mismatch};
    return convert ? run_best(first, given, mismatch, running) : run_first_that_fits(first, exact, running);
}

CallStep::CallStep() { all_threads->enter_cxx = enter_cxx; }

CallWatcher::CallWatcher() {
    all_threads->enter_cxx = enter_cxx;
    watchers->push_back(this);
}

bool CallWatcher::admits(const Call &) { return true; }
void CallWatcher::enter(const Call *, bool) {}
void CallWatcher::finish(const Call &, Handle) {}
void CallWatcher::tidy_up() {}

void CallWatcher::set_subjects(std::size_t count) {
    all_threads->subjects = all_threads->subjects - own_subjects + count;
    own_subjects = count;
}

BINDLINE_END()
