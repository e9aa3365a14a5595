// Spells signatures and mismatches.
#include "bindline/dispatch/on-demand.hpp"
#include "bindline/dispatch/descriptions.hpp"
#include "bindline/core/types.hpp"
#include "bindline/dispatch/ndarrays.hpp"
#include "bindline/dispatch/template-hints.hpp"

#include <cctype>
#include <cmath>

BINDLINE_BEGIN(dispatch)

namespace {

std::string parameter_name(const Binding &binding, std::size_t at) {
    const Target &target = binding.target;
    if (at >= target.named()) return target.has_keywords && at + 1 == target.count ? "**kwargs" : "*args";
    if (binding.parameters[at].name) return binding.parameters[at].name;
    return at < first_own_parameter(binding) ? "self" : formatted("arg{}", at);
}

std::string python_name(const std::type_info &type) {
    const Handle cls = python_class_of(type);
    return cls ? printed_text(cls.attr("__qualname__")) : cxx_name(type);
}

// Reads the notation of core/type-names.hpp.
std::string spell_type(const TypeText &type, bool is_result) {
    enum class Side { both, parameter, result };
    const Side hidden = is_result ? Side::parameter : Side::result;
    Side side = Side::both;
    const std::type_info *const *next_type = type.types;
    std::string text;
    for (const char *each = type.text; *each; ++each) {
        // pybind11's casters have marks of two characters, which say nothing that is shown here.
        const bool is_mark = *each == '@' && side == Side::both && std::strchr("^$!~", each[1]);
        if (is_mark) {
            ++each;
        } else if (*each == '@') {
            side = Side((int(side) + 1) % 3);
        } else if (*each == '%') {
            if (side != hidden) text += python_name(**next_type);
            ++next_type;
        } else if (side != hidden) {
            text += *each;
        }
    }
    return text;
}

std::string parameter_type(const Binding &binding, std::size_t at) {
    if (binding.parameters[at].takes) return binding.parameters[at].takes;
    return spell_type(binding.target.types[at], false)
        .append(has_position(binding.target.nullable, at) ? " | None" : "");
}

// Only a literal can be read back. Any other default is shown as `...`, as in a stub.
std::string default_text(PyObject *given) {
    const bool is_finite = PyFloat_CheckExact(given) && std::isfinite(PyFloat_AsDouble(given));
    const bool is_number = is_finite || PyBool_Check(given) || PyLong_CheckExact(given);
    const bool is_text = PyUnicode_CheckExact(given) || PyBytes_CheckExact(given);
    return is_number || is_text || given == Py_None ? printed_text(steal(PyObject_ASCII(given))) : "...";
}

// The parameters after the object, with their types.
std::string typed_list(const Binding &binding) {
    std::string list = "(";
    for (std::size_t at = first_own_parameter(binding); at < binding.target.count; ++at) {
        const std::string name = parameter_name(binding, at);
        if (at > first_own_parameter(binding)) list += ", ";
        list += name;
        if (name[0] != '*') list.append(": ").append(parameter_type(binding, at));
        if (binding.parameters[at].fallback) list += " = ...";
    }
    return list.append(")");
}

bool is_in_all_forms(const Binding &first, const std::string &name) {
    bool is_own = false;
    for (std::size_t at = 0; at < first.target.count; ++at) is_own = is_own || parameter_name(first, at) == name;
    return is_own && (!first.next || is_in_all_forms(*first.next, name));
}

bool is_builtin(Handle cls) { return printed_text(cls.attr("__module__")) == "builtins"; }

// Whether a type's text names the class, other than as an element: `list[int] | None` names `list`, and not `int`.
bool has_word(const std::string &text, const std::string &name) {
    std::string word;
    int depth = 0;
    for (const char each : text + " ") {
        const bool is_letter = std::isalnum(static_cast<unsigned char>(each)) || each == '_';
        if (!is_letter && depth == 0 && word == name) return true;
        depth += int(each == '[' || each == '(') - int(each == ']' || each == ')');
        if (is_letter) word += each;
        else word.clear();
    }
    return false;
}

bool takes_some_array(const std::string &wanted) {
    for (const char *name : {"NDArray", "ndarray", "ArrayLike", "Sequence"}) {
        if (has_word(wanted, name)) return true;
    }
    return false;
}

std::string what_it_takes(const Mismatch &mismatch) {
    const std::string wanted = parameter_type(*mismatch.overload, mismatch.position);
    const Handle given = type_of(mismatch.value);
    const bool is_out_of_range = PyLong_CheckExact(mismatch.value.ptr()) && wanted == "int";
    if (is_out_of_range) return "takes int, not int of this size";
    const std::string name = printed_text(given.attr("__name__"));
    if (name == wanted && !is_builtin(given))
        return formatted("takes another {} than that of {}", wanted, given.attr("__module__"));
    const ArrayNeeds *needs = mismatch.overload->target.types[mismatch.position].needs;
    if (is_ndarray(mismatch.value) && (needs || takes_some_array(wanted)))
        return formatted("takes {}, not {} like this one: {}", wanted, name, why_refused(mismatch.value, needs));
    const bool is_sequence = (name == "list" || name == "tuple") && has_word(wanted, "Sequence");
    if (is_sequence || has_word(wanted, name)) return formatted("takes {}, and this {} does not fit", wanted, name);
    return formatted("takes {}, not {}", wanted, name);
}

std::string explain(const Binding &first, const Mismatch &mismatch) {
    if (first.attribute && mismatch.overload)
        return formatted("incompatible function arguments: '{}' {}", first.attribute, what_it_takes(mismatch));
    const Object name = first.scope ? qualified_name(first.scope, first.name) : text_of(first.name);
    std::string problem = "wrong number or keywords";
    if (mismatch.overload)
        problem = formatted("'{}' {}", parameter_name(*mismatch.overload, mismatch.position), what_it_takes(mismatch));
    const char *kind = first.role == Role::constructor ? "constructor" : "function";
    std::string text = formatted("{}(): incompatible {} arguments: {}. It is called as:", name, kind, problem);
    for (const Binding *each = &first; each; each = each->next)
        text += formatted("\n    {}{}", name, typed_list(*each));
    return text;
}

} // namespace

std::string parameter_list(const Binding &first) {
    const Binding *longest = &first;
    for (const Binding *each = first.next; each; each = each->next) {
        if (!each->is_further_form) return "";
        if (each->target.count > longest->target.count) longest = each;
    }
    std::string list = "(";
    bool follows_optional = false;
    for (std::size_t at = 0; at < longest->target.count; ++at) {
        const std::string name = parameter_name(*longest, at);
        PyObject *fallback = is_in_all_forms(first, name) ? longest->parameters[at].fallback : Py_Ellipsis;
        // Python has no way to write a required parameter after an optional one.
        if (follows_optional && !fallback && name[0] != '*') return "(*args, **kwargs)";
        follows_optional = fallback != nullptr;
        list.append(at > 0 ? ", " : "").append(name);
        if (fallback) list.append("=").append(default_text(fallback));
    }
    return list.append(")");
}

std::string describe_overloads(const Binding &first) {
    std::string text;
    for (const Binding *each = &first; each; each = each->next) {
        if (each != &first) text += '\n';
        text += formatted("{}{} -> {}\n", each->name, typed_list(*each),
                          spell_type(each->target.types[each->target.count], true));
        if (*each->doc) text += formatted("\n{}\n", each->doc);
    }
    return text;
}

PyObject *refuse(const Binding &first, const Mismatch &mismatch, const Arguments &given) {
    if (PyObject *result = call_on_demand(first, given, [&] { return explain(first, mismatch); })) return result;
    if (first.is_operator) return share(Py_NotImplemented).release().ptr();
    const Tuple arguments = given.from(first_own_parameter(first));
    const std::string message =
        explain(first, mismatch).append(instantiation_advice(first.scope, first.name, &arguments));
    PyErr_SetObject(PyExc_TypeError, text_of(message).ptr());
    return nullptr;
}

BINDLINE_END()
