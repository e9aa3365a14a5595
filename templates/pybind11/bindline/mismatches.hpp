// The TypeError for arguments that no overload takes.
#pragma once

#include "template-hints.hpp"

namespace bindline BINDLINE_HIDDEN {

// A parameter's or result's type as pybind11 writes it into docstrings.
struct TypeText {
    const char *text;
    const std::type_info *const *types;
};

// What is said of a function's parameters.
struct Wording {
    const TypeText *types = nullptr;
    Positions nullable = 0;
    // The stub's words, where they differ from pybind11's.
    std::map<std::size_t, const char *> takes;
    // For a setter, which has no name.
    const char *attribute = nullptr;

    std::string type_at(std::size_t position) const {
        if (auto given = takes.find(position); given != takes.end()) return given->second;
        const TypeText &type = types[position];
        if (std::strstr(type.text, "SupportsFloat")) return "float";
        const char *none = position < 64 && (nullable >> position & 1) ? " | None" : "";
        if (!type.types[0]) return type.text + std::string(none);
        Handle cls = py::detail::get_type_handle(*type.types[0], false);
        if (!cls) cls = py::detail::global_internals_native_enum_type_map_get_item(*type.types[0]);
        return (cls ? cls.attr("__qualname__").cast<std::string>() : "int") + none;
    }
};

BINDLINE_NOINLINE inline void note_mismatch(const Call &call, std::size_t position) {
    Mismatch &latest_mismatch = this_thread().mismatch;
    if (position >= call.args.size() || (latest_mismatch.overload && position <= latest_mismatch.position)) return;
    latest_mismatch = {&call.func, position, py::type::handle_of(argument(call, position))};
}

// `wording_of` gives null for an overload that is not one of bindline's.
inline std::string explain(const py::detail::function_record &first, const Mismatch &mismatch, const Wording *(*wording_of)(const py::detail::function_record &)) {
    auto name_at = [](const py::detail::function_record &overload, std::size_t at) { return at < overload.args.size() && overload.args[at].name ? overload.args[at].name : at < overload.nargs_pos ? "self" : "*args"; };
    const char *attribute = wording_of(first)->attribute;
    const bool in_class = first.scope && PyType_Check(first.scope.ptr());
    const std::string name = (in_class ? first.scope.attr("__qualname__").cast<std::string>() + "." : "") + first.name;
    std::string problem, signatures;
    for (const auto *each = &first; each; each = each->next) {
        const Wording *wording = wording_of(*each);
        if (each == mismatch.overload) {
            const std::string takes = " takes " + wording->type_at(mismatch.position) + ", not " + mismatch.type.attr("__name__").cast<std::string>();
            const char *range = mismatch.type.ptr() == reinterpret_cast<PyObject *>(&PyLong_Type) && wording->type_at(mismatch.position) == "int" ? " of this size" : "";
            if (attribute) return "incompatible function arguments: '" + std::string(attribute) + "'" + takes + range;
            problem = ": '" + std::string(name_at(*each, mismatch.position)) + "'" + takes + range;
        }
        std::string list;
        for (std::size_t at = each->is_method; wording && at < each->nargs; ++at) {
            const bool has_default = at < each->args.size() && each->args[at].value;
            list += (list.empty() ? "" : ", ") + std::string(name_at(*each, at)) + (at < each->nargs_pos ? ": " + wording->type_at(at) : "") + (has_default ? " = ..." : "");
        }
        signatures += "\n    " + name + (wording ? "(" + list + ")" : each->signature);
    }
    return name + "(): incompatible " + (first.is_constructor ? "constructor" : "function") + " arguments" + (problem.empty() ? ": wrong number or keywords" : problem) + ". It is called as:" + signatures;
}
}  // namespace bindline
