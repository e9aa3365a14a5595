// Picks an overload and runs it. Each overload is tried with exact types first, and then with conversions.
#pragma once

#include "mismatches.hpp"

namespace bindline BINDLINE_HIDDEN {

// What only some calls need before C++ runs. False if the call is not for this overload.
BINDLINE_ONCE bool prepare_call(const Effects &effects, const Call &call, const void *&freed) {
    if (effects.written && registry().read_only_count && !may_write(call, effects.written)) return false;
    if (!effects.callables.empty() && !suits_callables(effects, call)) return false;
    freed = effects.frees && is_wrapper(call.args[0]) ? address_of(call.args[0]) : nullptr;
    if (freed) require_no_views(freed);
    if (registry().link_count) notify_links(call, effects.written, "refresh");
    if (!registry().shadows.empty()) synchronize_shadows();
    return true;
}

// And after it. `result` is null if it threw.
BINDLINE_ONCE void finish_call(const Effects &effects, const Call &call, Frame &frame, Handle result, const void *freed) {
    const Registry &all = registry();
    if (result || !call.is_constructor()) apply_effects(frame, effects, call, result);
    if (freed) end_resource(freed);
    if (all.flush_files) all.flush_files();
    if (frame.notes) {
        for (const Object &finish : std::exchange(frame.notes->finishers, {})) finish();
    }
    if (!all.shadows.empty()) synchronize_shadows();
    if (all.iterations) count_changes(call, effects.written);
    if (all.link_count) notify_links(call, effects.written, "commit");
    if (frame.noted().error) std::rethrow_exception(frame.noted().error);
}

// For the exception that is being handled. Gives the position of a reference that was given `None`, if that is why.
BINDLINE_COLD inline std::size_t note_exception(const Binding &binding, const Call &call, Frame &frame) {
    try {
        throw;
    } catch (const NullReference &) {
        std::size_t at = 0;
        while (at < call.count && !(call.args[at] == Py_None && !(at < 64 && binding.target.nullable >> at & 1))) ++at;
        return at;
    } catch (...) {
        if (frame.loading != Frame::loaded) throw;
        // A callback's exception is the likely cause of any that follows it.
        if (!frame.more().error) frame.more().error = std::current_exception();
        return Frame::loaded;
    }
}

inline PyObject *construct(const Binding &binding, const Call &call, Frame &frame) {
    Construction made;
    made.wrapper = call.args[0];
    made.is_subclass = Py_TYPE(call.args[0]) != class_of(binding.constructs);
    if (made.is_subclass && !PyObject_TypeCheck(call.args[0], class_of(binding.constructs))) throw type_error("__init__(self, ...) called with invalid or missing `self` argument");
    if (is_constructed(made.wrapper, binding.constructs)) return none().release().ptr();
    frame.construction = &made;
    PyObject *result = binding.target.convert(call, binding.target.callee, frame);
    if (result) finish_construction(binding.constructs, made);
    return result;
}

// Null if the arguments are not for this overload.
BINDLINE_ALWAYS_INLINE inline PyObject *run_call(const Binding &binding, const Call &call, Mismatch &mismatch) {
    Registry &all = registry();
    const bool is_watched = all.link_count || !all.shadows.empty();
    const void *freed = nullptr;
    const bool is_prepared = is_watched || (binding.written && all.read_only_count) || binding.frees || !binding.callables.empty();
    if (is_prepared && !prepare_call(binding, call, freed)) return nullptr;
    Frame frame(binding, &call);
    ++all.calls;
    PyObject *result = nullptr;
    try {
        result = binding.constructs ? construct(binding, call, frame) : binding.target.convert(call, binding.target.callee, frame);
        if (!result) return mismatch.note(binding, call, frame.loading), nullptr;
    } catch (...) {
        if (const std::size_t at = note_exception(binding, call, frame); at != Frame::loaded) return mismatch.note(binding, call, at), nullptr;
    }
    if (!is_watched && !frame.notes && !all.iterations && !all.flush_files) {
        if (!binding.has_some) return result;
        const bool is_only_view = binding.sources == 1 && binding.keeps.empty() && binding.keep_alive.empty() && !binding.freed_by && !binding.frees;
        if (is_only_view && adopt_plain_view(result, binding.access, call.args[0])) return result;
    }
    Object held = take(result);
    finish_call(binding, call, frame, held, freed);
    return held.release().ptr();
}

BINDLINE_ONCE PyObject *run_overload(const Binding &binding, PyObject *const *values, bool convert, bool is_overloaded, Mismatch &mismatch) {
    return run_call(binding, {binding, values, binding.target.count, convert ? binding.convertible : 0, is_overloaded}, mismatch);
}

// Puts keywords and defaults in their places first.
BINDLINE_ONCE PyObject *run_arranged(const Binding &binding, Arguments given, bool convert, bool is_overloaded, Mismatch &mismatch) {
    const std::size_t named = binding.target.count - binding.has_rest;
    if (given.count > named && !binding.has_rest) return nullptr;
    PyObject *few[16];
    const std::unique_ptr<PyObject *[]> many(named < std::size(few) ? nullptr : new PyObject *[named + 1]);
    PyObject **values = many ? many.get() : few;
    std::size_t used = 0;
    for (std::size_t at = 0; at < named; ++at) {
        PyObject *value = at < given.count ? given.values[at] : given.named(binding.parameters[at].name);
        used += value && at >= given.count;
        if (!(values[at] = value ? value : binding.parameters[at].fallback)) return nullptr;
    }
    const Object rest = binding.has_rest ? Object(given.from(named)) : Object();
    values[named] = rest.ptr();
    return used == given.keyword_count() ? run_overload(binding, values, convert, is_overloaded, mismatch) : nullptr;
}

inline bool fits_as_given(const Binding &binding, Arguments given) { return given.count == binding.target.count && !given.keywords && !binding.has_rest; }

// Whether a `str` is given for a number, which needs no trial.
inline bool has_text_for_number(const Binding &binding, Arguments given) {
    for (Positions left = binding.target.numbers; left; left &= left - 1) {
        if (PyUnicode_CheckExact(given.values[lowest_bit(left)])) return true;
    }
    return false;
}

// What Python gets for a call of the function whose first overload this is.
BINDLINE_ALWAYS_INLINE inline PyObject *dispatch(const Binding &first, Arguments given) noexcept {
    const Binding *running = &first;
    [[maybe_unused]] const Temporaries temporaries{};
    try {
        Mismatch mismatch;
        PyObject *result = nullptr;
        if (!first.next && fits_as_given(first, given)) {
            result = run_call(first, {first, given.values, given.count, first.convertible, false}, mismatch);
        } else {
            for (int convert = !first.next; convert < 2 && !result; ++convert) {
                for (const Binding *each = &first; each && !result; each = each->next) {
                    if (!fits_as_given(*(running = each), given)) result = run_arranged(*each, given, convert, first.next, mismatch);
                    else if (convert || !has_text_for_number(*each, given)) result = run_overload(*each, given.values, convert, first.next, mismatch);
                }
            }
        }
        if (!registry().pinned.empty() || !registry().orphans.empty()) sweep();
        return result ? result : refuse(first, mismatch, given);
    } catch (...) {
        running->raise();
        return nullptr;
    }
}

BINDLINE_ONCE PyObject *dispatch_anywhere(const Binding &first, Arguments given) noexcept { return dispatch(first, given); }
}  // namespace bindline
