// Creates pybind11's classes, and starts the backend.
//
// `py::class_` would instantiate the whole registration for each class. These are made from a `ClassShape`.
#include "bindline/core/class-order.hpp"
#include "bindline/backends/pybind11/instances.hpp"
#include "bindline/core/threads.hpp"
#include "bindline/core/types.hpp"
#include "bindline/lifetime/adoption.hpp"
#include "bindline/lifetime/bound-classes.hpp"
#include "bindline/lifetime/destruction.hpp"

BINDLINE_BEGIN(backend)

namespace {

// pybind11 does not say which of a wrapper's objects this is for. It is the one that has no holder yet.
void initialize_instance(py::detail::instance *wrapper, const void *given) {
    for (const Place &place : py::detail::values_and_holders(wrapper)) {
        const OwnClass *own = find_own_class(place.type->type);
        if (!own || !place.value_ptr() || place.holder_constructed()) continue;
        hold_object(place, own->shape, static_cast<py::smart_holder *>(const_cast<void *>(given)));
        return;
    }
}

void drop_holder(Place &place) {
    if (place.holder_constructed()) std::destroy_at(&place.holder<py::smart_holder>());
    place.set_holder_constructed(false);
    place.value_ptr() = nullptr;
}

// The collector sees a wrapper only once that has ties.
PyObject *allocate_untracked(PyTypeObject *cls, Py_ssize_t items) {
    PyObject *made = PyType_GenericAlloc(cls, items);
    if (made) PyObject_GC_UnTrack(made);
    return made;
}

void set_slots(PyHeapTypeObject *cls, const BufferSlots *buffer) {
    PyTypeObject &type = cls->ht_type;
    if (buffer) {
        cls->as_buffer = {buffer->get, buffer->release};
        type.tp_as_buffer = &cls->as_buffer;
    }
    type.tp_flags |= Py_TPFLAGS_HAVE_GC;
    type.tp_alloc = allocate_untracked;
    type.tp_new = [](PyTypeObject *own, PyObject *, PyObject *) {
        return for_python([own] { return new_wrapper(own); });
    };
    type.tp_dealloc = deallocate_wrapper;
    type.tp_free = PyObject_GC_Del;
    type.tp_traverse = wrapper_traversal();
    type.tp_clear = clear_wrapper;
}

// For hand-written code: an object of another module's class for the same type, as a view of `cls` that keeps it alive.
PyObject *from_twin(PyObject *source, PyTypeObject *cls) {
    void *object = nullptr;
    if (!is_wrapper(source) || PyObject_TypeCheck(source, cls) ||
        !load_object(find_bound(as_handle(cls)), source, false, object))
        return nullptr;
    Object view = unlisted_sharer(cls, object, hold(source));
    tie_to(view, source, false);
    return view.release().ptr();
}

void meet_twins(TypeInfo &info, const std::string &identity) {
    const Object known = own_classes->first_twins.attr("setdefault")(bytes_of(identity), capsule_of(&info));
    auto &first = in_capsule<TypeInfo>(known);
    if (&first == &info) return;
    info.implicit_conversions.push_back(from_twin);
    first.implicit_conversions.insert(first.implicit_conversions.begin(), from_twin);
}

// How a module with another ABI gets at the object. That goes by the type's name alone, so bindline's own do not use
// it.
py::object lend_to_other_module(py::handle self, const py::bytes &abi, const py::capsule &type, const py::bytes &kind) {
    return own_classes->by_type.find(type.get_pointer()) ? py::none()
                                                         : py::detail::cpp_conduit_method(self, abi, type, kind);
}

// The key differs between pybind11's releases.
template <class Types> void put_type(Types &known, const std::type_info &type, TypeInfo *info) {
    if constexpr (std::is_pointer_v<typename Types::key_type>) known[&type] = info;
    else known[type] = info;
}

class Class : public py::detail::generic_type {
public:
    Class(const ClassShape &shape, const ClassDefinition &definition, bool is_local) {
        py::detail::type_record record;
        record.scope = definition.scope.ptr();
        record.name = definition.name;
        record.doc = definition.doc;
        record.type = shape.type;
        record.type_size = shape.size;
        record.type_align = shape.align;
        record.holder_size = sizeof(py::smart_holder);
        record.holder_enum_v = py::detail::holder_enum_t::smart_holder;
        record.init_instance = initialize_instance;
        record.dealloc = drop_holder;
        record.custom_type_setup_callback = [&](PyHeapTypeObject *cls) { set_slots(cls, definition.buffer); };
        record.multiple_inheritance = definition.is_displaced;
        record.is_final = definition.is_final;
        record.module_local = is_local;
        // A `Trampoline` starts with its life support.
        static_assert(offsetof(Trampoline, bindline_state) == 0);
        if (shape.as_trampoline)
            std::memcpy(static_cast<void *>(&record.get_trampoline_self_life_support),
                        static_cast<const void *>(&shape.as_trampoline), sizeof shape.as_trampoline);
        for (const BaseShape &base : definition.bases) record.add_base(*base.type, base.upcast);
        const Handle usual = as_handle(py::detail::get_internals().default_metaclass);
        if (definition.is_tangled) record.metaclass = metaclass_for_any_order(usual).ptr();
        initialize(record);
        if (definition.is_tangled) restore_metaclass(ptr(), usual);
    }
};

// These derive from standard exceptions, for which the config may name other classes.
void translate_pythons(std::exception_ptr thrown) {
    try {
        translate_own(std::move(thrown));
    } catch (py::error_already_set &error) {
        error.restore();
    } catch (const py::builtin_exception &error) {
        error.set_error();
    }
}

PyTypeObject *start_pybind11(Handle module) {
    auto *base = reinterpret_cast<PyTypeObject *>(py::detail::get_internals().instance_base);
    // For all modules, since a callback's exception may pass through a hand-written one.
    py::register_exception_translator(translate_own);
    py::register_exception_translator(translate_for_others);
    py::register_local_exception_translator(translate);
    py::register_local_exception_translator(translate_pythons);
    watch_collector();
    offer_to_numba(module);
    return base;
}

Library describe_pybind11() noexcept {
    Library made{};
    made.abi = PYBIND11_INTERNALS_ID;
    made.start = start_pybind11;
    made.translate = [](std::exception_ptr) { py::detail::try_translate_exceptions(); };
    made.find_class = [](const std::type_info &type) {
        return find_bound(type) ? as_handle(class_of(find_bound(type))) : Handle();
    };
    made.find_type = [](Handle cls) { return find_bound(cls) ? &cxx_type(find_bound(cls)) : nullptr; };
    made.define_static = [](Handle cls, const char *name, Handle get, Handle set, const char *doc) {
        define(cls, name, as_handle(py::detail::get_internals().static_property_type)(get, set, none(), doc));
    };
    made.wrappers = &wrapper_facts;
    made.announce_enum = [](const std::type_info &type, Handle cls) {
        py::detail::get_internals().native_enum_type_map.emplace(type, cls.ptr());
    };
    made.make_function = make_library_function;
    made.bindings_of = library_bindings_of;
    return made;
}

const LinkedLibrary linked_pybind11(describe_pybind11());

} // namespace

const Bound *make_class(const ClassShape &shape, const ClassDefinition &definition) {
    // pybind11 lets only one module show a type to all others.
    const TypeInfo *earlier = py::detail::get_global_type_info(*shape.type);
    const bool is_local = earlier || definition.is_local;
    const py::handle cls = Class(shape, definition, is_local).release();
    TypeInfo *info = py::detail::get_type_info(as_type(cls.ptr()));
    know_locally(*shape.type, as_bound(info));
    if (definition.bases.size() == 0)
        cls.attr("_pybind11_conduit_v1_") =
            py::cpp_function(lend_to_other_module, py::name("_pybind11_conduit_v1_"), py::is_method(cls));
    if (is_local) {
        // With this mark other modules would load its objects by the type's name alone, which two libraries may share.
        py::delattr(cls, PYBIND11_MODULE_LOCAL_ID);
        // With this flag it takes the objects of the earlier class, which is right only for a hand-written twin.
        info->module_local = !earlier || (!find_own_class(earlier->type) && earlier->type_size == shape.size);
    }
    const auto *own = new OwnClass{info, shape};
    own_classes->by_class.insert(info->type, own);
    own_classes->by_type.insert(shape.type, own);
    meet_twins(*info, definition.identity);
    return as_bound(info);
}

void finish_classes() {}

void know_locally(const std::type_info &type, const Bound *bound) {
    put_type(py::detail::get_local_internals().registered_types_cpp, type, info_of(bound));
}

const Bound *find_bound(const std::type_info &type) { return as_bound(py::detail::get_type_info(type)); }

const Bound *find_bound(Handle cls) {
    if (!PyType_Check(cls.ptr()) || !PyType_IsSubtype(as_type(cls), wrapper_base)) return nullptr;
    const std::vector<TypeInfo *> &bases = py::detail::all_type_info(as_type(cls));
    return bases.empty() ? nullptr : as_bound(bases.front());
}

PyTypeObject *class_of(const Bound *bound) { return info_of(bound)->type; }
const std::type_info &cxx_type(const Bound *bound) { return *info_of(bound)->cpptype; }

bool can_delete(const Bound *bound) {
    const OwnClass *own = find_own_class(class_of(bound));
    return !own || own->shape.destroy;
}

void add_conversion(const Bound *bound, Conversion convert) { info_of(bound)->implicit_conversions.push_back(convert); }

BINDLINE_END()
