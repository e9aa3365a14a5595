// Reads and spells the formats of the buffer protocol.
#include "bindline/values/elements.hpp"

BINDLINE_BEGIN(values)

namespace {

const char *dtype_stem(char kind) {
    switch (kind) {
    case 'c':
        return "complex";
    case 'f':
        return "float";
    case 'i':
        return "int";
    default:
        return "uint";
    }
}

// For 1, 2, 4 and 8 bytes.
const char *format_letters(char kind) {
    switch (kind) {
    case 'b':
        return "????";
    case 'f':
        return "eefd";
    case 'i':
        return "bhiq";
    default:
        return "BHIQ";
    }
}

char kind_of_format(const char *format) {
    if (format[0] == 'Z') return 'c';
    if (!format[0] || format[1]) return 'v';
    if (format[0] == '?') return 'b';
    if (std::strchr("efdg", format[0])) return 'f';
    if (std::strchr("bhilqn", format[0])) return 'i';
    return std::strchr("BHILQNc", format[0]) ? 'u' : 'v';
}

} // namespace

std::string Element::dtype() const { return kind == 'b' ? "bool" : dtype_stem(kind) + std::to_string(8 * size); }

std::string Element::format() const {
    if (kind == 'c') return std::string("Z").append(Element{'f', size / 2}.format());
    return {size > 8 ? 'g' : format_letters(kind)[lowest_bit(size)]};
}

Element element_of(const Py_buffer &view) {
    const char *format = view.format ? view.format : "B";
    const bool has_native_order = *format && std::strchr(PY_LITTLE_ENDIAN ? "@=<" : "@=>!", *format);
    return {kind_of_format(has_native_order ? format + 1 : format), std::size_t(view.itemsize)};
}

bool HeldBuffer::acquire(Handle source, int flags) {
    if (std::exchange(held, false)) PyBuffer_Release(&view);
    held = PyObject_CheckBuffer(source.ptr()) && PyObject_GetBuffer(source.ptr(), &view, flags | PyBUF_FORMAT) == 0;
    return held || decline();
}

BINDLINE_END()
