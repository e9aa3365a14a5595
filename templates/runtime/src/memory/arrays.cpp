// Copies lists into C arrays, and what C has changed back again.
#include "bindline/memory/arrays.hpp"
#include "bindline/core/natives.hpp"
#include "bindline/core/types.hpp"
#include "bindline/lifetime/ties.hpp"
#include "bindline/values/characters.hpp"

BINDLINE_BEGIN(memory)

namespace {

bool array_from_pointer(Handle source, const ArrayElement &element, Bytes &array) {
    const Pointer &given = pointer_in(source);
    array.start = given.usable();
    if (given.count != unknown_count) array.size = given.count * given.stride();
    if (given.items) return element.pointers && given.stride() == element.size;
    return is_plain_pointer(source) && given.is_void();
}

bool array_from_struct(Handle source, bool convert, const ArrayElement &element, Bytes &array) {
    if (!load_object(element.bound, source, convert, array.start)) return false;
    const Ties *ties = find_ties(source);
    if (!is_wrapper(source) || owns_its_object(source)) array.size = element.size;
    else if (ties && ties->count != unknown_count) array.size = ties->count * element.size;
    return true;
}

// A structured array, or one with a row for each struct. Sizes are compared, and not fields.
bool array_from_buffer(Handle source, const ArrayElement &element, HeldBuffer &held, Bytes &array) {
    if (!held.acquire(source, PyBUF_C_CONTIGUOUS | (element.is_const ? 0 : PyBUF_WRITABLE))) return false;
    const Py_buffer &view = held.view;
    array = {view.buf, std::size_t(view.len)};
    // A `double` has the size of two `float`s, and a struct that held one would be aligned for it, unless packed.
    const bool has_doubles = element_of(view) == element_of<double>();
    if (has_doubles && element.alignment > 1 && element.alignment < alignof(double)) return false;
    return std::size_t(view.itemsize * (view.ndim == 2 ? view.shape[1] : 1)) == element.size;
}

// A list with the C array that has been made of it.
struct CopiedList {
    Object list;
    Tuple items;
    ArrayElement element;
    Object memory;
    // The array's bytes before the call.
    std::string before;

    void write_back() const {
        for (std::size_t at = 0; at < items.size(); ++at) {
            char *place = PyByteArray_AsString(memory.ptr()) + at * element.size;
            if (std::memcmp(place, before.data() + at * element.size, element.size) != 0) write_one_back(at, place);
        }
    }

    void write_one_back(std::size_t at, char *place) const {
        void *object = nullptr;
        if (element.pointers) {
            if (PyList_Check(list.ptr())) list.set_item(integer_of(at), element.pointers->get(place));
        } else if (!is_read_only(items[at]) && load_object(element.bound, items[at], false, object)) {
            std::memcpy(object, place, element.size);
        }
    }
};

bool copy_element(Handle item, const ArrayElement &element, char *place) {
    if (element.pointers) return element.pointers->set(place, item);
    void *object = nullptr;
    if (!load_object(element.bound, item, true, object) || !object) return false;
    std::memcpy(place, object, element.size);
    return true;
}

bool array_from_list(Handle source, const ArrayElement &element, Bytes &array) {
    const Tuple items(source);
    const Object memory = byte_array_of(std::string((items.size() + 1) * element.size, '\0'));
    char *start = PyByteArray_AsString(memory.ptr());
    for (std::size_t at = 0; at < items.size(); ++at) {
        if (!copy_element(items[at], element, start + at * element.size)) return false;
    }
    stand_in(memory);
    array = {start, items.size() * element.size};
    if (Frame *frame = loading_frame(); frame && !element.is_const) {
        CopiedList copied{share(source), items, element, memory, std::string(bytes_in(memory))};
        frame->note().finishers.push_back(native([own = std::move(copied)] { own.write_back(); }));
    }
    return true;
}

bool is_list_like(Handle source) {
    return is_sequence(source) && !PyUnicode_Check(source.ptr()) && !PyObject_CheckBuffer(source.ptr());
}

} // namespace

bool load_array(Handle source, bool convert, const ArrayElement &element, HeldBuffer &held, Bytes &array) {
    if (source.is_none()) return convert;
    if (is_pointer(source)) return array_from_pointer(source, element, array);
    if (element.pointers) {
        if (is_of_value_class(source, "Ref")) return array_from_list(source.attr("_cells"), element, array);
        return is_list_like(source) && array_from_list(source, element, array);
    }
    if (is_wrapper(source) || !PySequence_Check(source.ptr()))
        return array_from_struct(source, convert, element, array);
    if (PyObject_CheckBuffer(source.ptr())) return array_from_buffer(source, element, held, array);
    // What is no list of structs may be the fields of one.
    return is_list_like(source) &&
        (array_from_list(source, element, array) || array_from_struct(source, convert, element, array));
}

BINDLINE_END()
