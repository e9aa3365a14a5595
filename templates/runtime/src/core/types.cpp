// The shared tables of classes. They are Python objects, which keep the classes alive.
#include "bindline/core/types.hpp"
#include "bindline/core/errors.hpp"
#include "bindline/core/library.hpp"
#include "bindline/core/shared.hpp"

BINDLINE_BEGIN(core)

namespace {

struct KnownTypes {
    Object identity_by_class = dict_of();
    Object class_by_identity = dict_of();
    bool has_twins = false;
    // By the mangled name, and by the class to a capsule.
    Object enum_by_name = dict_of();
    Object type_by_enum = dict_of();
    // Under the stable ABI, where a class's slots cannot be changed.
    List no_sequences;
};
Shared<KnownTypes> known_types("types");

// Null if the dict lacks the key.
Handle entry_of(Handle dict, Handle key) { return PyDict_GetItem(dict.ptr(), key.ptr()); }

} // namespace

void set_identity(Handle cls, const std::string &identity) {
    const Object key = bytes_of(identity);
    if (entry_of(known_types->class_by_identity, key)) known_types->has_twins = true;
    else known_types->class_by_identity.set_item(key, cls);
    known_types->identity_by_class.set_item(cls, key);
}

std::string identity_of(Handle cls) {
    const Handle found = entry_of(known_types->identity_by_class, cls);
    return std::string(found ? bytes_in(found) : "");
}

bool has_twins() { return known_types->has_twins; }

PyTypeObject *twin_class_of(Handle object, PyTypeObject *cls) {
    const Handle identities = known_types->identity_by_class;
    const Handle wanted = has_twins() ? entry_of(identities, as_handle(cls)) : Handle();
    if (!wanted) return nullptr;
    for (const Handle each : Tuple(type_of(object).attr("__mro__"))) {
        const Handle found = entry_of(identities, each);
        if (found && as_type(each) != cls && found.equal(wanted)) return as_type(each);
    }
    return nullptr;
}

void register_enum(const std::type_info &type, Handle cls) {
    const Object name = bytes_of(type.name());
    if (!entry_of(known_types->enum_by_name, name)) known_types->enum_by_name.set_item(name, cls);
    known_types->type_by_enum.set_item(cls, capsule_of(&type));
    if (library && library->announce_enum) library->announce_enum(type, cls);
}

Handle python_class_of(const std::type_info &type) {
    if (const Handle cls = library ? library->find_class(type) : Handle()) return cls;
    return entry_of(known_types->enum_by_name, bytes_of(type.name()));
}

const std::type_info *cxx_type_of_class(Handle cls) {
    if (!PyType_Check(cls.ptr())) return nullptr;
    if (const Handle found = entry_of(known_types->type_by_enum, cls)) return &in_capsule<std::type_info>(found);
    return library ? library->find_type(cls) : nullptr;
}

void deny_sequence(Handle cls) {
#ifdef Py_LIMITED_API
    known_types->no_sequences.append(cls);
    if (!has_attribute(cls, "__iter__")) define(cls, "__iter__", none());
#else
    PySequenceMethods &methods = *as_type(cls)->tp_as_sequence;
    methods.sq_item = nullptr;
    methods.sq_ass_item = nullptr;
    methods.sq_length = nullptr;
#endif
}

bool is_sequence(Handle object) {
#ifdef Py_LIMITED_API
    if (is_instance(object, Tuple(Handle(known_types->no_sequences)))) return false;
#endif
    return PySequence_Check(object.ptr()) != 0;
}

BINDLINE_END()
