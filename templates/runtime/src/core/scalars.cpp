// Loads numbers and strings.
#include "bindline/core/scalars.hpp"
#include "bindline/core/address-map.hpp"
#include "bindline/core/shared.hpp"
#include "bindline/core/threads.hpp"

BINDLINE_BEGIN(core)

namespace {

struct ConstantTexts {
    AddressMap<PyObject> by_address;
    AddressMap<std::string_view> by_object;
};
Shared<ConstantTexts> constant_texts("constant texts");

template <class Wide> bool load_wide(Handle source, bool convert, Wide &value) {
    if (!PyLong_Check(source.ptr())) {
        const Object whole = whole_number(source, convert);
        return whole && load_wide(whole, false, value);
    }
    if constexpr (std::is_unsigned_v<Wide>) {
        value = PyLong_AsUnsignedLongLong(source.ptr());
        return value != Wide(-1) || !PyErr_Occurred() || decline();
    } else {
        int overflow = 0;
        value = PyLong_AsLongLongAndOverflow(source.ptr(), &overflow);
        return overflow == 0;
    }
}

// `holder` is what the bytes lie in, if that is not `source`.
bool find_bytes(Handle source, std::string_view &bytes, Object &holder) {
    if (PyUnicode_Check(source.ptr())) return bytes_of_text(source, bytes, holder);
    if (!PyBytes_Check(source.ptr()) && !PyByteArray_Check(source.ptr())) return false;
    bytes = bytes_in(source);
    return true;
}

const char *encoding_for(std::size_t unit) {
    if (unit == 1) return "utf-8";
    if (unit == 2) return PY_LITTLE_ENDIAN ? "utf-16-le" : "utf-16-be";
    return PY_LITTLE_ENDIAN ? "utf-32-le" : "utf-32-be";
}

bool is_numpy_bool(Handle source) {
    const Object dtype =
        PyLong_Check(source.ptr()) || PyFloat_Check(source.ptr()) ? Object() : attribute_or(source, "dtype", Handle());
    if (!dtype || PySequence_Check(source.ptr())) return false;
    return attribute_or(dtype, "kind", Py_None).equal(text_of("b"));
}

} // namespace

void cannot_convert(Handle source, const std::type_info &type) {
    raise_error(PyExc_RuntimeError, "Unable to cast Python instance of type %s to C++ type '%s'",
                class_label(source).c_str(), cxx_name(type).c_str());
}

Tuple tuple_from(std::initializer_list<Handle> items) { return {items.begin(), items.size()}; }

std::string format_with(const char *pattern, std::initializer_list<Handle> values) {
    return printed_text(text_of(pattern).attr("format").call(values));
}

Object whole_number(Handle source, bool convert) {
    PyObject *given = source.ptr();
    // A `Char` has an index, but must reach the overload for characters.
    if (PyUnicode_Check(given) || PyFloat_Check(given)) return {};
    const bool is_index = PyIndex_Check(given);
    if (!is_index && !(convert && has_slot(source, Py_nb_int))) return {};
    Object whole = take(is_index ? PyNumber_Index(given) : PyNumber_Long(given));
    const bool may_have_fraction = whole && !is_index && has_slot(source, Py_nb_float);
    if (may_have_fraction && PyFloat_AsDouble(given) != PyLong_AsDouble(whole.ptr())) whole = Object();
    if (!PyErr_Occurred()) return whole;
    PyErr_Clear();
    return {};
}

bool load_integer(Handle source, bool convert, long long &value) { return load_wide(source, convert, value); }
bool load_integer(Handle source, bool convert, unsigned long long &value) { return load_wide(source, convert, value); }

bool load_real(Handle source, bool convert, double &value) {
    PyObject *given = source.ptr();
    if (PyUnicode_CheckExact(given)) return false;
    if (!convert && !PyLong_Check(given) && !PyFloat_Check(given)) return false;
    value = PyFloat_AsDouble(given);
    return value != -1 || !PyErr_Occurred() || decline();
}

bool load_truth(Handle source, bool convert, bool &value) {
    value = false;
    if (source.is_none()) return convert;
    if (!has_slot(source, Py_nb_bool) || !(convert || is_numpy_bool(source))) return false;
    const int answer = PyObject_IsTrue(source.ptr());
    value = answer > 0;
    return answer >= 0 || decline();
}

bool load_text(Handle source, std::string &value) {
    std::string_view bytes;
    Object holder;
    if (!find_bytes(source, bytes, holder)) return false;
    value.assign(bytes.data(), bytes.size());
    return true;
}

const std::string_view *constant_behind(Handle text) { return constant_texts->by_object.find(text.ptr()); }

Handle constant_text(std::string_view constant) {
    auto is_as_long = [constant](PyObject *each) { return constant_behind(each)->size() == constant.size(); };
    PyObject *known = constant.data() ? constant_texts->by_address.find(constant.data(), is_as_long) : nullptr;
    if (known) return Handle(known).inc_ref();
    Object made = text_of(constant);
    // Python shares the shortest strings.
    if (PyUnicode_GetLength(made.ptr()) > 1) {
        constant_texts->by_address.insert(constant.data(), made.inc_ref().ptr());
        constant_texts->by_object.insert(made.ptr(), new std::string_view(constant));
    }
    return made.release();
}

bool load_text(Handle source, std::string_view &value) {
    if (const std::string_view *constant = constant_behind(source)) {
        value = *constant;
        return true;
    }
    Object holder;
    if (!find_bytes(source, value, holder)) return false;
    stand_in(holder ? Handle(holder) : source);
    return true;
}

Object encode_text(Handle source, std::size_t unit) {
    if (!PyUnicode_Check(source.ptr())) return {};
    Object encoded = take(PyUnicode_AsEncodedString(source.ptr(), encoding_for(unit), nullptr));
    if (encoded) stand_in(encoded);
    else PyErr_Clear();
    return encoded;
}

Handle decode_text(const void *start, std::size_t count, std::size_t unit) {
    return PyUnicode_Decode(static_cast<const char *>(start), Py_ssize_t(count * unit), encoding_for(unit), nullptr);
}

unsigned char latin1_character(Handle source, std::size_t unit) {
    if (source.is_none()) raise_error(PyExc_ValueError, "Cannot convert None to a character");
    if (!PyUnicode_Check(source.ptr()) || PyUnicode_GetLength(source.ptr()) != 1)
        raise_error(PyExc_ValueError, "Expected one character, not a string of another length");
    const Py_UCS4 point = PyUnicode_ReadChar(source.ptr(), 0);
    if (unit > 1 || point > 0xff) raise_error(PyExc_ValueError, "Character code point not in range");
    return static_cast<unsigned char>(point);
}

BINDLINE_END()
