// What modules have in common: one registry for all of them, and the types that one takes from another.
#pragma once

#include "exceptions.hpp"

namespace bindline BINDLINE_HIDDEN {

// Once for all modules.
BINDLINE_ONCE void watch_process(Handle state) {
    module_named("atexit").attr("register")(native([]() { close_to_guests(); }));
    // A capsule in the interpreter's own dictionary is freed after every module. `Py_AtExit` has room for only 32 callers.
    state[integer_of(reinterpret_cast<std::uintptr_t>(&threads()))] = capsule_of(&threads(), [](void *) { threads().gone = true; });
    in_each_forked_child(forget_other_threads);
    module_named("gc").attr("callbacks").attr("append")(native([](const std::string &phase, Handle details) { on_collection(phase, details); }));
}

// Sets the module up, before anything is bound. False if that has been done.
BINDLINE_COLD inline bool start(Handle module) {
    if (own_translators) return false;
    const std::string key = std::string("bindline ") + support_digest + " " + library_abi + " " + std::to_string(sizeof(Registry));
    const Handle state = PyInterpreterState_GetDict(PyInterpreterState_Get());
    using Shared = std::tuple<Registry *, Threads *, Wrappers *>;
    if (PyObject *known = PyDict_GetItemString(state.ptr(), key.c_str())) {
        delete the_registry, delete all_threads, delete all_wrappers;
        std::tie(the_registry, all_threads, all_wrappers) = in_capsule<Shared>(known);
    } else {
        state[key.c_str()] = capsule_of(new Shared(the_registry, all_threads, all_wrappers));
        registry().traverse = traverse_wrapper;
        registry().function_type = make_native_type(false), registry().method_type = make_native_type(true);
        watch_process(state);
    }
    own_translators = &registry().translators[module.inc_ref().ptr()];
    start_library();
    return true;
}

// The module `name` in `package`. With no package it is looked for beside `importer` first.
BINDLINE_ONCE Object find_module(Handle importer, const std::string &package, const std::string &name) {
    const std::string own = printed_text(module_name(importer));
    const std::string sibling = own.substr(0, own.rfind('.') + 1) + name;
    if (!package.empty()) return module_named((package + "." + name).c_str());
    const bool is_beside = sibling != name && !module_named("importlib.util").attr("find_spec")(sibling.c_str()).is_none();
    return module_named((is_beside ? sibling : name).c_str());
}

BINDLINE_COLD inline Object import_module(Handle importer, const char *package, const char *name) {
    const Object other = find_module(importer, package, name);
    const auto found = registry().translators.find(other.ptr());
    if (found == registry().translators.end()) {
        throw import_error(formatted("{} needs the module {} to be built by the same versions of bindline and its binding library; build both again", module_name(importer), name));
    }
    for (Translator each : found->second) add_translator(each);
    return other;
}

BINDLINE_COLD inline void use_class(const std::type_info &type, Handle cls, const char *layout) {
    const auto found = registry().identities.find(reinterpret_cast<PyTypeObject *>(cls.ptr()));
    if (found == registry().identities.end() || found->second != type.name() + std::string(" ") + layout) {
        throw import_error(formatted("{!r} has changed since the module that uses it was built; build that again", cls));
    }
    know_locally(type, find_bound(cls));
}

template <class E> void use_enum(Handle cls) { enum_class<E> = cls.inc_ref().ptr(); }
template <class T> void use_handle(Handle cls) { handle_type<T> = cls.inc_ref().ptr(); }
template <class T> void use_exception(Handle cls) { exception_class<T> = cls.inc_ref(); }
}  // namespace bindline
