// Creates the nanobind classes of C++ classes.
#pragma once

#include "arrays.hpp"

namespace bindline BINDLINE_HIDDEN {

// Calls the class with no tuple of arguments.
BINDLINE_ONCE PyObject *call_class(PyObject *cls, PyObject *const *values, std::size_t flags, PyObject *keywords) {
    static const Handle name = PyUnicode_InternFromString("__init__");
    return for_python([&] {
        Object self = new_wrapper(all_wrappers->by_class.find(cls));
#ifdef Py_LIMITED_API
        const Object construct = steal(PyObject_GetAttr(cls, name.ptr()));
#else
        const Object construct = share(_PyType_Lookup(as_type(cls), name.ptr()));
#endif
        const auto count = std::size_t(PyVectorcall_NARGS(flags)), all = count + (keywords ? std::size_t(Py_SIZE(keywords)) : 0);
        PyObject *few[8];
        std::unique_ptr<PyObject *[]> many(all < std::size(few) ? nullptr : new PyObject *[all + 1]);
        PyObject **given = many ? many.get() : few;
        given[0] = self.ptr();
        for (std::size_t at = 0; at < all; ++at) given[at + 1] = values[at];
        const Native *own = as_native(construct);
        steal((own ? own->call : PyObject_Vectorcall)(construct.ptr(), given, count + 1, keywords));
        return self;
    });
}

// nanobind would put the objects of a type that it knows into wrappers of its own layout, so it is given another type.
struct StandInType : std::type_info {
    explicit StandInType(const std::string &own) : std::type_info((new std::string("bindline " + std::to_string(std::uintptr_t(this)) + " " + own))->c_str()) {}
};

// `Py_tp_vectorcall` of Python 3.14, which nanobind takes for any version.
constexpr int vectorcall_slot = 82;

BINDLINE_COLD inline PyTypeObject *make_class(Handle scope, const char *name, PyTypeObject *base, bool is_final, const char *doc) {
    using nb::detail::type_flags, nb::detail::type_init_flags;
    const newfunc make = [](PyTypeObject *cls, PyObject *, PyObject *) { return for_python([&] { return new_wrapper(cls); }); };
    const initproc refuse = [](PyObject *self, PyObject *, PyObject *) {
        return for_python([&]() -> Object { throw type_error(formatted("{}.{}: No constructor defined!", module_name(type_of(self)), class_label(self))); }), -1;
    };
    const PyType_Slot slots[] = {{Py_tp_new, reinterpret_cast<void *>(make)}, {Py_tp_init, reinterpret_cast<void *>(refuse)}, {Py_tp_dealloc, reinterpret_cast<void *>(deallocate_wrapper)},
                                 {Py_tp_traverse, reinterpret_cast<void *>(registry().traverse)}, {Py_tp_clear, reinterpret_cast<void *>(clear_wrapper)},
                                 {base ? vectorcall_slot : 0, reinterpret_cast<void *>(call_class)}, {0, nullptr}};
    nb::detail::type_data_init shape{};
    shape.size_align = nb::detail::type_size_align(sizeof(Instance) - sizeof(PyObject) - sizeof Instance::reserved - sizeof(PyObject *), alignof(void *));
    shape.flags = NB_ABI_MINOR_TAG | std::uint32_t(type_flags::is_weak_referenceable) | std::uint32_t(type_init_flags::has_type_slots);
    if (is_final) shape.flags |= std::uint32_t(type_flags::is_final);
    if (base) shape.flags |= std::uint32_t(type_init_flags::has_base_py);
    if (doc) shape.flags |= std::uint32_t(type_init_flags::has_doc);
    shape.name = name, shape.scope = scope.ptr(), shape.type = new StandInType(name), shape.base_py = base, shape.doc = doc, shape.type_slots = slots;
    const Handle cls = steal(NB_CALL(nb_type_new)(NB_CTX, &shape)).release();
    if (to_cxx<std::size_t>(cls.attr("__basicsize__")) != sizeof(Instance)) throw import_error("this version of nanobind lays its objects out in an unknown way");
    return as_type(cls);
}

inline void define_root_class() {
    if (!all_wrappers->base) all_wrappers->base = make_class(steal(PyModule_New("bindline")).release(), "object", nullptr, false, nullptr);
}

// This module's classes that have several bases, each after those.
inline std::vector<const Bound *> &with_several_bases = *new std::vector<const Bound *>;

BINDLINE_COLD inline const Bound *register_class(Handle scope, const char *name, const ClassShape &shape, std::initializer_list<BaseShape> bases, const char *layout, int options, const char *doc) {
    auto *bound = new Bound{shape, nullptr, nullptr, {}, {}};
    for (const BaseShape &base : bases) {
        if (!bound->bases.emplace_back(find_bound(*base.type), base.upcast).first) throw import_error("the base " + cxx_name(*base.type) + " of " + name + " is not bound");
    }
    bound->cls = make_class(scope, name, bases.size() ? bound->bases[0].first->cls : all_wrappers->base, options & sealed, doc);
    const std::string identity = shape.type->name() + std::string(" ") + layout;
    bound->first_twin = all_wrappers->by_identity.emplace(identity, bound).first->second;
    all_wrappers->by_class.insert(bound->cls, bound);
    all_wrappers->by_type.emplace(*shape.type, bound);
    know_locally(*shape.type, bound);
    if (shape.overrides) know_locally(*shape.overrides, bound);
    if (bases.size() > 1) with_several_bases.push_back(bound);
    manage(bound->cls, options, identity);
    return bound;
}

// `Overrides` may be `void`. `layout` tells the class from another library's of the same name.
template <class T, class Overrides, class... Bases> BINDLINE_ALWAYS_INLINE inline Handle define_class(Handle scope, const char *name, const char *layout, int options = 0, const char *doc = nullptr) {
    ClassShape shape{&typeid(T), nullptr, sizeof(T), is_destructible<T> ? delete_object<T> : nullptr, BINDLINE_DESTROYS_NOTHING(T) && std::is_void_v<Overrides>, nullptr, nullptr};
    if constexpr (!std::is_void_v<Overrides>) shape.overrides = &typeid(Overrides), shape.as_trampoline = [](void *object) { return dynamic_cast<Trampoline *>(static_cast<T *>(object)); };
    if constexpr (shares_itself<T>) shape.share = [](void *object, const OwnDeleter *deleter) { return share_itself(static_cast<T *>(object), deleter, static_cast<T *>(object)); };
    cached_bound<T> = register_class(scope, name, shape, {{&typeid(Bases), upcast<T, Bases>}...}, layout, options, doc);
    return as_handle(cached_bound<T>->cls);
}

// The class in the order of `cls` that has a member. Null if that is no bound class.
BINDLINE_ONCE Handle home_of(PyTypeObject *cls, const std::string &name) {
    for (Handle each : Object(as_handle(cls).attr("__mro__"))) {
        if (find_bound(each) && own_attribute(each, name.c_str())) return each;
    }
    return {};
}

// A nanobind class has one base. It gets copies of the members of the others, once those have all been defined.
BINDLINE_COLD inline void inherit_other_bases() {
    for (const Bound *bound : std::exchange(with_several_bases, {})) {
        for (std::size_t at = 1; at < bound->bases.size(); ++at) {
            PyTypeObject *base = bound->bases[at].first->cls;
            for (Handle key : steal(PyObject_Dir(as_handle(base).ptr()))) {
                const std::string name = printed_text(key);
                const Handle theirs = home_of(base, name), ours = home_of(bound->cls, name);
                // In a diamond, what the other base overrides goes before what both inherit.
                const bool is_nearer = theirs && (!ours || (!ours.is(theirs) && PyType_IsSubtype(as_type(theirs), as_type(ours))));
                if (is_nearer && !own_attribute(as_handle(bound->cls), name.c_str())) define(as_handle(bound->cls), name.c_str(), own_attribute(theirs, name.c_str()));
            }
        }
    }
}

BINDLINE_ONCE void define_static(Handle cls, const char *name, Handle get, Handle set, const char *doc) {
    as_native(get)->details->doc = doc;
    NB_CALL(property_install)(NB_CTX, cls.ptr(), name, get.ptr(), set.is_none() ? nullptr : set.ptr(), true);
}

inline void announce_enum(const std::type_info &, Handle) {}
}  // namespace bindline
