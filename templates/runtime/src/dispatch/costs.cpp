// Tells the conversions that need a constructor or an operator from those that do not.
#include "bindline/dispatch/costs.hpp"
#include "bindline/core/address-map.hpp"
#include "bindline/core/shared.hpp"
#include "bindline/core/types.hpp"
#include "bindline/dispatch/functions.hpp"

#include <cstring>

BINDLINE_BEGIN(dispatch)

namespace {

constexpr Cost of_number_as_bool = 1;
constexpr Cost of_array_as_number = 1;
constexpr Cost of_user_conversion = most_positions + 1;
constexpr Cost of_scoped_enum_as_number = of_user_conversion * of_user_conversion;
// C++ would do neither.
constexpr Cost of_integer_as_enum = of_scoped_enum_as_number;

// By class.
Shared<AddressMap<bool>> scoped_enums("scoped enums");

bool is_scoped_enum(PyObject *value) {
    return !PyLong_CheckExact(value) && PyLong_Check(value) && scoped_enums->find(Py_TYPE(value));
}

// The bound class that a parameter takes as a whole, and not as an element. Null if there is none.
Handle class_taken(const TypeText &type) {
    const bool is_one_class = library && type.text[0] == '%' && !type.types[1];
    return is_one_class ? library->find_class(*type.types[0]) : Handle();
}

bool is_zero_or_one(Handle value) {
    int overflow = 0;
    const long number = PyLong_Check(value.ptr()) ? PyLong_AsLongAndOverflow(value.ptr(), &overflow) : -1;
    return number == 0 || number == 1;
}

Cost cost_as_bool(Handle value, bool only_zero_or_one) {
    bool ignored = false;
    if (PyBool_Check(value.ptr()) || load_truth(value, false, ignored)) return 0;
    const bool is_number = PyLong_Check(value.ptr()) || PyFloat_Check(value.ptr());
    if (only_zero_or_one ? !is_zero_or_one(value) : !is_number) return unaffordable;
    return is_scoped_enum(value.ptr()) ? of_scoped_enum_as_number : of_number_as_bool;
}

// Whether a converting constructor names the value's enum, and so does not take the value only as a number.
bool is_made_from_enum(Handle cls, Handle value) {
    for (const Binding *each = bindings_of(cls.attr("__init__")); each; each = each->next) {
        const std::type_info *taken = each->target.count > 1 ? each->target.types[1].types[0] : nullptr;
        if (each->converts && taken && python_class_of(*taken).is(type_of(value))) return true;
    }
    return false;
}

Cost cost_at(const Binding &binding, std::size_t at, Handle value) {
    if (has_position(binding.reluctant, at)) return cost_as_bool(value, has_position(binding.zero_or_one, at));
    if (value.is_none() || value.is(binding.parameters[at].fallback)) return 0;
    if (has_position(binding.target.numbers, at) && is_scoped_enum(value.ptr())) return of_scoped_enum_as_number;
    if (has_position(binding.target.numbers, at) && is_wrapper(value)) return of_user_conversion;
    if (has_position(binding.target.numbers, at)) return PySequence_Check(value.ptr()) ? of_array_as_number : 0;
    if (!binding.target.types[at].types[0] && is_scoped_enum(value.ptr())) return of_scoped_enum_as_number + 1;
    if (is_integer_for_enum(binding, at, value)) return of_integer_as_enum;
    const Handle cls = class_taken(binding.target.types[at]);
    if (cls && is_scoped_enum(value.ptr()) && !is_made_from_enum(cls, value)) return of_scoped_enum_as_number + 1;
    return cls && !PyObject_TypeCheck(value.ptr(), as_type(cls)) ? of_user_conversion : 0;
}

class Deducing final : public CallStep {
public:
    explicit Deducing(std::size_t own) : position(own) {}

    bool admits(const Call &call) const override {
        const Handle cls = class_taken(binding_of(call).target.types[position]);
        PyObject *given = call.args[position];
        const bool is_own = !cls || given == Py_None || is_instance(given, cls) || twin_class_of(given, as_type(cls));
        return is_own || PyList_Check(given) || PyTuple_Check(given);
    }

private:
    std::size_t position;
};

} // namespace

Extra deduces(std::size_t position) {
    return extra([position](Binding &binding) { binding.steps.emplace_back(new Deducing(position)); });
}

Cost conversion_cost(const Binding &binding, PyObject *const *values) {
    Cost total = 0;
    for (std::size_t at = first_own_parameter(binding); at < binding.target.count; ++at) {
        const Cost own = cost_at(binding, at, values[at]);
        if (own == unaffordable) return unaffordable;
        total += own;
    }
    return total;
}

void note_scoped_enum(Handle cls) { scoped_enums->find_or_add(cls.ptr()); }

bool has_scoped_enum_for_number(const Binding &binding, PyObject *const *values) {
    for (Positions left = binding.target.numbers; left; left &= left - 1) {
        if (is_scoped_enum(values[lowest_bit(left)])) return true;
    }
    return false;
}

bool is_integer_for_enum(const Binding &binding, std::size_t at, Handle value) {
    const TypeText &type = binding.target.types[at];
    if (!PyLong_CheckExact(value.ptr()) || type.text[0] != '%' || type.types[1]) return false;
    const Handle cls = python_class_of(*type.types[0]);
    return cls && PyType_IsSubtype(as_type(cls), &PyLong_Type);
}

bool converts_to_bool(const Binding &binding, std::size_t at, Handle value) {
    const bool is_bool = std::strcmp(binding.target.types[at].text, "bool") == 0;
    const bool may_convert = has_position(binding.convertible | binding.reluctant, at);
    return is_bool && may_convert && cost_as_bool(value, has_position(binding.zero_or_one, at)) == of_number_as_bool;
}

BINDLINE_END()
