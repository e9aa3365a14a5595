// Finds the memory that a Python value stands for.
#include "bindline/memory/buffers.hpp"
#include "bindline/lifetime/ties.hpp"
#include "bindline/values/characters.hpp"

BINDLINE_BEGIN(memory)

namespace {

bool takes_any_bytes(Element wanted) { return wanted.size == 1 && wanted.kind != 'b'; }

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
    bytes = {const_cast<char *>(own.data()), own.size() + 1};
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
    if (source.is_none()) return convert;
    if (is_pointer(source)) return load_from_pointer(pointer_in(source), wanted, bytes);
    if (held.acquire(source, PyBUF_C_CONTIGUOUS | (wanted.writable ? PyBUF_WRITABLE : 0))) {
        bytes = {held.view.buf, std::size_t(held.view.len)};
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
    // Of Python's buffers, only these two are sure to end in a zero.
    const bool is_bytes = PyBytes_Check(source.ptr()) || PyByteArray_Check(source.ptr());
    const bool is_terminated = is_bytes || source.is_none() || is_pointer(source);
    if (!is_terminated && convert && has_attribute(source, "__fspath__")) {
        const Object path = module_named("os").attr("fsencode")(source);
        stand_in(path);
        return load_string(path, false, counted, held, bytes);
    }
    if (!is_terminated && !counted) return false;
    return load_bytes(source, convert && is_terminated, {element_of<char>(), false, true}, held, bytes);
}

bool load_user_data(Handle source, bool convert, HeldBuffer &held, Bytes &bytes) {
    const bool is_memory = source.is_none() || is_pointer(source) || PyObject_CheckBuffer(source.ptr());
    if (is_memory && load_bytes(source, convert, {untyped, true, true}, held, bytes)) return true;
    if (convert) bytes.start = user_address(source);
    return convert;
}

std::size_t count_elements(const Bytes &bytes, std::size_t element_size) {
    if (!bytes.start) return 0;
    if (bytes.size == unknown_count) raise_error(PyExc_TypeError, "a Pointer has no length; pass its view(count)");
    return bytes.size / element_size;
}

BINDLINE_END()
