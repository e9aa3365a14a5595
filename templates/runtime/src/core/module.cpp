// Starts the runtime when a module is imported.
#include "bindline/core/module.hpp"
#include "bindline/core/library.hpp"
#include "bindline/core/natives.hpp"
#include "bindline/core/threads.hpp"
#include "bindline/core/types.hpp"

BINDLINE_BEGIN(core)

namespace {

void (*fill_module)(Handle) = nullptr;
// The one that has imported this file.
PyInterpreterState *own_interpreter = nullptr;
// A dict by name. A module that is imported again after it has left `sys.modules` is the same one.
Handle finished_modules;

void start_runtime(Handle module) {
    if (own_interpreter) return;
    start_threads();
    if (library) wrapper_base = library->start(module);
    finished_modules = dict_of().release();
    own_interpreter = PyInterpreterState_Get();
}

Handle find_finished(Handle name) {
    return finished_modules ? PyDict_GetItem(finished_modules.ptr(), name.ptr()) : nullptr;
}

PyObject *create_module(PyObject *spec, PyModuleDef *) {
    if (own_interpreter && own_interpreter != PyInterpreterState_Get()) {
        PyErr_SetString(PyExc_ImportError, "this module can be imported in only one interpreter of a process");
        return nullptr;
    }
    const Object name = take(PyObject_GetAttrString(spec, "name"));
    if (!name) return nullptr;
    const Handle known = find_finished(name);
    return known ? known.inc_ref().ptr() : PyModule_NewObject(name.ptr());
}

void raise_import_error(const PythonError &cause) {
    PyErr_SetString(PyExc_ImportError, "initialization failed");
    const PythonError error;
    PyException_SetCause(error.value().ptr(), cause.value().inc_ref().ptr());
    error.restore();
}

int execute_module(PyObject *module) {
    try {
        start_runtime(module);
        const Object name = module_name(module);
        if (find_finished(name)) return 0;
        offer_translators(module);
        fill_module(module);
        finished_modules.set_item(name, module);
        return 0;
    } catch (const PythonError &error) {
        raise_import_error(error);
    } catch (const std::exception &error) {
        PyErr_Format(PyExc_ImportError, "%s", error.what());
    } catch (...) {
        raise_current();
    }
    return -1;
}

Object find_module(Handle importer, const std::string &package, const char *name) {
    if (!package.empty()) return module_named(formatted("{}.{}", package, name).c_str());
    const std::string own = printed_text(module_name(importer));
    const std::string sibling = own.substr(0, own.rfind('.') + 1).append(name);
    const bool is_beside = sibling != name && !module_named("importlib.util").attr("find_spec")(sibling).is_none();
    return module_named(is_beside ? sibling.c_str() : name);
}

} // namespace

const Library *library = nullptr;
PyTypeObject *wrapper_base = nullptr;

PyObject *module_definition(const char *name, void (*initialize)(Handle)) {
    static PyModuleDef_Slot slots[] = {
        {Py_mod_create, reinterpret_cast<void *>(create_module)},
        {Py_mod_exec, reinterpret_cast<void *>(execute_module)},
        {0, nullptr},
    };
    static PyModuleDef definition{PyModuleDef_HEAD_INIT, name, nullptr, 0, nullptr, slots, nullptr, nullptr, nullptr};
    fill_module = initialize;
    return PyModuleDef_Init(&definition);
}

Object import_module(Handle importer, const char *package, const char *name) {
    Object other = find_module(importer, package, name);
    if (add_translators_of(other)) return other;
    raise_error(
        PyExc_ImportError,
        "%s needs the module %s to be built by the same versions of bindline and its binding library; build both again",
        printed_text(module_name(importer)).c_str(), name);
}

Handle find_scope(Handle module, const char *path) {
    Object scope = share(module);
    if (!*path) return scope;
    for (const Handle name : Tuple(text_of(path).attr("split")(".")))
        scope = steal(PyObject_GetAttr(scope.ptr(), name.ptr()));
    return scope;
}

void define_submodule(Handle scope, const char *name, const char *doc) {
    const Handle made = PyImport_AddModule(formatted("{}.{}", module_name(scope), name).c_str());
    if (!made) throw_python_error();
    if (doc) made.set_attr("__doc__", text_of(doc));
    if (const Object file = attribute_or(scope, "__file__", Handle())) made.set_attr("__file__", file);
    define(scope, name, made);
}

void alias_module(Handle scope, const char *name, Handle module) {
    Handle(PyImport_GetModuleDict()).set_item(text_of(formatted("{}.{}", module_name(scope), name)), module);
    define(scope, name, module);
}

void show_names(Handle scope, Handle from, std::initializer_list<const char *> names) {
    for (const char *name : names) define(scope, name, from.attr(name));
}

BINDLINE_END()
