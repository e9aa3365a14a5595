// Creates nanobind's classes, and starts the backend.
#include "bindline/backends/nanobind/instances.hpp"
#include "bindline/backends/nanobind/prelude.hpp"
#include "bindline/core/natives.hpp"
#include "bindline/lifetime/bound-classes.hpp"
#include "bindline/lifetime/destruction.hpp"

BINDLINE_BEGIN(backend)

namespace {

#ifdef Py_LIMITED_API
constexpr const char *nanobind_abi = "nanobind stable " NB_PLATFORM_ABI_TAG;
#else
constexpr const char *nanobind_abi = "nanobind " NB_PLATFORM_ABI_TAG;
#endif

// `Py_tp_vectorcall` of Python 3.14, which nanobind takes for any version.
constexpr int vectorcall_slot = 82;

struct ModuleClasses {
    // They go before those of other modules.
    BoundTypes by_type;
    // Each comes after its bases.
    std::vector<const Bound *> with_several_bases;
};

ModuleClasses &module_classes() {
    static auto *const own = new ModuleClasses;
    return *own;
}

Object constructor_of(Handle cls) {
    static const Handle name = PyUnicode_InternFromString("__init__");
#ifdef Py_LIMITED_API
    return steal(PyObject_GetAttr(cls.ptr(), name.ptr()));
#else
    return share(_PyType_Lookup(as_type(cls), name.ptr()));
#endif
}

// Calls the class with no tuple of arguments.
PyObject *call_class(PyObject *cls, PyObject *const *values, std::size_t flags, PyObject *keywords) {
    return for_python([&] {
        Object self = new_wrapper(all_instances->by_class.find(cls));
        const Object construct = constructor_of(cls);
        const Arguments given{values, std::size_t(PyVectorcall_NARGS(flags)), keywords};
        const std::size_t all = given.count + given.keyword_count();
        PyObject *few[8];
        const std::unique_ptr<PyObject *[]> many(all < std::size(few) ? nullptr : new PyObject *[all + 1]);
        PyObject **with_self = many ? many.get() : few;
        with_self[0] = self.ptr();
        for (std::size_t at = 0; at < all; ++at) with_self[at + 1] = values[at];
        const Native *own = as_native(construct);
        steal((own ? own->call : PyObject_Vectorcall)(construct.ptr(), with_self, given.count + 1, keywords));
        return self;
    });
}

PyObject *new_instance(PyTypeObject *cls, PyObject *, PyObject *) {
    return for_python([cls] { return new_wrapper(cls); });
}

int refuse_construction(PyObject *self, PyObject *, PyObject *) {
    for_python([self]() -> Object {
        raise_error(PyExc_TypeError, "%s.%s: No constructor defined!", printed_text(module_name(type_of(self))).c_str(),
                    class_label(self).c_str());
    });
    return -1;
}

// nanobind would put the objects of a type that it knows into wrappers of its own layout, so it is given another type.
struct StandInType : std::type_info {
    explicit StandInType(std::unique_ptr<const std::string> own) : std::type_info(own->c_str()), text(std::move(own)) {}

    // Its name is unlike any other, since it holds its own address.
    static const std::type_info *named(const char *name) {
        auto own = std::make_unique<std::string>();
        *own = formatted("bindline {} {}", std::uintptr_t(own.get()), name);
        return new StandInType(std::move(own));
    }

private:
    std::unique_ptr<const std::string> text;
};

// Only the root has no `base`.
PyTypeObject *make_type(Handle scope, const char *name, PyTypeObject *base, bool is_final, const char *doc,
                        const BufferSlots *buffer) {
    using nb::detail::type_flags, nb::detail::type_init_flags;
    // The first slot of 0 ends them.
    const PyType_Slot slots[] = {
        {Py_tp_new, reinterpret_cast<void *>(new_instance)},
        {Py_tp_init, reinterpret_cast<void *>(refuse_construction)},
        {Py_tp_dealloc, reinterpret_cast<void *>(deallocate_wrapper)},
        {Py_tp_traverse, reinterpret_cast<void *>(wrapper_traversal())},
        {Py_tp_clear, reinterpret_cast<void *>(clear_wrapper)},
        {base ? vectorcall_slot : 0, reinterpret_cast<void *>(call_class)},
        {buffer ? Py_bf_getbuffer : 0, buffer ? reinterpret_cast<void *>(buffer->get) : nullptr},
        {Py_bf_releasebuffer, buffer ? reinterpret_cast<void *>(buffer->release) : nullptr},
        {0, nullptr},
    };
    // nanobind adds its own words before this, and the list of weak references after it.
    constexpr std::size_t own_size =
        sizeof(Instance) - sizeof(PyObject) - sizeof(Instance::reserved) - sizeof(PyObject *);
    nb::detail::type_data_init shape{};
    shape.size_align = nb::detail::type_size_align(own_size, alignof(void *));
    shape.flags = NB_ABI_MINOR_TAG | std::uint32_t(type_flags::is_weak_referenceable) |
        std::uint32_t(type_init_flags::has_type_slots);
    if (is_final) shape.flags |= std::uint32_t(type_flags::is_final);
    if (base) shape.flags |= std::uint32_t(type_init_flags::has_base_py);
    if (doc) shape.flags |= std::uint32_t(type_init_flags::has_doc);
    shape.name = name;
    shape.scope = scope.ptr();
    shape.type = StandInType::named(name);
    shape.base_py = base;
    shape.doc = doc;
    shape.type_slots = slots;
    const Handle cls = steal(NB_CALL(nb_type_new)(NB_CTX, &shape)).release();
    const bool has_known_layout = to_cxx<std::size_t>(cls.attr("__basicsize__")) == sizeof(Instance) &&
        to_cxx<std::size_t>(cls.attr("__weakrefoffset__")) == sizeof(Instance) - sizeof(PyObject *);
    if (!has_known_layout)
        raise_error(PyExc_ImportError, "this version of nanobind lays its objects out in an unknown way");
    return as_type(cls);
}

// The bound class in the order of `cls` that has a member, or null.
Handle home_of(PyTypeObject *cls, const char *name) {
    for (const Handle each : Tuple(as_handle(cls).attr("__mro__"))) {
        if (find_bound(each) && own_attribute(each, name)) return each;
    }
    return {};
}

// A nanobind class has one base. It gets copies of the members of the others.
void inherit_members(PyTypeObject *cls, PyTypeObject *base) {
    for (const Handle key : Tuple(steal(PyObject_Dir(as_handle(base).ptr())))) {
        const std::string name = printed_text(key);
        const Handle theirs = home_of(base, name.c_str());
        const Handle ours = home_of(cls, name.c_str());
        if (!theirs || ours.is(theirs) || ours.is(as_handle(cls))) continue;
        // In a diamond, what the other base overrides goes before what both inherit.
        if (!ours || PyType_IsSubtype(as_type(theirs), as_type(ours)))
            define(as_handle(cls), name.c_str(), own_attribute(theirs, name.c_str()));
    }
}

PyTypeObject *start_nanobind(Handle module) {
    // What `NB_MODULE` does first.
    nb::detail::init_singletons();
    if (!nb::detail::nb_backend_init(PyModule_GetName(module.ptr()))) throw_python_error();
    // nanobind puts an attribute of its own into the module that it is given.
    const Handle hidden = steal(PyModule_New("bindline")).release();
    nb::detail::internals = NB_CALL(nb_module_init)(NB_DOMAIN_STR, hidden.ptr());
    if (!nb::detail::internals) throw_python_error();
    // Classes last until the process ends, which nanobind would report as a leak.
    nb::set_leak_warnings(false);
    // For nanobind's own functions, which hand-written code may make.
    nb::register_exception_translator([](const std::exception_ptr &thrown, void *) { translate_own(thrown); });
    nb::register_exception_translator([](const std::exception_ptr &thrown, void *) { translate_for_others(thrown); });
    watch_collector();
    offer_to_numba(module);
    if (!all_instances->root) all_instances->root = make_type(hidden, "object", nullptr, false, nullptr, nullptr);
    return all_instances->root;
}

Handle builtin_class(nb::exception_type type) {
    using Type = nb::exception_type;
    const std::pair<Type, PyObject *> classes[] = {
        {Type::stop_iteration, PyExc_StopIteration}, {Type::index_error, PyExc_IndexError},
        {Type::key_error, PyExc_KeyError},           {Type::value_error, PyExc_ValueError},
        {Type::type_error, PyExc_TypeError},         {Type::buffer_error, PyExc_BufferError},
        {Type::import_error, PyExc_ImportError},     {Type::attribute_error, PyExc_AttributeError},
    };
    for (const auto &[own, cls] : classes) {
        if (own == type) return cls;
    }
    return PyExc_RuntimeError;
}

// nanobind's own come first, since the config may name other classes for their bases.
void translate_for_nanobind(std::exception_ptr thrown) {
    try {
        std::rethrow_exception(thrown);
    } catch (nb::python_error &error) {
        error.restore();
    } catch (const nb::builtin_exception &error) {
        PyErr_SetString(builtin_class(error.type()).ptr(), error.what());
    } catch (...) {
        translate(std::move(thrown));
    }
}

void define_static_property(Handle cls, const char *name, Handle get, Handle set, const char *doc) {
    as_native(get)->code->docstring = doc;
    NB_CALL(property_install)(NB_CTX, cls.ptr(), name, get.ptr(), set.is_none() ? nullptr : set.ptr(), true);
}

Library describe_nanobind() noexcept {
    Library made{};
    made.abi = nanobind_abi;
    made.start = start_nanobind;
    made.translate = translate_for_nanobind;
    made.find_class = [](const std::type_info &type) {
        return find_bound(type) ? as_handle(find_bound(type)->cls) : Handle();
    };
    made.find_type = [](Handle cls) { return find_bound(cls) ? find_bound(cls)->type : nullptr; };
    made.define_static = define_static_property;
    made.wrappers = &wrapper_facts;
    return made;
}

const LinkedLibrary linked_nanobind(describe_nanobind());

} // namespace

const Bound *make_class(const ClassShape &shape, const ClassDefinition &definition) {
    auto *bound = new Bound{shape, nullptr, nullptr, {}, {}};
    for (const BaseShape &base : definition.bases) {
        bound->bases.push_back({find_bound(*base.type), base.upcast});
        if (!bound->bases.back().bound)
            raise_error(PyExc_ImportError, "the base %s of %s is not bound", cxx_name(*base.type).c_str(),
                        definition.name);
    }
    PyTypeObject *first_base = bound->bases.empty() ? all_instances->root : bound->bases.front().bound->cls;
    bound->cls = make_type(definition.scope, definition.name, first_base, definition.is_final, definition.doc,
                           definition.buffer);
    bound->first_twin = &in_capsule<Bound>(
        all_instances->first_twins.attr("setdefault")(bytes_of(definition.identity), capsule_of(bound)));
    all_instances->by_class.insert(bound->cls, bound);
    all_instances->by_type.emplace(*shape.type, bound);
    know_locally(*shape.type, bound);
    if (bound->bases.size() > 1) module_classes().with_several_bases.push_back(bound);
    return bound;
}

void finish_classes() {
    for (const Bound *bound : std::exchange(module_classes().with_several_bases, {})) {
        for (std::size_t at = 1; at < bound->bases.size(); ++at)
            inherit_members(bound->cls, bound->bases[at].bound->cls);
    }
}

void know_locally(const std::type_info &type, const Bound *bound) { module_classes().by_type[type] = bound; }

const Bound *find_bound(const std::type_info &type) {
    for (const BoundTypes *known : {&module_classes().by_type, &all_instances->by_type}) {
        if (const auto found = known->find(type); found != known->end()) return found->second;
    }
    return nullptr;
}

const Bound *find_bound(Handle cls) {
    if (!PyType_Check(cls.ptr())) return nullptr;
    for (PyTypeObject *each = as_type(cls); each;
         each = static_cast<PyTypeObject *>(PyType_GetSlot(each, Py_tp_base))) {
        if (const Bound *bound = all_instances->by_class.find(each)) return bound;
    }
    return nullptr;
}

PyTypeObject *class_of(const Bound *bound) { return bound->cls; }
const std::type_info &cxx_type(const Bound *bound) { return *bound->type; }
bool can_delete(const Bound *bound) { return bound->destroy != nullptr; }
void add_conversion(const Bound *bound, Conversion convert) { bound->conversions.push_back(convert); }
bool is_library_function(Handle) { return false; }
void keep_alive_by(Handle nurse, Handle patient) { NB_CALL(keep_alive_py)(NB_CTX, nurse.ptr(), patient.ptr()); }

BINDLINE_END()
