// One overload of a Python function, and how it is described.
#pragma once

#include "signatures.hpp"

#include <cmath>

namespace bindline BINDLINE_HIDDEN {

struct Parameter {
    const char *name = nullptr;
    PyObject *fallback = nullptr;
    // The stub's words for its type, where they differ from the caster's.
    const char *takes = nullptr;
};

struct Binding : Effects {
    Target target;
    Positions convertible = ~Positions(0);
    bool is_operator = false;
    // Its last parameter takes the arguments that are left.
    bool has_rest = false;
    Binding *next = nullptr;
    std::vector<Parameter> parameters;
    Handle scope;
    // The class that a constructor is for.
    const Bound *constructs = nullptr;
    const char *doc = "";
    // For a setter, which has no name.
    const char *attribute = nullptr;
    // Raises the exception that is being handled, as the binding's own module would.
    void (*raise)() = raise_current;

    BINDLINE_COLD Binding(const Target &own, Extras extras, Handle around = {}, const char *called = "", Role as = Role::function) : target(own), parameters(own.count), scope(around) {
        name = called, role = as, written = target.written;
        has_rest = target.count > 0 && std::strstr(target.types[target.count - 1].text, "*args");
        if (role == Role::constructor) constructs = find_bound(scope);
        std::size_t position = role != Role::function;
        for (const Extra &extra : extras) apply(extra, position);
        has_some = ties_result || !keeps.empty() || !keep_alive.empty() || freed_by || frees;
    }

    std::string name_at(std::size_t at) const {
        if (has_rest && at + 1 == target.count) return "*args";
        if (parameters[at].name) return parameters[at].name;
        return at == 0 && role != Role::function ? "self" : "arg" + std::to_string(at);
    }

    // The position of the result is `target.count`.
    std::string type_at(std::size_t at) const {
        if (at < target.count && parameters[at].takes) return parameters[at].takes;
        const TypeText &type = target.types[at];
        std::string text;
        std::size_t used = 0;
        // `@A@B@` is `A` for a parameter and `B` for a result. Any other `@` is a mark of two characters.
        int side = 0;
        for (const char *each = type.text; *each; ++each) {
            const bool is_shown = side != (at < target.count ? 2 : 1);
            if (*each == '@' && side == 0 && std::strchr("^$!~", each[1])) ++each;
            else if (*each == '@') side = (side + 1) % 3;
            else if (*each != '%') text.append(is_shown, *each);
            else if (const std::type_info &own = *type.types[used++]; is_shown) text += python_name(own);
        }
        return at < target.count && at < 64 && (target.nullable >> at & 1) ? text + " | None" : text;
    }

    // What `inspect.signature` reads.
    std::string parameter_list() const {
        std::string list;
        for (std::size_t at = 0; at < target.count; ++at) {
            list += (at ? ", " : "") + name_at(at) + (parameters[at].fallback ? "=" + default_text(parameters[at].fallback) : "");
        }
        return "(" + list + ")";
    }

    // The parameters after the object, with their types.
    std::string typed_list() const {
        std::string list;
        for (std::size_t at = role != Role::function; at < target.count; ++at) {
            list += (list.empty() ? "" : ", ") + name_at(at) + (name_at(at) == "*args" ? "" : ": " + type_at(at)) + (parameters[at].fallback ? " = ..." : "");
        }
        return "(" + list + ")";
    }

private:
    static std::string python_name(const std::type_info &type) {
        const auto found = registry().enums.find(type);
        const Bound *bound = find_bound(type);
        if (bound) return printed_text(as_handle(class_of(bound)).attr("__qualname__"));
        return found == registry().enums.end() ? cxx_name(type) : printed_text(found->second.attr("__qualname__"));
    }

    // Only a literal can be read back. Any other default is shown as `...`, as in a stub.
    static std::string default_text(PyObject *given) {
        const bool is_number = PyBool_Check(given) || PyLong_CheckExact(given) || (PyFloat_CheckExact(given) && std::isfinite(PyFloat_AsDouble(given)));
        const bool is_literal = is_number || given == Py_None || PyUnicode_CheckExact(given) || PyBytes_CheckExact(given);
        return is_literal ? printed_text(steal(PyObject_ASCII(given))) : "...";
    }

    void apply(const Extra &extra, std::size_t &position) {
        using Kind = Extra::Kind;
        switch (extra.kind) {
        case Kind::keyword:
            if (extra.second && position < 64) convertible &= ~(Positions(1) << position);
            parameters[position].fallback = reinterpret_cast<PyObject *>(extra.first);
            parameters[position++].name = extra.text;
            return;
        case Kind::doc: doc = extra.text; return;
        case Kind::policy: policy = Policy(extra.first); return;
        case Kind::is_operator: is_operator = true; return;
        case Kind::writes: written = extra.first; return;
        case Kind::keeps: keeps.push_back({int(std::int64_t(extra.first) >> 3), Keeps(extra.first & 7), extra.second}); return;
        case Kind::keep_alive: keep_alive.emplace_back(int(extra.first), int(extra.second)); return;
        case Kind::takes: parameters[extra.first].takes = reinterpret_cast<const char *>(extra.second); return;
        case Kind::freed_by: freed_by = reinterpret_cast<void (*)(void *)>(extra.first); return;
        case Kind::callable: callables.emplace_back(extra.first, reinterpret_cast<const char *>(extra.second)); return;
        case Kind::leaves_lists: leaves_lists = true; return;
        case Kind::frees: frees = true; return;
        case Kind::gil: gil = GilUse(extra.first); return;
        case Kind::text_length:
            text_lengths.resize(target.count);
            text_lengths[extra.first].push_back({std::size_t(extra.second >> 32), std::size_t(std::uint32_t(extra.second))});
            return;
        case Kind::result:
            ties_result = true, sources = extra.first, access = Access(extra.second);
            if (access != Access::borrowed) policy = Policy::reference;
        }
    }
};
}  // namespace bindline
