// Runs python/values.py, and converts characters with it.
#include "bindline/values/characters.hpp"
#include "bindline/core/shared.hpp"

BINDLINE_BEGIN(values)

namespace {

Handle value_globals() {
    static Handle globals;
    if (globals) return globals;
    const Handle made = run_python("bindline.values",
#include "bindline/python/values.inc"
    );
    made.item("Char").set_attr("signed", truth(std::is_signed_v<char>));
    globals = made;
    return globals;
}

} // namespace

Object value_code(const char *name) { return value_globals().item(name); }

bool is_of_value_class(Handle object, const char *name) {
    const bool is_from_python = (PyType_GetFlags(Py_TYPE(object.ptr())) & Py_TPFLAGS_HEAPTYPE) != 0;
    return is_from_python && type_of(object).is(value_code(name));
}

void define_value_class(Handle scope, const char *name, const char *own) {
    const Object cls = value_code(own);
    define(scope, name, cls);
    if (printed_text(module_name(cls)) == "bindline.values") cls.set_attr("__module__", module_name(scope));
}

bool load_character(Handle source, bool convert, char &value) {
    // Only with `convert`, so that an overload for integers goes first.
    if (Caster<int> number; convert && number.load(source, false)) {
        value = char(number.value);
        return number.value >= -128 && number.value <= 255;
    }
    // That of `std.char`.
    const bool is_marked = !PyUnicode_Check(source.ptr()) && has_attribute(type_of(source), "_bindline_container") &&
        has_attribute(source, "_bindline_character");
    const Object given = is_marked ? source.attr("_bindline_character") : share(source);
    Caster<char> text;
    if (given.is_none() || !text.load(given, convert)) return false;
    value = cast_op<char>(text);
    return true;
}

Object character_object(char value) { return value_code("Char")(steal(PyUnicode_DecodeLatin1(&value, 1, nullptr))); }

BINDLINE_END()
