// What a call does besides converting and calling: to lifetimes, to const objects, and to copies of elements.
#pragma once

#include "natives.hpp"

namespace bindline BINDLINE_HIDDEN {

// Runs support code that is written in Python, once for all modules, and gives its globals.
BINDLINE_ONCE Handle run_python(const char *name, const char *code) {
    Handle &known = registry().python_code[name];
    if (known) return known;
    Object globals = dict_of({{"__name__", text_of(name)}, {"__builtins__", module_named("builtins")}});
    steal(PyEval_EvalCode(steal(Py_CompileString(code, name, Py_file_input)).ptr(), globals.ptr(), globals.ptr()));
    return known = globals.release();
}

// The lengths that the callback which is being converted is given.
BINDLINE_ONCE TextLengths loading_text_lengths() {
    const Frame *frame = loading_frame();
    if (!frame || !frame->call) return {};
    const auto &lengths = frame->call->effects.text_lengths;
    return frame->loading < lengths.size() ? lengths[frame->loading] : TextLengths();
}

// Moves a converted argument to the heap, for its keeper to keep.
template <class T> T &retain(std::shared_ptr<T> value) {
    const Gil gil;
    this_thread().frame->more().retained.push_back(capsule_owning(new std::shared_ptr<T>(value)));
    return *value;
}

template <class T> const T &retain_copy(const T &value) { return retain(std::make_shared<T>(value)); }

inline Handle argument(const Call &call, std::size_t index) { return call.args[index]; }

template <class Visit> void for_each_argument(const Call &call, Positions wanted, Visit &&visit) {
    for (; wanted; wanted &= wanted - 1) visit(argument(call, lowest_bit(wanted)));
}

// The arguments, and what conversion has made of them.
BINDLINE_ONCE std::vector<Handle> given_to_cxx(const Frame &frame, Positions wanted) {
    std::vector<Handle> given;
    for_each_argument(*frame.call, wanted, [&](Handle each) { given.push_back(each); });
    for (const auto &[position, made] : frame.noted().stand_ins) {
        if (position < 64 && (wanted >> position & 1)) given.push_back(made);
    }
    return given;
}

// False lets the const overload have its turn.
BINDLINE_ONCE bool may_write(const Call &call, Positions written) {
    Handle refused;
    for_each_argument(call, written, [&](Handle given) { refused = is_read_only(given) ? given : refused; });
    if (!refused || call.is_overloaded) return !refused;
    throw type_error("this " + class_label(refused) + " is const in C++, so it cannot be changed; change a copy.copy() of it");
}

BINDLINE_ONCE bool suits_callables(const Effects &effects, const Call &call) {
    static Handle code;
    if (!code) {
        code = run_python("bindline.callables",
#include "callables.inc"
        );
    }
    auto suits = [&](const auto &each) { return to_cxx<bool>(code["suits"](argument(call, each.first), each.second)); };
    return std::all_of(effects.callables.begin(), effects.callables.end(), suits);
}

// Tells the link of each written copy of an element to `refresh` it, or to `commit` it to its container.
BINDLINE_ONCE void notify_links(const Call &call, Positions written, const char *what) {
    for_each_argument(call, written, [&](Handle given) {
        const Handle root = root_of(given);
        if (const Ties *ties = find_ties(root); ties && ties->link) share(ties->link).attr(what)(root);
    });
}

BINDLINE_ONCE void count_changes(const Call &call, Positions written) {
    for_each_argument(call, written, [](Handle given) {
        if (Ties *ties = find_ties(given)) ++ties->changes;
    });
}

BINDLINE_ONCE void keep_if_pointed_to(const Keeper &keeper, Handle nurse, Handle given) {
    // The elements of a list are reached through the array that was made of it.
    if (is_wrapper(nurse) && (is_collection(given) || points_to(nurse, given))) keeper.keep(given);
}

// The first pointer in a result is Python's to free. Text has been copied, and so is freed at once.
BINDLINE_ONCE void take_resource(Handle result, void (*free)(void *)) {
    bool taken = false;
    for_each_leaf(result, [&](Handle each, bool) {
        const bool is_text = PyUnicode_Check(each.ptr()) && has_attribute(each, "address");
        if (!(is_text || (is_wrapper(each) && !owns_its_object(each))) || std::exchange(taken, true)) return;
        if (!is_text) return own_resource(each, free);
        free(PyLong_AsVoidPtr(each.attr("address").ptr()));
        each.attr("address") = 0;
    });
}

BINDLINE_ONCE void apply_keeping(const Frame &frame, const Keeping &keeping, const Keeper &keeper) {
    const bool is_copy = keeping.how != Keeps::kept && keeping.how != Keeps::stored && keeping.how != Keeps::probed;
    keeper.review_exports();
    for (Handle given : given_to_cxx(frame, keeping.arguments)) {
        if (keeping.how == Keeps::shared) keeper.share_in(given);
        else if (keeping.how == Keeps::probed) keep_if_pointed_to(keeper, argument(*frame.call, std::size_t(keeping.keeper)), given);
        else if (is_copy) keeper.inherit(given, keeping.how == Keeps::cloned);
        else keeper.keep(given, keeping.how == Keeps::stored);
    }
    if (is_copy) return;
    for (const Object &made : frame.noted().retained) keeper.keep(made);
}

// `result` is null if the call threw, which it may have done after storing a pointer.
BINDLINE_ONCE void apply_effects(const Frame &frame, const Effects &effects, const Call &call, Handle result) {
    if (effects.ties_result && result) adopt(result, effects.access, given_to_cxx(frame, effects.sources));
    if (effects.freed_by) take_resource(result, effects.freed_by);
    for (const Keeping &keeping : effects.keeps) {
        if (keeping.keeper != the_result) {
            apply_keeping(frame, keeping, Keeper(keeping.keeper == the_library ? Handle() : argument(call, std::size_t(keeping.keeper))));
            continue;
        }
        for_each_leaf(result, [&](Handle each, bool is_new) {
            // An object that C++ shares was not made by this call.
            if (is_new && owns_its_object(each) && !is_shared_with_cxx(each)) apply_keeping(frame, keeping, Keeper(each, std::in_place));
        });
    }
    if (!result) return;
    auto named = [&](int position) { return position == the_result ? result : argument(call, std::size_t(position)); };
    for (auto [nurse, patient] : effects.keep_alive) {
        if (is_wrapper(named(nurse))) Keeper(named(nurse), std::in_place).keep(named(patient));
        else keep_alive_by(named(nurse), named(patient));
    }
}
}  // namespace bindline
