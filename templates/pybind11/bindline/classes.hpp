// Creates the Python classes of C++ classes.
//
// `py::class_` instantiates its whole registration for each class. Here a class costs only the few functions that need its type.
#pragma once

#include "conversions.hpp"

namespace bindline BINDLINE_HIDDEN {

struct BaseShape {
    const std::type_info *type;
    void *(*upcast)(void *);
};

struct ClassShape {
    const std::type_info *type, *trampoline;
    std::size_t size, align;
    void (*init_instance)(py::detail::instance *, const void *);
    py::trampoline_self_life_support *(*as_trampoline)(void *);
};

// What a new wrapper's holder is made from.
struct Holding {
    const std::type_info &type;
    void (*destroy)(void *);
    bool (*is_trampoline)(void *);
    // Null unless the class has `shared_from_this`. It gives the object's owner, or else makes that with the deleter.
    std::shared_ptr<void> (*share)(void *, const py::memory::guarded_delete *);
};

BINDLINE_NOINLINE inline void hold_object(py::detail::instance *wrapper, const void *given, const Holding &how) {
    auto held = wrapper->simple_layout ? held_in(reinterpret_cast<PyObject *>(wrapper)) : wrapper->get_value_and_holder(py::detail::get_type_info(how.type));
    void *object = held.value_ptr();
    if (!held.instance_registered()) py::detail::register_instance(wrapper, object, held.type), held.set_instance_registered();
    const bool is_trampoline = how.is_trampoline && how.is_trampoline(object);
    wrapper->is_alias = is_trampoline;
    py::smart_holder *holder = &held.holder<py::smart_holder>();
    if (given) new (holder) py::smart_holder(std::move(*static_cast<py::smart_holder *>(const_cast<void *>(given))));
    else if (const auto shared = how.share ? how.share(object, nullptr) : nullptr) new (holder) py::smart_holder(py::smart_holder::from_shared_ptr(shared));
    else if (!wrapper->owned) new (holder) py::smart_holder(py::smart_holder::from_raw_ptr_unowned(object));
    else {
        const py::memory::guarded_delete deleter(how.destroy, true);
        new (holder) py::smart_holder();
        holder->vptr = how.share && !is_trampoline ? how.share(object, &deleter) : std::shared_ptr<void>(object, deleter);
        holder->vptr_is_using_std_default_delete = holder->is_populated = true;
    }
    held.set_holder_constructed();
}

template <class T, class Base> std::shared_ptr<void> share_itself(T *object, const py::memory::guarded_delete *deleter, const std::enable_shared_from_this<Base> *base) {
    if (deleter) return std::shared_ptr<T>(object, *deleter);
    const auto owner = base->weak_from_this().lock();
    return owner ? std::shared_ptr<void>(owner, object) : nullptr;
}

template <class T, class = void> constexpr bool shares_itself = false;
template <class T> constexpr bool shares_itself<T, std::void_t<decltype(share_itself(std::declval<T *>(), nullptr, std::declval<T *>()))>> = true;

template <class T, class Trampoline> void initialize_wrapper(py::detail::instance *wrapper, const void *given) {
    Holding how{typeid(T), nullptr, nullptr, nullptr};
    how.destroy = []([[maybe_unused]] void *object) {
        if constexpr (std::is_destructible_v<T>) std::default_delete<T>()(static_cast<T *>(object));
    };
    if constexpr (!std::is_void_v<Trampoline>) how.is_trampoline = [](void *object) { return dynamic_cast<Trampoline *>(static_cast<T *>(object)) != nullptr; };
    if constexpr (shares_itself<T>) how.share = [](void *object, const py::memory::guarded_delete *deleter) { return share_itself(static_cast<T *>(object), deleter, static_cast<T *>(object)); };
    hold_object(wrapper, given, how);
}

inline void drop_holder(py::detail::value_and_holder &held) {
    const py::error_scope pending;
    if (held.holder_constructed()) std::destroy_at(&held.holder<py::smart_holder>());
    held.set_holder_constructed(false);
    held.value_ptr() = nullptr;
}

// An object of another module's class for the same type, as a view of `cls` that keeps it alive.
inline PyObject *from_twin(PyObject *source, PyTypeObject *cls) {
    PyTypeObject *twin = is_wrapper(source) && !PyObject_TypeCheck(source, cls) ? twin_class_of(source, cls) : nullptr;
    py::detail::type_caster_generic caster(twin ? py::detail::get_type_info(twin) : nullptr);
    if (!twin || !caster.load(source, false)) return nullptr;
    // It is not registered, so that no result finds it in place of the original.
    Object view = steal(py::detail::make_new_instance(cls));
    auto held = held_in(view);
    held.inst->owned = false;
    held.value_ptr() = caster.value;
    new (&held.holder<py::smart_holder>()) py::smart_holder(py::smart_holder::from_shared_ptr(std::shared_ptr<void>(hold(source), caster.value)));
    held.set_holder_constructed();
    tie_to(view, source, false);
    return view.release().ptr();
}

// How a module of another binding library gets at the object. That goes by the type's name alone, so bindline's own do not use it.
inline Object lend_to_other_module(Handle self, const py::bytes &abi, const py::capsule &type, const py::bytes &kind) {
    return registry().bound_types.count(type.get_pointer<const std::type_info>()) ? py::none() : py::detail::cpp_conduit_method(self, abi, type, kind);
}

inline void know_locally(const std::type_info &type, py::detail::type_info *bound) {
    // The key differs between pybind11's releases.
    [&](auto &known) {
        if constexpr (std::is_pointer_v<typename bare<decltype(known)>::key_type>) known[&type] = bound;
        else known[type] = bound;
    }(py::detail::get_local_internals().registered_types_cpp);
}

class Class : public py::detail::generic_type {
public:
    BINDLINE_COLD Class(Handle scope, const char *name, const ClassShape &shape, std::initializer_list<BaseShape> bases, const char *layout, int options, const char *doc) {
        const py::detail::type_info *earlier = py::detail::get_global_type_info(*shape.type);
        py::detail::type_record record;
        record.scope = scope, record.name = name, record.doc = doc;
        record.type = shape.type, record.type_size = shape.size, record.type_align = shape.align;
        record.holder_size = sizeof(py::smart_holder), record.holder_enum_v = py::detail::holder_enum_t::smart_holder;
        record.init_instance = shape.init_instance, record.dealloc = drop_holder;
        if (shape.as_trampoline) record.get_trampoline_self_life_support = shape.as_trampoline;
        record.custom_type_setup_callback = managed(options).value;
        record.multiple_inheritance = options & displaced, record.is_final = options & sealed;
        // pybind11 lets one module show a type to all others.
        record.module_local = earlier != nullptr;
        for (const BaseShape &base : bases) record.add_base(*base.type, base.upcast);
        initialize(record);
        inc_ref();

        py::detail::type_info *bound = py::detail::get_type_info(reinterpret_cast<PyTypeObject *>(ptr()));
        know_locally(*shape.type, bound);
        if (shape.trampoline) know_locally(*shape.trampoline, bound);
        if (bases.size() == 0) method(*this, "_pybind11_conduit_v1_", lend_to_other_module);
        // pybind11 would go by the name alone, which two libraries may share.
        if (earlier) keep_to_this_module(*this), bound->module_local = !registry().identities.count(earlier->type) && earlier->type_size == shape.size;
        meet_twins(*bound, shape.type->name() + std::string(" ") + layout);
    }

private:
    static void meet_twins(py::detail::type_info &bound, const std::string &identity) {
        Registry &all = registry();
        all.identities[bound.type] = identity;
        all.bound_types.insert(bound.cpptype);
        auto &twins = all.bound_as[identity];
        twins.push_back(&bound);
        if (twins.size() == 2) twins.front()->implicit_conversions.insert(twins.front()->implicit_conversions.begin(), from_twin);
        if (twins.size() > 1) bound.implicit_conversions.push_back(from_twin);
    }
};

// `Trampoline` may be `void`. `layout` tells the class from another library's of the same name.
template <class T, class Trampoline, class... Bases> void define_class(Handle scope, const char *name, const char *layout, int options = 0, const char *doc = nullptr) {
    ClassShape shape{&typeid(T), nullptr, sizeof(T), alignof(T), initialize_wrapper<T, Trampoline>, nullptr};
    if constexpr (!std::is_void_v<Trampoline>) {
        shape.trampoline = &typeid(Trampoline), shape.size = sizeof(Trampoline), shape.align = alignof(Trampoline);
        shape.as_trampoline = [](void *object) { return dynamic_cast<py::trampoline_self_life_support *>(static_cast<T *>(object)); };
    }
    Class(scope, name, shape, {{&typeid(Bases), [](void *object) -> void * { return static_cast<Bases *>(static_cast<T *>(object)); }}...}, layout, options, doc);
}
}  // namespace bindline
