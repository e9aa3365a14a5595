// Passes an operator on to the number.
#include "bindline/classes/numeric.hpp"
#include "bindline/core/natives.hpp"

#include <cstring>

BINDLINE_BEGIN(classes)

namespace {

// For a name such as `__add__` or `__radd__`.
void define_operator(Handle cls, const char *number, const char *name) {
    const bool is_reflected = std::strncmp(name, "__r", 3) == 0;
    const std::string plain = is_reflected ? std::string("__") + (name + 3) : name;
    const Object apply = module_named("operator").attr(plain.c_str());
    method(cls, name, [=, usual = class_member(cls, name)](Handle self, Handle other) {
        if (Object own = usual ? usual(self, other) : Object(); own && !own.is(Py_NotImplemented)) return own;
        if (!PyNumber_Check(other.ptr())) return share(Py_NotImplemented);
        const Object value = self.attr(number)();
        return is_reflected ? apply(other, value) : apply(value, other);
    });
}

} // namespace

void operate_as_number(Handle cls, const char *number, FieldNames operators) {
    for (const char *name : operators) {
        if (std::strcmp(name, "__hash__") != 0) define_operator(cls, number, name);
        else method(cls, name, [number](Handle self) { return self.attr(number)().attr("__hash__")(); });
    }
}

BINDLINE_END()
