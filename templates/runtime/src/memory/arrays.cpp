// Copies lists into C arrays, and what C has changed back again.
#include "bindline/memory/arrays.hpp"
#include "bindline/core/natives.hpp"
#include "bindline/core/shared.hpp"
#include "bindline/lifetime/adoption.hpp"
#include "bindline/lifetime/leaves.hpp"
#include "bindline/core/types.hpp"
#include "bindline/lifetime/ties.hpp"
#include "bindline/values/characters.hpp"

#include <algorithm>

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

bool has_fields_of(const Py_buffer &view, const Bound *bound) {
    const List fields;
    for (const FieldLayout &field : class_traits(class_of(bound)).fields) {
        // A complex number is two real ones.
        const std::size_t parts = field.element.kind == 'c' ? 2 : 1;
        const std::size_t size = field.element.size / parts;
        const std::string kind(1, parts == 2 ? 'f' : field.element.kind);
        for (std::size_t at = 0; at < field.count * parts; ++at)
            fields.append(tuple_of(field.offset + at * size, kind, size));
    }
    const Handle globals = run_python("bindline.records",
#include "bindline/python/records.inc"
    );
    return to_cxx<bool>(globals.item("holds_fields")(view.format ? view.format : "B", view.itemsize, fields));
}

// Most arrays are rows of one type of number, which needs no reading of a format.
bool is_made_of(Element number, const Bound *bound) {
    const std::vector<FieldLayout> &fields = class_traits(class_of(bound)).fields;
    return std::all_of(fields.begin(), fields.end(),
                       [number](const FieldLayout &each) { return each.element == number; });
}

// A structured array, or one with a row for each struct.
bool array_from_buffer(Handle source, const ArrayElement &element, HeldBuffer &held, Bytes &array) {
    if (!held.acquire(source, PyBUF_C_CONTIGUOUS | (element.is_const ? 0 : PyBUF_WRITABLE))) return false;
    const Py_buffer &view = held.view;
    array = {view.buf, std::size_t(view.len)};
    if (!element.bound || std::size_t(view.itemsize * (view.ndim == 2 ? view.shape[1] : 1)) != element.size)
        return false;
    return is_made_of(element_of(view), element.bound) || has_fields_of(view, element.bound);
}

// A list with the C array that has been made of it.
struct CopiedList {
    Object list;
    Tuple items;
    ArrayElement element;
    Object memory;
    // What each pointer leads into: its item, or what was made from that.
    std::vector<Object> memories;
    // The array's bytes before the call.
    std::string before;

    void write_back() const {
        for (std::size_t at = 0; at < items.size(); ++at) {
            char *place = PyByteArray_AsString(memory.ptr()) + at * element.size;
            if (std::memcmp(place, before.data() + at * element.size, element.size) != 0) write_one_back(at, place);
        }
    }

    // C may have moved a pointer on inside the memory that it was given, so the new one keeps that.
    Object moved_pointer(std::size_t at, char *place) const {
        Object moved = element.pointers->get(place);
        const Object given = attribute_or(items[at], "_memory", memories[at]);
        // A pointer that has been moved before leads into what that keeps.
        const Handle owner = is_wrapper(given) ? root_of(given) : Handle(given);
        if (!points_into({place, element.size}, extent_of_memory(owner))) return moved;
        if (is_wrapper(moved)) tie_to(moved, owner, false);
        else if (is_of_value_class(moved, "Text")) moved.set_attr("_memory", owner);
        return moved;
    }

    void write_one_back(std::size_t at, char *place) const {
        void *object = nullptr;
        if (element.pointers) {
            if (PyList_Check(list.ptr())) list.set_item(integer_of(at), moved_pointer(at, place));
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

std::size_t count_stand_ins() { return loading_frame() ? loading_frame()->noted().stand_ins.size() : 0; }

bool array_from_list(Handle source, const ArrayElement &element, Bytes &array) {
    const Tuple items(source);
    const Object memory = byte_array_of(std::string((items.size() + 1) * element.size, '\0'));
    char *start = PyByteArray_AsString(memory.ptr());
    std::vector<Object> memories;
    for (std::size_t at = 0; at < items.size(); ++at) {
        const std::size_t made_before = count_stand_ins();
        if (!copy_element(items[at], element, start + at * element.size)) return false;
        const bool is_converted = count_stand_ins() > made_before;
        if (element.pointers && !element.is_const)
            memories.push_back(is_converted ? loading_frame()->noted().stand_ins.back().made : share(items[at]));
    }
    stand_in(memory);
    array = {start, items.size() * element.size};
    if (Frame *frame = loading_frame(); frame && !element.is_const) {
        CopiedList copied{share(source), items, element, memory, memories, std::string(bytes_in(memory))};
        frame->note().finishers.push_back(native([own = std::move(copied)] { own.write_back(); }));
    }
    return true;
}

bool is_list_like(Handle source) {
    return is_sequence(source) && !PyUnicode_Check(source.ptr()) && !PyObject_CheckBuffer(source.ptr());
}

} // namespace

bool load_array(Handle source, bool convert, const ArrayElement &element, HeldBuffer &held, Bytes &array) {
    array.is_none = source.is_none();
    if (array.is_none) return convert;
    if (is_pointer(source)) return array_from_pointer(source, element, array);
    if (element.pointers) {
        if (is_of_value_class(source, "Ref")) return array_from_list(source.attr("_cells"), element, array);
        const bool has_rows = to_cxx<int>(attribute_or(source, "ndim", integer_of(0))) > 1;
        return (has_rows || is_list_like(source)) && array_from_list(source, element, array);
    }
    if (is_wrapper(source) || !PySequence_Check(source.ptr()))
        return array_from_struct(source, convert, element, array);
    if (PyObject_CheckBuffer(source.ptr())) return array_from_buffer(source, element, held, array);
    // What is no list of structs may be the fields of one.
    return is_list_like(source) &&
        (array_from_list(source, element, array) || array_from_struct(source, convert, element, array));
}

bool load_pointer_list(Handle source, const Items *pointers, void *&array) {
    HeldBuffer held;
    Bytes made;
    const bool is_loaded =
        load_array(source, true, {sizeof(void *), alignof(void *), true, pointers, nullptr}, held, made) ||
        load_bytes(source, true, {untyped, true, false}, held, made);
    array = made.start;
    return is_loaded;
}

BINDLINE_END()
