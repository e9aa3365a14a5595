// Creates the Python classes of C++ classes.
//
// `py::class_` instantiates its whole registration for each class. Here a class costs only the few functions that need its type.
#pragma once

#include "arrays.hpp"

namespace bindline BINDLINE_HIDDEN {

struct ClassShape {
    const std::type_info *type, *trampoline;
    std::size_t size, align;
    bool is_trivial;
    void (*init_instance)(py::detail::instance *, const void *);
    py::trampoline_self_life_support *(*as_trampoline)(void *);
};

// What a new wrapper's holder is made from.
struct Holding {
    const Bound *type;
    void (*destroy)(void *);
    bool (*is_trampoline)(void *);
    // Null unless the class has `shared_from_this`. It gives the object's owner, or else makes that with the deleter.
    std::shared_ptr<void> (*share)(void *, const py::memory::guarded_delete *);
};

BINDLINE_ONCE void hold_object(py::detail::instance *wrapper, const void *given, const Holding &how) {
    auto held = wrapper->get_value_and_holder(how.type);
    void *object = held.value_ptr();
    if (!held.instance_registered()) py::detail::register_instance(wrapper, object, held.type), held.set_instance_registered();
    const bool is_trampoline = how.is_trampoline && how.is_trampoline(object);
    wrapper->is_alias = is_trampoline;
    py::smart_holder *holder = &held.holder<py::smart_holder>();
    if (given) new (holder) py::smart_holder(std::move(*static_cast<py::smart_holder *>(const_cast<void *>(given))));
    else if (const auto shared = how.share ? how.share(object, nullptr) : nullptr) new (holder) py::smart_holder(py::smart_holder::from_shared_ptr(shared));
    else if (!wrapper->owned) new (holder) py::smart_holder(py::smart_holder::from_raw_ptr_unowned(object));
    else {
        py::memory::guarded_delete deleter(how.destroy, true);
        new (holder) py::smart_holder();
        holder->vptr = how.share && !is_trampoline ? how.share(object, &deleter) : std::shared_ptr<void>(object, std::move(deleter));
        holder->vptr_is_using_std_default_delete = holder->is_populated = true;
    }
    held.set_holder_constructed();
}

template <class T, class Overrides> void initialize_wrapper(py::detail::instance *wrapper, const void *given) {
    Holding how{cached_bound<T>, delete_object<T>, nullptr, nullptr};
    if constexpr (!std::is_void_v<Overrides>) how.is_trampoline = [](void *object) { return dynamic_cast<Overrides *>(static_cast<T *>(object)) != nullptr; };
    if constexpr (shares_itself<T>) how.share = [](void *object, const py::memory::guarded_delete *deleter) { return share_itself(static_cast<T *>(object), deleter, static_cast<T *>(object)); };
    hold_object(wrapper, given, how);
}

BINDLINE_ONCE void drop_holder(Place &held) {
    if (held.holder_constructed()) std::destroy_at(&held.holder<py::smart_holder>());
    held.set_holder_constructed(false);
    held.value_ptr() = nullptr;
}

// An object of another module's class for the same type, as a view of `cls` that keeps it alive.
BINDLINE_ONCE PyObject *from_twin(PyObject *source, PyTypeObject *cls) {
    void *object;
    if (!is_wrapper(source) || PyObject_TypeCheck(source, cls) || !load_object(find_bound(as_handle(cls)), source, false, object)) return nullptr;
    Object view = unlisted_view(cls, object, hold(source));
    tie_to(view, source, false);
    return view.release().ptr();
}

// How a module of another binding library gets at the object. That goes by the type's name alone, so bindline's own do not use it.
BINDLINE_ONCE Object lend_to_other_module(Handle self, const py::bytes &abi, const py::capsule &type, const py::bytes &kind) {
    return all_wrappers->types.count(type.get_pointer<const std::type_info>()) ? py::none() : py::detail::cpp_conduit_method(self, abi, type, kind);
}

BINDLINE_ONCE void know_locally(const std::type_info &type, const Bound *shown) {
    auto *bound = const_cast<Bound *>(shown);
    // The key differs between pybind11's releases.
    [&](auto &known) {
        if constexpr (std::is_pointer_v<typename bare<decltype(known)>::key_type>) known[&type] = bound;
        else known[type] = bound;
    }(py::detail::get_local_internals().registered_types_cpp);
}

BINDLINE_ONCE void set_slots(PyHeapTypeObject *cls) {
    PyTypeObject &type = cls->ht_type;
    type.tp_flags |= Py_TPFLAGS_HAVE_GC;
    // The collector sees a wrapper only once that has ties.
    type.tp_alloc = [](PyTypeObject *own, Py_ssize_t items) {
        PyObject *made = PyType_GenericAlloc(own, items);
        if (made) PyObject_GC_UnTrack(made);
        return made;
    };
    type.tp_new = [](PyTypeObject *own, PyObject *, PyObject *) { return for_python([own] { return new_wrapper(own); }); };
    type.tp_dealloc = deallocate_wrapper, type.tp_free = PyObject_GC_Del;
    type.tp_traverse = registry().traverse, type.tp_clear = clear_wrapper;
}

// pybind11 marks a module-local class so that other modules can load its objects, which bindline's own never need.
inline void keep_to_this_module(Handle cls) { py::delattr(cls, PYBIND11_MODULE_LOCAL_ID); }

BINDLINE_ONCE void define_static(Handle cls, const char *name, Handle get, Handle set, const char *doc) {
    define(cls, name, as_handle(py::detail::get_internals().static_property_type)(get, set, none(), doc));
}

inline void announce_enum(const std::type_info &type, Handle cls) { py::detail::get_internals().native_enum_type_map.emplace(type, cls.ptr()); }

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
        record.custom_type_setup_callback = set_slots;
        record.multiple_inheritance = options & displaced, record.is_final = options & sealed;
        // pybind11 lets one module show a type to all others.
        record.module_local = earlier != nullptr;
        for (const BaseShape &base : bases) record.add_base(*base.type, base.upcast);
        initialize(record);
        inc_ref();

        py::detail::type_info *bound = py::detail::get_type_info(reinterpret_cast<PyTypeObject *>(ptr()));
        know_locally(*shape.type, bound);
        if (shape.trampoline) know_locally(*shape.trampoline, bound);
        if (bases.size() == 0) attr("_pybind11_conduit_v1_") = py::cpp_function(lend_to_other_module, py::name("_pybind11_conduit_v1_"), py::is_method(*this));
        // pybind11 would go by the name alone, which two libraries may share.
        if (earlier) keep_to_this_module(*this), bound->module_local = !registry().identities.count(earlier->type) && earlier->type_size == shape.size;
        all_wrappers->by_class.insert(bound->type, bound);
        if (shape.is_trivial) bound->type->tp_free = free_trivial;
        const std::string identity = shape.type->name() + std::string(" ") + layout;
        manage(bound->type, options, identity);
        meet_twins(*bound, identity);
    }

private:
    static void meet_twins(py::detail::type_info &bound, const std::string &identity) {
        all_wrappers->types.insert(bound.cpptype);
        auto &twins = all_wrappers->twins[identity];
        twins.push_back(&bound);
        if (twins.size() == 2) twins.front()->implicit_conversions.insert(twins.front()->implicit_conversions.begin(), from_twin);
        if (twins.size() > 1) bound.implicit_conversions.push_back(from_twin);
    }
};

// `Overrides` may be `void`. `layout` tells the class from another library's of the same name.
template <class T, class Overrides, class... Bases> BINDLINE_ALWAYS_INLINE inline Handle define_class(Handle scope, const char *name, const char *layout, int options = 0, const char *doc = nullptr) {
    ClassShape shape{&typeid(T), nullptr, sizeof(T), alignof(T), BINDLINE_DESTROYS_NOTHING(T) && std::is_void_v<Overrides>, initialize_wrapper<T, Overrides>, nullptr};
    if constexpr (!std::is_void_v<Overrides>) {
        shape.trampoline = &typeid(Overrides), shape.size = sizeof(Overrides), shape.align = alignof(Overrides);
        shape.as_trampoline = [](void *object) { return dynamic_cast<py::trampoline_self_life_support *>(static_cast<T *>(object)); };
    }
    const Handle cls = Class(scope, name, shape, {{&typeid(Bases), upcast<T, Bases>}...}, layout, options, doc);
    cached_bound<T> = find_bound(cls);
    return cls;
}
}  // namespace bindline
