// Keeps the shared states in the interpreter's own dictionary.
#include "bindline/core/shared.hpp"
#include "bindline/core/errors.hpp"
#include "bindline/core/library.hpp"

#include <vector>

BINDLINE_BEGIN(core)

namespace {

// What changes the layout of a state.
constexpr const char *standard_library =
#ifdef _LIBCPP_VERSION
    "libc++";
#else
    "libstdc++";
#endif
#ifdef Py_LIMITED_API
constexpr const char *python_abi = "stable";
#else
constexpr const char *python_abi = "full";
#endif

struct PythonCode {
    Object globals_by_name = dict_of();
};
Shared<PythonCode> python_code("python code");

} // namespace

const char *const runtime_digest =
#include "bindline/digest.inc"
    ;

void *find_shared(const char *name, Sharing sharing, void *(*make)()) {
    const PendingError pending;
    const char *abi = sharing == Sharing::same_library && library ? library->abi : "";
    const Object key =
        steal(PyUnicode_FromFormat("bindline %s %s %zu %zu %s %s: %s", runtime_digest, standard_library,
                                   sizeof(std::string), sizeof(std::vector<int>), python_abi, abi, name));
    const Handle states = PyInterpreterState_GetDict(PyInterpreterState_Get());
    // At the very end of Python's exit the dictionary may be gone.
    if (!states) return make();
    if (const Handle known = PyDict_GetItem(states.ptr(), key.ptr())) return capsule_address(known);
    void *made = make();
    states.set_item(key, capsule_of(made));
    return made;
}

Handle run_python(const char *name, const char *code) {
    const Handle known = python_code->globals_by_name;
    if (const Handle globals = PyDict_GetItemString(known.ptr(), name)) return globals;
    const Object globals = dict_of({{"__name__", text_of(name)}, {"__builtins__", module_named("builtins")}});
    const Object compiled = steal(Py_CompileString(code, name, Py_file_input));
    steal(PyEval_EvalCode(compiled.ptr(), globals.ptr(), globals.ptr()));
    // Another thread may have run it meanwhile.
    return known.attr("setdefault").call({text_of(name), globals});
}

BINDLINE_END()
