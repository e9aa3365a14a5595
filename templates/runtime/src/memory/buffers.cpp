// Finds the memory that a Python value stands for.
#include "bindline/memory/buffers.hpp"
#include "bindline/lifetime/ties.hpp"
#include "bindline/values/characters.hpp"

BINDLINE_BEGIN(memory)

namespace {

bool takes_any_bytes(Element wanted) { return wanted.size == 1 && wanted.kind != 'b'; }

// Of Python's buffers, only these two are sure to end in a zero.
bool is_bytes(Handle source) { return PyBytes_Check(source.ptr()) || PyByteArray_Check(source.ptr()); }

bool fits(Element given, Element wanted) {
    if (!wanted.is_number() || given == wanted) return true;
    const bool is_pair_of_reals = wanted.kind == 'c' && given == Element{'f', wanted.size / 2};
    return is_pair_of_reals || (takes_any_bytes(wanted) && given.size == 1);
}

bool load_from_pointer(const Pointer &given, Wanted wanted, Bytes &bytes) {
    bytes.start = given.usable();
    if (!given.element.is_number()) return true;
    return fits(given.element, wanted.element) && !(wanted.writable && given.read_only);
}

// Any object will do for a `void *`.
bool load_from_object(Handle wrapper, Wanted wanted, Bytes &bytes) {
    const Extent storage = storage_of(wrapper);
    bytes.start = const_cast<char *>(storage.start);
    if (owns_its_object(wrapper)) bytes.size = storage.size;
    return !wanted.element.is_number() && bytes.start && !(wanted.writable && is_read_only(wrapper));
}

// The size includes the zero at the end.
bool load_encoded(Handle text, Bytes &bytes) {
    std::string_view own;
    Object encoded;
    if (!bytes_of_text(text, own, encoded)) return false;
    if (encoded) stand_in(encoded);
    bytes = {const_cast<char *>(own.data()), own.size() + 1, false, true};
    return true;
}

bool load_from_text(Handle text, Wanted wanted, Bytes &bytes) {
    if (!takes_any_bytes(wanted.element)) return false;
    if (!wanted.writable) return load_encoded(text, bytes);
    // Text that came from a `char *` knows its address.
    if (!is_of_value_class(text, "Text")) return false;
    bytes.start = PyLong_AsVoidPtr(text.attr("address").ptr());
    return true;
}

// Null for a `str` that has no UTF-8 of its own.
const char *text_in_place(Handle text) {
    if (PyBytes_Check(text.ptr())) return bytes_in(text).data();
    const char *own = PyUnicode_AsUTF8AndSize(text.ptr(), nullptr);
    if (!own) PyErr_Clear();
    return own;
}

Object cells_for(Handle list, Wanted wanted) {
    const std::string format = wanted.element.format();
    Object cells = value_code("cells")(list, format);
    Frame *frame = loading_frame();
    if (frame && wanted.writable && !cells.is_none())
        frame->note().finishers.push_back(value_code("write_back")(list, cells, format));
    return cells;
}

// The buffer that stands for a value which is none itself, or `None`.
Object buffer_for(Handle source, Wanted wanted) {
    const bool is_number = wanted.element.is_number();
    if (is_of_value_class(source, "Ref"))
        return is_number ? source.attr("_as_numbers")(wanted.element.format()) : none();
    const bool is_list = PyList_Check(source.ptr()) || (PyTuple_Check(source.ptr()) && !wanted.writable);
    if (is_list) return is_number && wanted.takes_lists ? cells_for(source, wanted) : none();
    // What `ctypes.byref` gives.
    return class_label(source) == "CArgObject" ? source.attr("_obj") : none();
}

} // namespace

bool load_bytes(Handle source, bool convert, Wanted wanted, HeldBuffer &held, Bytes &bytes) {
    bytes.is_none = source.is_none();
    if (bytes.is_none) return convert;
    if (is_pointer(source)) return load_from_pointer(pointer_in(source), wanted, bytes);
    if (held.acquire(source, PyBUF_C_CONTIGUOUS | (wanted.writable ? PyBUF_WRITABLE : 0))) {
        bytes = {held.view.buf, std::size_t(held.view.len), false, !wanted.writable && is_bytes(source)};
        return fits(element_of(held.view), wanted.element);
    }
    if (!convert) return false;
    if (is_wrapper(source)) return load_from_object(source, wanted, bytes);
    if (PyUnicode_Check(source.ptr())) return load_from_text(source, wanted, bytes);
    const Object buffer = buffer_for(source, wanted);
    if (buffer.is_none()) return false;
    stand_in(buffer);
    return load_bytes(buffer, false, wanted, held, bytes);
}

bool load_string(Handle source, bool convert, bool counted, HeldBuffer &held, Bytes &bytes) {
    if (PyUnicode_Check(source.ptr())) return load_encoded(source, bytes);
    const bool is_terminated = is_bytes(source) || source.is_none() || is_pointer(source);
    if (!is_terminated && convert && has_attribute(source, "__fspath__")) {
        const Object path = module_named("os").attr("fsencode")(source);
        stand_in(path);
        return load_string(path, false, counted, held, bytes);
    }
    if (!is_terminated && !counted) return false;
    return load_bytes(source, convert && is_terminated, {element_of<char>(), false, true}, held, bytes);
}

bool load_text_copy(Handle source, Wanted wanted, Bytes &bytes) {
    if (!PyUnicode_Check(source.ptr()) && !(wanted.writable && PyBytes_Check(source.ptr()))) return false;
    const Object copy = value_code("TextCopy")(source, wanted.element.size);
    stand_in(copy);
    const auto size = to_cxx<std::size_t>(copy.attr("size"));
    bytes = {PyByteArray_AsString(copy.ptr()), size, false, !wanted.writable};
    if (Frame *frame = loading_frame(); frame && wanted.writable) frame->note().finishers.push_back(copy.attr("check"));
    return true;
}

bool load_checked_copy(Handle source, Bytes &bytes) {
    Frame *frame = loading_frame();
    if (!frame || !(PyUnicode_Check(source.ptr()) || PyBytes_Check(source.ptr()))) return false;
    const Object copy = value_code("CheckedCopy")(source, 1);
    stand_in(copy);
    // The zero at the end is no part of `bytes`.
    const std::size_t size = to_cxx<std::size_t>(copy.attr("size")) - std::size_t(PyBytes_Check(source.ptr()));
    bytes = {PyByteArray_AsString(copy.ptr()), size, false, false};
    frame->note().finishers.push_back(copy.attr("check"));
    return true;
}

bool load_user_data(Handle source, bool convert, HeldBuffer &held, Bytes &bytes) {
    const bool is_address = source.is_none() || is_pointer(source);
    if ((is_address || PyObject_CheckBuffer(source.ptr())) &&
        load_bytes(source, convert, {untyped, true, true}, held, bytes)) {
        // C may use the memory too, so that is where the address leads.
        if (!is_address && bytes.start) user_address(source, bytes.start);
        return true;
    }
    // C may read a text that it is given so.
    const bool is_text = PyUnicode_CheckExact(source.ptr()) || PyBytes_CheckExact(source.ptr());
    const char *text = is_text && convert ? text_in_place(source) : nullptr;
    if (convert) bytes.start = user_address(source, const_cast<char *>(text));
    return convert;
}

void require_items(const Bytes &bytes, std::size_t item_size, Needed wanted, const char *name, Nulls nulls) {
    if (bytes.is_none && wanted.count > 0 && !wanted.is_largest() && nulls == Nulls::refused)
        raise_error(PyExc_ValueError, "%s is None, and %llu are needed; if the function allows that, pass Pointer(0)",
                    name, wanted.count);
    if (bytes.size != unknown_count && !(bytes.is_ended && wanted.is_largest()))
        require_length(bytes.size / item_size, wanted, name);
}

void require_bytes(const Bytes &bytes, Needed wanted, const char *name, Nulls nulls) {
    require_items(bytes, 1, wanted, name, nulls);
}

void require(const CountedString &text, Needed wanted, const char *name, Nulls nulls) {
    require_items(text, 1, wanted, name, nulls);
}

void require_unless_ended(const CountedString &text, Needed wanted, const char *name) {
    if (!text.is_ended) require(text, wanted, name, or_none);
}

std::size_t count_elements(const Bytes &bytes, std::size_t element_size) {
    if (!bytes.start) return 0;
    if (bytes.size == unknown_count) raise_error(PyExc_TypeError, "a Pointer has no length; pass its view(count)");
    return bytes.size / element_size;
}

BINDLINE_END()
