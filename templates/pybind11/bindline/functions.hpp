// Defines pybind11 functions with little work for the compiler.
//
// `py::class_::def` instantiates some thirty templates for each signature and list of attributes, which is most of
// the time that a module takes to build. Here a signature costs one function, and the attributes are plain data.
// What Python gets is the same: a pybind11 function, with pybind11's dispatcher and casters.
#pragma once

#include "lifetimes.hpp"

#include <cstring>
#include <limits>
#include <string>
#include <typeinfo>

namespace bindline __attribute__((visibility("hidden"))) {

using Call = py::detail::function_call;

// Arguments by position. Argument 0 of a method or constructor is its object.
using Positions = std::uint64_t;

// In a callback: the position of a text, and that of its length.
struct TextLength {
    std::size_t text, length;
};
using TextLengths = std::vector<TextLength>;

constexpr int the_result = -1;

// What a call does to lifetimes, to const objects and to the GIL.
struct Effects {
    Access access = Access::writable;
    bool ties_result = false, releases_gil = false;
    Positions sources = 0, written = 0;
    // Each keeper, or -1 for the library, with the arguments that it keeps.
    std::vector<std::pair<int, Positions>> keeps;
    std::vector<std::pair<int, int>> keep_alive;
    // For each argument that is a callback.
    std::vector<TextLengths> text_lengths;
};

// One running call from Python.
struct Frame {
    static Frame *&innermost() {
        thread_local Frame *frame = nullptr;
        return frame;
    }
    explicit Frame(const Effects &own) : effects(own) {}
    Frame(const Frame &) = delete;
    ~Frame() { innermost() = outer; }

    const Effects &effects;
    Frame *const outer = std::exchange(innermost(), this);
    // The position of the argument that is being converted.
    std::size_t loading = 0;
    // An exception cannot pass through C code, so it waits here until the bound function returns.
    std::exception_ptr error;
    // Converted arguments that something will keep.
    std::vector<py::object> retained;
};

// The lengths that the callback which is being converted is given.
inline TextLengths loading_text_lengths() {
    const Frame *frame = Frame::innermost();
    return frame && frame->loading < frame->effects.text_lengths.size() ? frame->effects.text_lengths[frame->loading] : TextLengths();
}

// Moves a converted argument to the heap, for its keeper to keep.
template <class T> T &retain(std::shared_ptr<T> value) {
    py::gil_scoped_acquire gil;
    auto release = [](void *held) { delete static_cast<std::shared_ptr<T> *>(held); };
    Frame::innermost()->retained.push_back(py::capsule(new std::shared_ptr<T>(value), +release));
    return *value;
}

template <class T> const T &retain_copy(const T &value) { return retain(std::make_shared<T>(value)); }

// One attribute of a binding.
struct Extra {
    enum class Kind { keyword, default_value, doc, policy, is_operator, result, keeps, writes, keep_alive, text_length, releases_gil } kind;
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
// The argument `Keeper` keeps these arguments, and whatever the call has retained.
template <int Keeper, int... I> Extra kept_by() { return {Extra::Kind::keeps, Positions(Keeper), positions<I...>}; }
template <int... I> Extra keeps() { return kept_by<0, I...>(); }
template <int... I> Extra keeps_forever() { return kept_by<-1, I...>(); }
template <int Nurse, int Patient> Extra keep_alive() { return {Extra::Kind::keep_alive, Positions(Nurse), Positions(Patient)}; }
// The argument `Callback` is given a text with its length.
template <int Callback, int Text, int Length> Extra text_length() { return {Extra::Kind::text_length, Callback, Positions(Text) << 32 | Length}; }
inline Extra releases_gil() { return {Extra::Kind::releases_gil, 0}; }
// C++ may write to these arguments.
template <int... I> Extra writes() { return {Extra::Kind::writes, positions<I...>}; }

// A parameter's or result's type as pybind11 writes it into docstrings.
struct TypeText {
    const char *text;
    const std::type_info *const *types;
};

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
    Positions written = 0;
};

// The type that a parameter is loaded as.
template <class A> struct Loaded {
    using type = A;
};
template <class A> using caster_for = py::detail::make_caster<typename Loaded<A>::type>;

template <std::size_t I, class Caster> struct Slot {
    Caster caster;
};

// When it may convert, pybind11 truncates a numpy float to an integer without a word.
template <class A> constexpr bool may_convert = !std::is_integral_v<std::decay_t<A>> || std::is_same_v<std::decay_t<A>, bool>;

// While it lives, C++ runs.
class Running {
public:
    explicit Running(const Frame &frame) : state(frame.effects.releases_gil ? PyEval_SaveThread() : nullptr) {}
    Running(const Running &) = delete;
    ~Running() {
        if (state) PyEval_RestoreThread(state);
    }

private:
    PyThreadState *state;
};

template <class R, class F, class... V> R run(const Frame &frame, F *function, V &&...values) {
    Running running(frame);
    return function(std::forward<V>(values)...);
}

template <class R, class F, class C, class Self, class... V> R run(const Frame &frame, F C::*method, Self &self, V &&...values) {
    Running running(frame);
    return (self.*method)(std::forward<V>(values)...);
}

template <class Indices, class F, class R, class... A> struct Signature;
template <std::size_t... I, class F, class R, class... A> struct Signature<std::index_sequence<I...>, F, R, A...> : Slot<I, caster_for<A>>... {
    using Result = py::detail::make_caster<std::conditional_t<std::is_void_v<R>, py::detail::void_type, R>>;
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
    return {Own::convert, Callee(callee), Own::types, sizeof...(A), written};
}

template <class R, class... A> Target target(R (*function)(A...)) { return target_of<R, A...>(function); }
template <class R, class C, class... A> Target target(R (C::*method)(A...)) { return target_of<R, C &, A...>(method, positions<0>); }
template <class R, class C, class... A> Target target(R (C::*method)(A...) const) { return target_of<R, const C &, A...>(method); }

// What a pybind11 function of ours holds.
struct Binding {
    Target target;
    Effects effects;
};

inline py::handle argument(const Call &call, std::size_t index) { return index == 0 && call.init_self ? call.init_self : call.args[index]; }

template <class Visit> void for_each_argument(const Call &call, Positions wanted, Visit &&visit) {
    for (; wanted; wanted &= wanted - 1) visit(argument(call, std::size_t(__builtin_ctzll(wanted))));
}

// False lets the const overload have its turn.
inline bool may_write(const Call &call, Positions written) {
    py::handle refused;
    for_each_argument(call, written, [&](py::handle given) { refused = is_read_only(given) ? given : refused; });
    const bool overloaded = call.func.next || (call.func.sibling && !call.func.sibling.is_none());
    if (!refused || overloaded) return !refused;
    throw py::type_error(std::string("this ") + Py_TYPE(refused.ptr())->tp_name + " is const in C++, so it cannot be changed; change a copy.copy() of it");
}

inline void apply_effects(const Frame &frame, Call &call, py::handle result) {
    const Effects &effects = frame.effects;
    if (effects.ties_result) {
        py::handle sources[64];
        std::size_t count = 0;
        for_each_argument(call, effects.sources, [&](py::handle source) { sources[count++] = source; });
        adopt(result, effects.access, {sources, sources + count});
    }
    for (auto [keeper, kept] : effects.keeps) {
        py::handle nurse = keeper < 0 ? py::handle() : argument(call, std::size_t(keeper));
        for_each_argument(call, kept, [&](py::handle patient) { keep(nurse, patient); });
        for (const py::object &patient : frame.retained) keep(nurse, patient);
    }
    for (auto [nurse, patient] : effects.keep_alive) py::detail::keep_alive_impl(std::size_t(nurse + 1), std::size_t(patient + 1), call, result);
}

inline py::handle call_binding(Call &call) {
    const auto &[target, effects] = *static_cast<const Binding *>(call.func.data[0]);
    if (effects.written && registry().read_only_count && !may_write(call, effects.written)) return PYBIND11_TRY_NEXT_OVERLOAD;
    Frame frame(effects);
    py::handle converted = target.convert(call, target.callee, frame);
    if (!converted || converted.ptr() == PYBIND11_TRY_NEXT_OVERLOAD) return converted;
    auto result = py::reinterpret_steal<py::object>(converted);
    apply_effects(frame, call, result);
    if (frame.error) std::rethrow_exception(frame.error);
    return result.release();
}

enum class Role { function, method, constructor };

class Function : public py::cpp_function {
public:
    __attribute__((noinline, cold)) Function(const Target &target, Extras extras, py::handle scope = {}, const char *name = "", Role role = Role::function) {
        auto record = make_function_record();
        const py::object sibling = scope ? py::getattr(scope, name, py::none()) : py::none();
        record->name = const_cast<char *>(name);
        record->scope = scope;
        record->sibling = sibling;
        record->is_method = role != Role::function;
        record->is_new_style_constructor = role == Role::constructor;
        record->nargs_pos = std::uint16_t(target.count);
        auto *binding = new Binding{target, {}};
        binding->effects.written = target.written;
        record->impl = call_binding;
        record->data[0] = binding;
        record->free_data = [](py::detail::function_record *owner) { delete static_cast<Binding *>(owner->data[0]); };
        for (const Extra &extra : extras) apply(extra, *record, binding->effects);

        std::string text = "(";
        std::vector<const std::type_info *> types;
        for (std::size_t index = 0; index <= target.count; ++index) {
            const TypeText &type = target.types[index];
            text += index < target.count ? std::string(index ? ", {" : "{") + type.text + "}" : std::string(") -> @$") + type.text + "@!";
            for (auto *each = type.types; *each; ++each) types.push_back(*each);
        }
        types.push_back(nullptr);
        initialize_generic(std::move(record), text.c_str(), types.data(), target.count);
    }

private:
    static void apply(const Extra &extra, py::detail::function_record &record, Effects &effects) {
        using Kind = Extra::Kind;
        switch (extra.kind) {
        case Kind::keyword: return py::detail::process_attribute<py::arg>::init(*static_cast<const py::arg *>(extra.pointer), &record);
        case Kind::default_value: return py::detail::process_attribute<py::arg_v>::init(*static_cast<const py::arg_v *>(extra.pointer), &record);
        case Kind::doc: record.doc = const_cast<char *>(static_cast<const char *>(extra.pointer)); return;
        case Kind::policy: record.policy = py::return_value_policy(extra.first); return;
        case Kind::is_operator: record.is_operator = true; return;
        case Kind::writes: effects.written = extra.first; return;
        case Kind::keeps: effects.keeps.emplace_back(int(extra.first), extra.second); return;
        case Kind::keep_alive: effects.keep_alive.emplace_back(int(extra.first), int(extra.second)); return;
        case Kind::releases_gil: effects.releases_gil = true; return;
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

// pybind11's metaclass would hand the value to the setter of a base's static member of this name.
inline void define(py::handle scope, const char *name, py::handle value) {
    if (!PyType_Check(scope.ptr())) return py::setattr(scope, name, value);
    if (PyType_Type.tp_setattro(scope.ptr(), py::str(name).ptr(), value.ptr()) != 0) throw py::error_already_set();
}

inline py::object module_name(py::handle scope) { return scope.attr(PyModule_Check(scope.ptr()) ? "__name__" : "__module__"); }

// pybind11 marks a module-local class so that other modules can load its objects, which bindline's own never need.
inline void keep_to_this_module(py::handle cls) { py::delattr(cls, PYBIND11_MODULE_LOCAL_ID); }

// The first parameter of a constructor: the Python object that is to hold the C++ one.
struct Unbuilt {
    py::detail::value_and_holder *place;

    bool is_subclass() const { return Py_TYPE(place->inst) != place->type->type; }
    template <class T> void own(T *object) const { place->value_ptr() = object; }
    // For an object of a class that derives from the bound class `T`.
    template <class T> void own_as(same<T> *object) const { own(object); }
    // The same for one that cannot be deleted through a pointer to `T`.
    template <class T, class Derived> void share_as(Derived *object) const {
        auto holder = py::smart_holder::from_shared_ptr(std::shared_ptr<T>(std::shared_ptr<Derived>(object)));
        py::gil_scoped_acquire gil;
        own<T>(object);
        place->type->init_instance(place->inst, &holder);
    }
};
}  // namespace bindline

namespace PYBIND11_NAMESPACE {
namespace detail {
template <> struct type_caster<bindline::Unbuilt> {
    PYBIND11_TYPE_CASTER(bindline::Unbuilt, const_name<value_and_holder>());
    bool load(handle source, bool) {
        value.place = reinterpret_cast<value_and_holder *>(source.ptr());
        return true;
    }
};
}  // namespace detail
}  // namespace PYBIND11_NAMESPACE
