// Defines pybind11 functions with little work for the compiler.
//
// `py::class_::def` instantiates some thirty templates for each signature and list of attributes, which is most of
// the time that a module takes to build. Here a signature costs one function, and the attributes are plain data.
// What Python gets is the same: a pybind11 function, with pybind11's dispatcher and casters.
#pragma once

#include "lifetimes.hpp"

#include <string>
#include <typeinfo>

namespace bindline __attribute__((visibility("hidden"))) {

using Call = py::detail::function_call;

// Arguments by position. Argument 0 of a method or constructor is its object.
using Positions = std::uint64_t;

// What a call does to lifetimes and to const objects.
struct Effects {
    Access access = Access::writable;
    bool ties_result = false, keeps_in_object = false, keeps_forever = false;
    Positions sources = 0, kept = 0, written = 0;
    std::vector<std::pair<std::size_t, std::size_t>> keep_alive;
};

// One attribute of a binding.
struct Extra {
    enum class Kind { keyword, default_value, doc, policy, is_operator, result, keeps, keeps_forever, writes, keep_alive } kind;
    const void *pointer = nullptr;
    Positions first = 0, second = 0;

    Extra(const py::arg &keyword) : kind(Kind::keyword), pointer(&keyword) {}
    Extra(const py::arg_v &keyword) : kind(Kind::default_value), pointer(&keyword) {}
    Extra(const char *doc) : kind(Kind::doc), pointer(doc) {}
    Extra(py::return_value_policy policy) : kind(Kind::policy), first(Positions(policy)) {}
    Extra(py::is_operator) : kind(Kind::is_operator) {}
    template <std::size_t Nurse, std::size_t Patient> Extra(py::keep_alive<Nurse, Patient>) : Extra(Kind::keep_alive, Nurse, Patient) {}
    Extra(Kind own_kind, Positions one, Positions other = 0) : kind(own_kind), first(one), second(other) {}
};
using Extras = std::initializer_list<Extra>;

template <int... I> constexpr Positions positions = ((Positions(1) << I) | ... | 0);

// The result points into these arguments.
template <int... I> Extra view() { return {Extra::Kind::result, positions<I...>, Positions(Access::writable)}; }
template <int... I> Extra const_view() { return {Extra::Kind::result, positions<I...>, Positions(Access::read_only)}; }
template <int... I> Extra borrows() { return {Extra::Kind::result, positions<I...>, Positions(Access::borrowed)}; }
inline Extra member_view() { return {Extra::Kind::result, positions<0>, Positions(Access::inherited)}; }
// The object keeps these arguments, and whatever the call has retained.
template <int... I> Extra keeps() { return {Extra::Kind::keeps, positions<I...>}; }
// The same with no object to keep them.
template <int... I> Extra keeps_forever() { return {Extra::Kind::keeps_forever, positions<I...>}; }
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

// A C++ function with the code that converts for it. The result's type is the last of `types`.
struct Target {
    py::handle (*convert)(Call &);
    void (*function)();
    const TypeText *types;
    std::size_t count;
};

template <std::size_t I, class Caster> struct Slot {
    Caster caster;
};

// When it may convert, pybind11 truncates a numpy float to an integer without a word.
template <class A> constexpr bool may_convert = !std::is_integral_v<std::decay_t<A>> || std::is_same_v<std::decay_t<A>, bool>;

template <class Indices, class R, class... A> struct Signature;
template <std::size_t... I, class R, class... A> struct Signature<std::index_sequence<I...>, R, A...> : Slot<I, py::detail::make_caster<A>>... {
    using Result = py::detail::make_caster<std::conditional_t<std::is_void_v<R>, py::detail::void_type, R>>;
    static constexpr TypeText types[] = {Described<py::detail::make_caster<A>>::text..., Described<Result>::text};

    static py::handle convert(Call &call) {
        [[maybe_unused]] Signature slots;
        if (!(slots.Slot<I, py::detail::make_caster<A>>::caster.load(call.args[I], may_convert<A> && call.args_convert[I]) && ...)) return PYBIND11_TRY_NEXT_OVERLOAD;
        auto *function = reinterpret_cast<R (*)(A...)>(call.func.data[0]);
        if constexpr (std::is_void_v<R>) {
            function(py::detail::cast_op<A>(std::move(slots.Slot<I, py::detail::make_caster<A>>::caster))...);
            return py::none().release();
        } else {
            const auto policy = py::detail::return_value_policy_override<R>::policy(call.func.policy);
            return Result::cast(function(py::detail::cast_op<A>(std::move(slots.Slot<I, py::detail::make_caster<A>>::caster))...), policy, call.parent);
        }
    }
};

template <class R, class... A> Target target(R (*function)(A...)) {
    using Own = Signature<std::index_sequence_for<A...>, R, A...>;
    return {Own::convert, reinterpret_cast<void (*)()>(function), Own::types, sizeof...(A)};
}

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

inline void apply_effects(const Effects &effects, Call &call, py::handle result) {
    if (effects.ties_result) {
        py::handle sources[64];
        std::size_t count = 0;
        for_each_argument(call, effects.sources, [&](py::handle source) { sources[count++] = source; });
        adopt(result, effects.access, {sources, sources + count});
    }
    if (effects.keeps_in_object || effects.keeps_forever) {
        py::handle nurse = effects.keeps_in_object ? argument(call, 0) : py::handle();
        for_each_argument(call, effects.kept, [&](py::handle patient) { keep(nurse, patient); });
        for (const py::object &patient : std::exchange(registry().retained, {})) keep(nurse, patient);
    }
    for (auto [nurse, patient] : effects.keep_alive) py::detail::keep_alive_impl(nurse, patient, call, result);
}

inline py::handle call_with_effects(Call &call) {
    const auto &effects = *static_cast<const Effects *>(call.func.data[1]);
    if (registry().read_only_count && !may_write(call, effects.written)) return PYBIND11_TRY_NEXT_OVERLOAD;
    py::handle result = reinterpret_cast<py::handle (*)(Call &)>(call.func.data[2])(call);
    const bool has_more = effects.ties_result || effects.keeps_in_object || effects.keeps_forever || !effects.keep_alive.empty();
    if (has_more && result && result.ptr() != PYBIND11_TRY_NEXT_OVERLOAD) apply_effects(effects, call, result);
    return result;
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
        record->impl = target.convert;
        record->data[0] = reinterpret_cast<void *>(target.function);
        for (const Extra &extra : extras) apply(extra, *record);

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
    static Effects &effects_of(py::detail::function_record &record) {
        if (!record.data[1]) {
            record.data[1] = new Effects;
            record.data[2] = reinterpret_cast<void *>(std::exchange(record.impl, call_with_effects));
            record.free_data = [](py::detail::function_record *owner) { delete static_cast<Effects *>(owner->data[1]); };
        }
        return *static_cast<Effects *>(record.data[1]);
    }

    static void apply(const Extra &extra, py::detail::function_record &record) {
        using Kind = Extra::Kind;
        switch (extra.kind) {
        case Kind::keyword: return py::detail::process_attribute<py::arg>::init(*static_cast<const py::arg *>(extra.pointer), &record);
        case Kind::default_value: return py::detail::process_attribute<py::arg_v>::init(*static_cast<const py::arg_v *>(extra.pointer), &record);
        case Kind::doc: record.doc = const_cast<char *>(static_cast<const char *>(extra.pointer)); return;
        case Kind::policy: record.policy = py::return_value_policy(extra.first); return;
        case Kind::is_operator: record.is_operator = true; return;
        case Kind::writes: effects_of(record).written = extra.first; return;
        case Kind::keep_alive: effects_of(record).keep_alive.emplace_back(extra.first, extra.second); return;
        case Kind::result:
            effects_of(record).ties_result = true;
            effects_of(record).sources = extra.first;
            effects_of(record).access = Access(extra.second);
            return;
        case Kind::keeps:
        case Kind::keeps_forever:
            (extra.kind == Kind::keeps ? effects_of(record).keeps_in_object : effects_of(record).keeps_forever) = true;
            effects_of(record).kept = extra.first;
        }
    }
};

template <class R, class... A> py::object function(R (*own)(A...), Extras extras = {}) { return Function(target(own), extras); }

// pybind11's metaclass would hand the value to the setter of a base's static member of this name.
inline void define(py::handle scope, const char *name, py::handle value) {
    if (!PyType_Check(scope.ptr())) return py::setattr(scope, name, value);
    if (PyType_Type.tp_setattro(scope.ptr(), py::str(name).ptr(), value.ptr()) != 0) throw py::error_already_set();
}

// pybind11 marks a module-local class so that other modules can load its objects, which bindline's own never need.
inline void keep_to_this_module(py::handle cls) { py::delattr(cls, PYBIND11_MODULE_LOCAL_ID); }

// The first parameter of a constructor: the Python object that is to hold the C++ one.
struct Unbuilt {
    py::detail::value_and_holder *place;

    bool is_subclass() const { return Py_TYPE(place->inst) != place->type->type; }
    template <class T> void own(same<T> *object) const { place->value_ptr() = object; }
    // For an object that cannot be deleted through a pointer to `T`.
    template <class T> void share(std::shared_ptr<same<T>> object) const {
        auto holder = py::smart_holder::from_shared_ptr(object);
        own<T>(object.get());
        place->type->init_instance(place->inst, &holder);
    }
};

// A module or class, with the `def` that generated code uses.
struct Scope : py::object {
    // `path` is dotted, and starts below the module.
    __attribute__((noinline)) Scope(py::object module, const char *path) : py::object(std::move(module)) {
        if (!*path) return;
        for (py::handle name : py::str(path).attr("split")(".")) py::object::operator=(py::getattr(*this, name));
    }

    template <class R, class... A> void def(const char *name, R (*own)(A...), Extras extras = {}) const { add(name, target(own), extras, Role::method); }
    template <class R, class... A> void def_static(const char *name, R (*own)(A...), Extras extras = {}) const { add(name, target(own), extras, Role::function); }
    template <class... A> void def_init(void (*own)(Unbuilt, A...), Extras extras = {}) const { add("__init__", target(own), extras, Role::constructor); }

private:
    __attribute__((noinline, cold)) void add(const char *name, const Target &own, Extras extras, Role role) const {
        const bool in_class = PyType_Check(ptr());
        py::object made = Function(own, extras, *this, name, in_class ? role : Role::function);
        define(*this, name, in_class && role == Role::function ? py::staticmethod(made) : made);
        // As in a Python class, equality without a hash of its own makes objects unhashable.
        if (in_class && std::string(name) == "__eq__" && !attr("__dict__").contains("__hash__")) define(*this, "__hash__", py::none());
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
