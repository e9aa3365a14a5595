// What modules have in common: one registry for all of them, and the types that one takes from another.
#pragma once

#include "exceptions.hpp"

namespace bindline BINDLINE_HIDDEN {

// Modules share their state only if they were made with the same support code.
constexpr const char *support_digest =
#include "digest.inc"
    ;

// Sets the module up, before anything is bound. False if that has been done.
BINDLINE_NOINLINE inline bool start(Handle module) {
    if (own_translators) return false;
    const std::string key = std::string("bindline ") + support_digest + " " + std::to_string(sizeof(Registry));
    using Shared = std::pair<Registry *, Threads *>;
    if (const auto *shared = static_cast<Shared *>(py::get_shared_data(key))) {
        delete std::exchange(the_registry, shared->first);
        delete std::exchange(all_threads, shared->second);
    } else {
        py::set_shared_data(key, new Shared(the_registry, all_threads));
        registry().traverse = traverse_wrapper;
        registry().call_binding = call_binding;
        watch_process();
        watch_collections();
    }
    own_translators = &registry().translators[module.inc_ref().ptr()];
    py::register_local_exception_translator(translate_any_text);
    return true;
}

// The module `name` in `package`. With no package it is looked for beside `importer` first.
inline Object find_module(Handle importer, const std::string &package, const std::string &name) {
    const std::string own = py::str(module_name(importer));
    const std::string sibling = own.substr(0, own.rfind('.') + 1) + name;
    if (!package.empty()) return py::module_::import((package + "." + name).c_str());
    const bool is_beside = sibling != name && !py::module_::import("importlib.util").attr("find_spec")(sibling).is_none();
    return py::module_::import((is_beside ? sibling : name).c_str());
}

BINDLINE_COLD inline Object import_module(Handle importer, const char *package, const char *name) {
    const Object other = find_module(importer, package, name);
    const auto found = registry().translators.find(other.ptr());
    if (found == registry().translators.end()) {
        throw py::import_error(py::str("{} needs the module {} to be built by the same versions of bindline and pybind11; build both again").format(module_name(importer), name));
    }
    for (Translator each : found->second) add_translator(each);
    return other;
}

BINDLINE_COLD inline void use_class(const std::type_info &type, Handle cls, const char *layout) {
    const auto found = registry().identities.find(reinterpret_cast<PyTypeObject *>(cls.ptr()));
    if (found == registry().identities.end() || found->second != type.name() + std::string(" ") + layout) {
        throw py::import_error(py::str("{!r} has changed since the module that uses it was built; build that again").format(cls));
    }
    know_locally(type, py::detail::get_type_info(found->first));
}

template <class E> void use_enum(Handle cls) { enum_class<E> = cls.inc_ref().ptr(); }
template <class T> void use_handle(Handle cls) { handle_type<T> = cls.inc_ref().ptr(); }
template <class T> void use_exception(Handle cls) { exception_class<T> = cls.inc_ref(); }
}  // namespace bindline
