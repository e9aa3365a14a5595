// Defines pybind11 functions with little work for the compiler.
//
// `py::class_::def` instantiates some thirty templates for each signature and list of attributes, which is most of
// the time that a module takes to build. Here a signature costs one function, and the attributes are plain data.
// What Python gets is the same: a pybind11 function, with pybind11's dispatcher and casters.
#pragma once

#include "signatures.hpp"

#include <cstring>
#include <limits>
#include <string>
#include <typeinfo>

namespace bindline BINDLINE_HIDDEN {

using Sequence = py::sequence;

// One attribute of a binding.
struct Extra {
    enum class Kind { keyword, default_value, doc, policy, is_operator, result, keeps, writes, keep_alive, text_length, gil, takes, freed_by, frees, callable, leaves_lists } kind;
    const void *pointer = nullptr;
    Positions first = 0, second = 0;

    Extra(const py::arg &keyword) : kind(Kind::keyword), pointer(&keyword) {}
    Extra(const py::arg_v &keyword) : kind(Kind::default_value), pointer(&keyword) {}
    Extra(const char *doc) : kind(Kind::doc), pointer(doc) {}
    Extra(py::return_value_policy policy) : kind(Kind::policy), first(Positions(policy)) {}
    Extra(py::is_operator) : kind(Kind::is_operator) {}
    Extra(Kind own_kind, Positions one, Positions other = 0) : kind(own_kind), first(one), second(other) {}
};
using Extras = std::initializer_list<Extra>;

template <int... I> constexpr Positions positions = ((Positions(1) << I) | ... | 0);

// The result points into these arguments.
template <int... I> Extra view() { return {Extra::Kind::result, positions<I...>, Positions(Access::writable)}; }
template <int... I> Extra const_view() { return {Extra::Kind::result, positions<I...>, Positions(Access::read_only)}; }
template <int... I> Extra borrows() { return {Extra::Kind::result, positions<I...>, Positions(Access::borrowed)}; }
template <int... I> Extra member_view() { return {Extra::Kind::result, positions<I...>, Positions(Access::inherited)}; }
inline Extra keeping(int keeper, Keeps how, Positions arguments) { return {Extra::Kind::keeps, Positions(keeper) << 3 | Positions(how), arguments}; }
// The argument `Keeper` keeps these arguments, and whatever the call has retained.
template <int Keeper, int... I> Extra kept_by() { return keeping(Keeper, Keeps::kept, positions<I...>); }
template <int Keeper, int... I> Extra stored_by() { return keeping(Keeper, Keeps::stored, positions<I...>); }
// `Keeper` keeps a copy of them, and so what they point to.
template <int Keeper, int... I> Extra copied_by() { return keeping(Keeper, Keeps::copied, positions<I...>); }
template <int Keeper, int... I> Extra cloned_by() { return keeping(Keeper, Keeps::cloned, positions<I...>); }
template <int Keeper, int... I> Extra shared_by() { return keeping(Keeper, Keeps::shared, positions<I...>); }
template <int Keeper, int... I> Extra probed_by() { return keeping(Keeper, Keeps::probed, positions<I...>); }
// Python frees the result with this function, unless the result is given to a binding that `frees` its argument.
inline Extra freed_by(void (*free)(void *)) { return {Extra::Kind::freed_by, reinterpret_cast<std::uintptr_t>(free)}; }
inline Extra frees() { return {Extra::Kind::frees, 0}; }
// What an argument takes, for a TypeError.
template <int I> Extra takes(const char *words) { return {Extra::Kind::takes, I, reinterpret_cast<std::uintptr_t>(words)}; }
template <int Nurse, int Patient> Extra keep_alive() { return {Extra::Kind::keep_alive, Positions(Nurse), Positions(Patient)}; }
// The argument `Callback` is given a text with its length.
template <int Callback, int Text, int Length> Extra text_length() { return {Extra::Kind::text_length, Callback, Positions(Text) << 32 | Length}; }
// The overload declines a callable that is written for the callback of a later one. See `suits` in callables.py.
template <int I> Extra callable(const char *lists) { return {Extra::Kind::callable, I, reinterpret_cast<std::uintptr_t>(lists)}; }
inline Extra leaves_lists() { return {Extra::Kind::leaves_lists, 0}; }
inline Extra releases_gil() { return {Extra::Kind::gil, Positions(GilUse::released)}; }
inline Extra keeps_gil() { return {Extra::Kind::gil, Positions(GilUse::kept)}; }
// C++ may write to these arguments.
template <int... I> Extra writes() { return {Extra::Kind::writes, positions<I...>}; }

template <class Caster> struct Described {
    static constexpr auto name = Caster::name;
    static constexpr auto types = decltype(name)::types();
    static constexpr TypeText text{name.text, types.data()};
};

// A pointer to a function or method, or anything else that is as small.
struct Callee {
    void *words[2] = {};

    template <class F> explicit Callee(F pointer) {
        static_assert(sizeof pointer <= sizeof words);
        std::memcpy(words, &pointer, sizeof pointer);
    }
    template <class F> F as() const {
        F pointer;
        std::memcpy(&pointer, words, sizeof pointer);
        return pointer;
    }
};

// A C++ function with the code that converts for it. The result's type is the last of `types`.
struct Target {
    py::handle (*convert)(Call &, const Callee &, Frame &);
    Callee callee;
    const TypeText *types;
    std::size_t count;
    Positions written = 0, nullable = 0;
};

// The type that a parameter is loaded as.
template <class A> struct Loaded {
    using type = A;
};
// The type that a result is converted as.
template <class R> struct Returned {
    using type = std::conditional_t<std::is_void_v<R>, py::detail::void_type, R>;
};
template <class A> using caster_for = py::detail::make_caster<typename Loaded<A>::type>;

template <std::size_t I, class Caster> struct Slot {
    Caster caster;
};

// An argument must be an integer, and not merely equal to one, so that it leaves a later overload its numbers.
template <class A> constexpr bool may_convert = !std::is_integral_v<std::decay_t<A>> || std::is_same_v<std::decay_t<A>, bool> || std::is_same_v<A, char>;

template <class T> constexpr bool is_python = std::is_same_v<T, Object> || std::is_same_v<T, Handle> || std::is_same_v<T, Sequence>;
template <class... T> constexpr bool uses_python = (is_python<bare<T>> || ...);

template <class R, class F, class... V> R run(Frame &frame, F *function, V &&...values) {
    const Running running(frame, uses_python<R, V...>);
    return function(std::forward<V>(values)...);
}

template <class R, class F, class C, class Self, class... V> R run(Frame &frame, F C::*method, Self &self, V &&...values) {
    const Running running(frame, false);
    return (self.*method)(std::forward<V>(values)...);
}

template <class Indices, class F, class R, class... A> struct Signature;
template <std::size_t... I, class F, class R, class... A> struct Signature<std::index_sequence<I...>, F, R, A...> : Slot<I, caster_for<A>>... {
    using Result = py::detail::make_caster<typename Returned<R>::type>;
    static constexpr Positions nullable = ((I < 64 && std::is_pointer_v<typename Loaded<A>::type> ? Positions(1) << I % 64 : 0) | ... | 0);
    static constexpr TypeText types[] = {Described<caster_for<A>>::text..., Described<Result>::text};

    static py::handle convert(Call &call, const Callee &callee, Frame &frame) {
        [[maybe_unused]] Signature slots;
        if (!((frame.loading = I, slots.Slot<I, caster_for<A>>::caster.load(call.args[I], may_convert<A> && call.args_convert[I])) && ...)) return PYBIND11_TRY_NEXT_OVERLOAD;
        if constexpr (std::is_void_v<R>) {
            run<R>(frame, callee.as<F>(), py::detail::cast_op<typename Loaded<A>::type>(std::move(slots.Slot<I, caster_for<A>>::caster))...);
            return py::none().release();
        } else {
            const auto policy = py::detail::return_value_policy_override<R>::policy(call.func.policy);
            return Result::cast(run<R>(frame, callee.as<F>(), py::detail::cast_op<typename Loaded<A>::type>(std::move(slots.Slot<I, caster_for<A>>::caster))...), policy, call.parent);
        }
    }
};

template <class R, class... A, class F> Target target_of(F callee, Positions written = 0) {
    using Own = Signature<std::index_sequence_for<A...>, F, R, A...>;
    return {Own::convert, Callee(callee), Own::types, sizeof...(A), written, Own::nullable};
}

template <class R, class... A> Target target(R (*function)(A...)) { return target_of<R, A...>(function); }
template <class R, class C, class... A> Target target(R (C::*method)(A...)) { return target_of<R, C &, A...>(method, positions<0>); }
template <class R, class C, class... A> Target target(R (C::*method)(A...) const) { return target_of<R, const C &, A...>(method); }

// What a pybind11 function of ours holds.
struct Binding : Effects {
    Target target;
    Wording wording;
};

// What only some calls need before C++ runs.
BINDLINE_NOINLINE inline const void *prepare_call(const Effects &effects, const Call &call) {
    const void *freed = effects.frees && is_wrapper(call.args[0]) ? address_of(call.args[0]) : nullptr;
    if (freed) require_no_views(freed);
    if (registry().link_count) notify_links(call, effects.written, "refresh");
    if (!registry().shadows.empty()) synchronize_shadows();
    return freed;
}

// And after it. `result` is null if it threw.
BINDLINE_NOINLINE inline void finish_call(const Effects &effects, Call &call, Frame &frame, Handle result, const void *freed) {
    const Registry &all = registry();
    if (result && call.init_self) finish_construction(call);
    if (result || !call.init_self) apply_effects(frame, effects, call, result);
    if (freed) end_resource(freed);
    if (all.flush_files) all.flush_files();
    for (const Object &finish : std::exchange(frame.finishers, {})) finish();
    if (!all.shadows.empty()) synchronize_shadows();
    if (all.iterations) count_changes(call, effects.written);
    if (all.link_count) notify_links(call, effects.written, "commit");
    if (frame.error) std::rethrow_exception(frame.error);
}

// A parameter that allows no conversion still takes another module's object of its own type.
BINDLINE_COLD inline bool admit_twin(const Target &target, Call &call, std::size_t at) {
    if (at >= target.count || call.args_convert[at] || !target.types[at].types[0] || (at == 0 && call.init_self)) return false;
    const py::detail::type_info *wanted = py::detail::get_type_info(*target.types[at].types[0]);
    if (!wanted || !twin_class_of(call.args[at], wanted->type)) return false;
    decltype(call.args_convert) flags;
    for (std::size_t each = 0; each < call.args.size(); ++each) flags.push_back(each == at || call.args_convert[each]);
    return call.args_convert = std::move(flags), true;
}

// Null if the arguments are not for this overload.
BINDLINE_ALWAYS_INLINE inline Object run_call(const Binding &binding, Call &call) {
    const Effects &effects = binding;
    const Target &target = binding.target;
    Registry &all = registry();
    Frame frame(effects, &call);
    ++all.calls;
    const bool is_watched = all.link_count || !all.shadows.empty() || effects.frees;
    const void *freed = is_watched ? prepare_call(effects, call) : nullptr;
    Object result;
    try {
        Handle converted;
        do converted = target.convert(call, target.callee, frame);
        while (converted.ptr() == PYBIND11_TRY_NEXT_OVERLOAD && admit_twin(target, call, frame.loading));
        if (converted.ptr() == PYBIND11_TRY_NEXT_OVERLOAD) return note_mismatch(call, frame.loading), Object();
        result = steal(converted.ptr());
    } catch (const py::reference_cast_error &) {
        // Some reference was given `None`.
        std::size_t at = 0;
        while (at < call.args.size() && !(argument(call, at).is_none() && !(at < 64 && target.nullable >> at & 1))) ++at;
        return note_mismatch(call, at), Object();
    } catch (...) {
        if (frame.loading != Frame::loaded) throw;
        // A callback's exception is the likely cause of any that follows it.
        if (!frame.error) frame.error = std::current_exception();
    }
    const bool has_effects = effects.ties_result || !effects.keeps.empty() || !effects.keep_alive.empty() || effects.freed_by;
    if (has_effects || is_watched || frame.error || !frame.finishers.empty() || all.iterations || all.flush_files) finish_call(effects, call, frame, result, freed);
    return result;
}

inline Handle call_binding(Call &call) {
    const auto &binding = *static_cast<const Binding *>(call.func.data[0]);
    const Registry &all = registry();
    if (binding.written && all.read_only_count && !may_write(call, binding.written)) return PYBIND11_TRY_NEXT_OVERLOAD;
    if (!binding.callables.empty() && !suits_callables(binding, call)) return PYBIND11_TRY_NEXT_OVERLOAD;
    Object result = run_call(binding, call);
    if (!all.pinned.empty() || !all.orphans.empty()) sweep();
    return result ? result.release() : Handle(PYBIND11_TRY_NEXT_OVERLOAD);
}

inline Binding *binding_of(const py::detail::function_record &record) { return record.impl == registry().call_binding ? static_cast<Binding *>(record.data[0]) : nullptr; }

enum class Role { function, method, constructor };

class Function : public py::cpp_function {
public:
    BINDLINE_COLD Function(const Target &target, Extras extras, py::handle scope = {}, const char *name = "", Role role = Role::function) {
        auto record = make_function_record();
        const py::object sibling = scope ? py::getattr(scope, name, py::none()) : py::none();
        record->name = const_cast<char *>(name);
        record->scope = scope;
        record->sibling = sibling;
        record->is_method = role != Role::function;
        record->is_new_style_constructor = role == Role::constructor;
        record->has_args = target.count > 0 && std::strstr(target.types[target.count - 1].text, "*args");
        record->nargs_pos = std::uint16_t(target.count - record->has_args);
        auto *binding = new Binding{{}, target, {target.types, target.nullable, {}}};
        binding->written = target.written;
        record->impl = registry().call_binding;
        record->data[0] = binding;
        record->free_data = [](py::detail::function_record *owner) { delete static_cast<Binding *>(owner->data[0]); };
        for (const Extra &extra : extras) apply(extra, *record, *binding);

        std::string text = "(";
        std::vector<const std::type_info *> types;
        for (std::size_t index = 0; index <= target.count; ++index) {
            const TypeText &type = target.types[index];
            text += index < target.count ? std::string(index ? ", {" : "{") + type.text + "}" : std::string(") -> @$") + type.text + "@!";
            for (auto *each = type.types; *each; ++each) types.push_back(*each);
        }
        types.push_back(nullptr);
        initialize_generic(std::move(record), text.c_str(), types.data(), target.count);
        auto *function = reinterpret_cast<PyCFunctionObject *>(py::detail::get_function(*this).ptr());
        if (binding_of(record_of(function->m_self))) function->m_ml->ml_meth = reinterpret_cast<PyCFunction>(reinterpret_cast<void (*)()>(explaining(dispatcher)));
        if (scope && !record_of(function->m_self).next) set_signature(*this, parameter_list(record_of(function->m_self)));
    }

    // Names the attribute that a setter is for.
    static void label(Handle setter, const char *attribute) {
        if (!PyCFunction_Check(setter.ptr())) return;
        if (Binding *binding = binding_of(record_of(PyCFunction_GET_SELF(setter.ptr())))) binding->wording.attribute = attribute;
    }

private:
    static const py::detail::function_record &record_of(PyObject *self) { return *py::detail::function_record_ptr_from_PyObject(self); }

    static std::vector<Handle> positional(PyObject *const *values, std::size_t count, PyObject *) { return {values, values + PyVectorcall_NARGS(count)}; }
    static std::vector<Handle> positional(PyObject *tuple, PyObject *) { return positional(PySequence_Fast_ITEMS(tuple), std::size_t(PyTuple_GET_SIZE(tuple)), nullptr); }

    // pybind11's dispatcher, whose parameters differ between its releases, with a clearer TypeError.
    template <class... A> static auto explaining(PyObject *(*)(PyObject *, A...)) -> PyObject *(*)(PyObject *, A...) {
        return [](PyObject *self, A... arguments) -> PyObject * {
            Mismatch &latest = this_thread().mismatch;
            const Mismatch outer = std::exchange(latest, {});
            PyObject *result = dispatcher(self, arguments...);
            const Mismatch own = std::exchange(latest, outer);
            if (!result && PyErr_ExceptionMatches(PyExc_TypeError)) reword(record_of(self), own, positional(arguments...));
            return result;
        };
    }

    BINDLINE_COLD static void reword(const py::detail::function_record &first, const Mismatch &mismatch, std::vector<Handle> arguments) {
        py::error_already_set error;
        // One that has a traceback comes from a callback.
        const bool is_own = !error.trace() && std::string(py::repr(error.value())).find("The following argument types are supported") != std::string::npos;
        if (!is_own) return error.restore();
        auto wording_of = [](const py::detail::function_record &each) -> const Wording * { return binding_of(each) ? &binding_of(each)->wording : nullptr; };
        if (first.is_method && !arguments.empty()) arguments.erase(arguments.begin());
        PyErr_SetString(PyExc_TypeError, (explain(first, mismatch, wording_of) + instantiation_advice(first.scope, first.name, &arguments)).c_str());
    }

    static void apply(const Extra &extra, py::detail::function_record &record, Binding &binding) {
        using Kind = Extra::Kind;
        Effects &effects = binding;
        switch (extra.kind) {
        case Kind::keyword: return py::detail::process_attribute<py::arg>::init(*static_cast<const py::arg *>(extra.pointer), &record);
        case Kind::default_value: return py::detail::process_attribute<py::arg_v>::init(*static_cast<const py::arg_v *>(extra.pointer), &record);
        case Kind::doc: record.doc = const_cast<char *>(static_cast<const char *>(extra.pointer)); return;
        case Kind::policy: record.policy = py::return_value_policy(extra.first); return;
        case Kind::is_operator: record.is_operator = true; return;
        case Kind::writes: effects.written = extra.first; return;
        case Kind::keeps: effects.keeps.push_back({int(std::int64_t(extra.first) >> 3), Keeps(extra.first & 7), extra.second}); return;
        case Kind::keep_alive: effects.keep_alive.emplace_back(int(extra.first), int(extra.second)); return;
        case Kind::takes: binding.wording.takes[extra.first] = reinterpret_cast<const char *>(extra.second); return;
        case Kind::freed_by: effects.freed_by = reinterpret_cast<void (*)(void *)>(extra.first); return;
        case Kind::callable:
            effects.callables.emplace_back(extra.first, reinterpret_cast<const char *>(extra.second));
            return;
        case Kind::leaves_lists:
            effects.leaves_lists = true;
            return;
        case Kind::frees: effects.frees = true; return;
        case Kind::gil: effects.gil = GilUse(extra.first); return;
        case Kind::text_length:
            effects.text_lengths.resize(record.nargs_pos);
            effects.text_lengths[extra.first].push_back({std::size_t(extra.second >> 32), std::size_t(std::uint32_t(extra.second))});
            return;
        case Kind::result:
            effects.ties_result = true;
            effects.sources = extra.first;
            effects.access = Access(extra.second);
            if (effects.access != Access::borrowed) record.policy = py::return_value_policy::reference;
        }
    }
};

template <class R, class... A> py::object function(R (*own)(A...), Extras extras = {}) { return Function(target(own), extras); }

template <class Lambda> void method(py::handle cls, const char *name, Lambda &&lambda, const char *doc = "") {
    // Under the name `__init__`, pybind11 would take the function for a constructor.
    const char *shown = std::string_view(name) == "__init__" ? "init" : name;
    py::setattr(cls, name, py::cpp_function(std::forward<Lambda>(lambda), py::name(shown), py::is_method(cls), doc));
}

// pybind11's metaclass would hand the value to the setter of a base's static member of this name.
inline void define(py::handle scope, const char *name, py::handle value) {
    if (!PyType_Check(scope.ptr())) return py::setattr(scope, name, value);
    if (PyType_Type.tp_setattro(scope.ptr(), py::str(name).ptr(), value.ptr()) != 0) throw py::error_already_set();
}

inline py::object module_name(py::handle scope) { return scope.attr(PyModule_Check(scope.ptr()) ? "__name__" : "__module__"); }

// pybind11 marks a module-local class so that other modules can load its objects, which bindline's own never need.
inline void keep_to_this_module(py::handle cls) { py::delattr(cls, PYBIND11_MODULE_LOCAL_ID); }
}  // namespace bindline
