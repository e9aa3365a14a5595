// When no overload fits, tries a static or inherited namesake, an implicit copy, and the results of conversion
// operators.
#include "bindline/dispatch/last-resorts.hpp"
#include "bindline/core/shared.hpp"
#include "bindline/core/types.hpp"
#include "bindline/dispatch/calls.hpp"
#include "bindline/dispatch/functions.hpp"

BINDLINE_BEGIN(dispatch)

namespace {

Shared<std::vector<const Binding *>> conversion_operators("conversion operators", Sharing::same_library);

// What the object's operators give. One that throws gives nothing.
std::vector<Object> conversions_of(PyObject *object) {
    std::vector<Object> results;
    // An operator may import a module that adds others.
    for (std::size_t at = 0; is_wrapper(object) && at < conversion_operators->size(); ++at) {
        const Binding &each = *(*conversion_operators)[at];
        Object made = take(for_python([&] { return take(try_overload(each, &object, 0)); }));
        if (made) results.push_back(std::move(made));
        else PyErr_Clear();
    }
    return results;
}

PyObject *try_implicit_copy(const Binding &first, const Arguments &given) {
    return first.implicit_copy ? try_overloads(*first.implicit_copy, given, false) : nullptr;
}

// The result of the conversion operator that is being tried.
thread_local PyObject *latest_converted = nullptr;

// Replaces `count` of the values from `first_open` on.
PyObject *try_converted(const Binding &first, const Arguments &given, std::size_t first_open, std::size_t count,
                        bool convert) {
    if (count == 0) {
        PyObject *result = try_overloads(first, given, convert);
        return result ? result : try_implicit_copy(first, given);
    }
    std::vector<PyObject *> values(given.values, given.values + given.count + given.keyword_count());
    const Arguments changed{values.data(), given.count, given.keywords};
    for (std::size_t at = first_open; at + count <= values.size(); ++at) {
        for (const Object &each : conversions_of(given.values[at])) {
            values[at] = each.ptr();
            const std::unique_ptr<PyObject *, void (*)(PyObject **)> reset(&latest_converted,
                                                                           [](PyObject **own) { *own = nullptr; });
            latest_converted = each.ptr();
            if (PyObject *result = try_converted(first, changed, at + 1, count - 1, convert)) return result;
        }
        values[at] = given.values[at];
    }
    return nullptr;
}

// The call may have come through the class, or through an object.
PyObject *try_static(const Binding &first, const Arguments &given) {
    const bool has_object = given.count > 0 && is_instance(given.values[0], first.scope);
    if (PyObject *result = try_overloads(*first.static_twin, given, true); result || !has_object) return result;
    return try_overloads(*first.static_twin, {given.values + 1, given.count - 1, given.keywords}, true);
}

// Python has an object as its most derived class, where C++ would have a pointer to a base.
PyObject *try_inherited(const Binding &first, const Arguments &given) {
    for (const Binding *each = &first; each; each = each->next) {
        for (const std::type_info *base : each->hidden_bases) {
            const Handle cls = python_class_of(*base);
            const Binding *inherited = cls ? bindings_of(own_attribute(cls, first.name)) : nullptr;
            if (!inherited || inherited->role != Role::method) continue;
            if (PyObject *result = try_overloads(*inherited, given, true)) return result;
        }
    }
    return nullptr;
}

PyObject *try_conversion_operators(const Binding &first, const Arguments &given) {
    if (!library || conversion_operators->empty()) return nullptr;
    for (const bool convert : {false, true}) {
        // As in C++, the overload that converts the fewest arguments wins.
        for (std::size_t count = 1; count <= given.count + given.keyword_count(); ++count) {
            if (PyObject *result = try_converted(first, given, first_own_parameter(first), count, convert))
                return result;
        }
    }
    return nullptr;
}

// With the arguments as C would see them: a macro's are spread, and a character is its number.
PyObject *try_as_written_in_c(const Binding &first, const Arguments &given) {
    std::vector<Object> held;
    bool has_changed = false;
    for (std::size_t at = 0; at < given.count; ++at) {
        const Handle value = given.values[at];
        const bool is_character =
            first.takes_characters && PyUnicode_Check(value.ptr()) && PyUnicode_GetLength(value.ptr()) == 1;
        const bool is_for_number = is_character && has_position(first.target.numbers, at);
        has_changed = has_changed || is_for_number || is_spread(value);
        if (is_spread(value)) {
            for (const Handle each : Tuple(value)) held.push_back(share(each));
        } else {
            held.push_back(is_for_number ? integer_of(PyUnicode_ReadChar(value.ptr(), 0)) : share(value));
        }
    }
    if (!has_changed) return nullptr;
    std::vector<PyObject *> values;
    values.reserve(held.size() + given.keyword_count());
    for (const Object &each : held) values.push_back(each.ptr());
    values.insert(values.end(), given.values + given.count, given.values + given.count + given.keyword_count());
    return try_overloads(first, {values.data(), held.size(), given.keywords}, true);
}

} // namespace

bool is_spread(Handle value) {
    return PyTuple_Check(value.ptr()) && !PyTuple_CheckExact(value.ptr()) && has_attribute(value, "_bindline_spread");
}

Extra takes_characters() {
    return extra([](Binding &binding) { binding.takes_characters = true; });
}

bool is_converted(Handle value) { return value.is(latest_converted); }

Extra hides_base(const std::type_info &base) {
    return extra([&base](Binding &binding) { binding.hidden_bases.push_back(&base); });
}

Extra converts_self() {
    return extra([](Binding &binding) {
        binding.is_listed = true;
        conversion_operators->push_back(&binding);
    });
}

void fall_back_on_static(Handle cls, const char *name, const char *static_name) {
    Binding *own = bindings_of(own_attribute(cls, name));
    if (!own) return;
    // The reference is never given back, since Python may remove the attribute.
    own->static_twin = bindings_of(cls.attr(static_name).release());
}

PyObject *try_last_resorts(const Binding &first, const Arguments &given) {
    if (PyObject *result = first.static_twin ? try_static(first, given) : nullptr) return result;
    if (PyObject *result = try_implicit_copy(first, given)) return result;
    if (PyObject *result = try_inherited(first, given)) return result;
    if (PyObject *result = try_as_written_in_c(first, given)) return result;
    return try_conversion_operators(first, given);
}

BINDLINE_END()
