// Parameters that point to structs or to pointers, from a list.
#pragma once

#include "function-pointers.hpp"

namespace bindline BINDLINE_HIDDEN {

// Loads any kind of pointer. What it points into becomes a stand-in.
template <class T> bool load_pointer(Handle source, T *&pointer) {
    using Plain = std::remove_cv_t<T>;
    if (source.is_none()) return pointer = nullptr, true;
    stand_in(source);
    if constexpr (std::is_same_v<T, char>) {
        // C may write to it.
        std::string_view text;
        if (Object encoded; PyBytes_Check(source.ptr()) || (PyUnicode_CheckExact(source.ptr()) && bytes_of_text(source, text, encoded))) {
            return load_pointer(byte_array_of(PyBytes_Check(source.ptr()) ? bytes_in(source) : text), pointer);
        }
    }
    if constexpr (std::is_class_v<Plain> || std::is_union_v<Plain>) {
        if (handle_type<Plain>) {
            handle_caster<Plain> caster;
            return caster.load(source, true) && (pointer = caster.value, true);
        }
        const Bound *type = bound_type<Plain>();
        void *object;
        return type && load_object(type, source, true, object) && (pointer = static_cast<T *>(object), true);
    } else if constexpr (std::is_function_v<T>) {
        return is_pointer(source) && (pointer = reinterpret_cast<T *>(pointer_in(source).usable()), true);
    } else {
        using Memory = std::conditional_t<std::is_same_v<T, const char>, CString, Numbers<T>>;
        Caster<Memory> caster;
        return caster.load(source, true) && (pointer = cast_op<Memory &>(caster).data(), true);
    }
}

// What Python gets for a pointer that lies in an array.
template <class T> Object pointer_to_python(T *value) {
    using Plain = std::remove_cv_t<T>;
    if (!value) return none();
    if constexpr (std::is_same_v<Plain, char>) return to_object(counted(value));
    else if constexpr (std::is_class_v<Plain> || std::is_union_v<Plain>) {
        if (handle_type<Plain>) return wrap_pointer({const_cast<Plain *>(value), {'v', 1}, true}, handle_type<Plain>);
        if (const Bound *type = bound_type<Plain>()) return view_at(type, const_cast<Plain *>(value));
    }
    return wrap_pointer(pointer(value));
}

// A pointer parameter that also takes a list. The list is copied, and ends in one more element of zeros.
template <class T> struct Array : Bytes {
    T *data() const { return static_cast<T *>(start); }
};

template <class T, class Count> void require(const Array<T> &array, Count wanted, const char *name) {
    if (array.size != Bytes::unknown) require_length(array.size / sizeof(T), static_cast<long long>(wanted), name);
}

// A list has no bytes to count, so a size can only mean its elements.
template <class T, class Count> void require_bytes(const Array<T> &array, Count wanted, const char *name) { require(array, wanted, name); }

// What `ArrayLoader` knows of an element: `pointers` for a pointer, and `bound` for a struct.
struct ArrayElement {
    std::size_t size, alignment;
    bool is_const;
    const Items *pointers;
    const Bound *bound;
};

class ArrayLoader {
public:
    BINDLINE_NOINLINE ArrayLoader() {}
    BINDLINE_NOINLINE ~ArrayLoader() {}

    BINDLINE_NOINLINE bool load(Handle source, bool convert, const ArrayElement &element, Bytes &array) {
        if (source.is_none()) return convert;
        if (is_pointer(source)) {
            const auto &given = pointer_in(source);
            array.start = given.usable();
            if (given.count != Pointer::unknown) array.size = given.count * given.stride();
            return given.items ? given.stride() == element.size && element.pointers : Py_TYPE(source.ptr()) == registry().pointer_type && given.element.kind == 'v';
        }
        if (element.pointers && is_of_value_class(source, "Ref")) return load_list(source.attr("_cells"), element, array);
        if (!element.pointers) {
            if (is_wrapper(source) || !PySequence_Check(source.ptr())) return load_one(source, convert, element, array);
            if (PyObject_CheckBuffer(source.ptr())) return load_buffer(source, element, array);
        }
        if (!is_sequence(source) || PyUnicode_Check(source.ptr()) || PyObject_CheckBuffer(source.ptr())) return false;
        // What is no list of structs may be the fields of one.
        return load_list(source, element, array) || (!element.pointers && load_one(source, convert, element, array));
    }

private:
    static bool load_one(Handle source, bool convert, const ArrayElement &element, Bytes &array) {
        if (!load_object(element.bound, source, convert, array.start)) return false;
        const Ties *ties = find_ties(source);
        if (!is_wrapper(source) || owns_its_object(source)) array.size = element.size;
        else if (ties && ties->count != Pointer::unknown) array.size = ties->count * element.size;
        return true;
    }

    // A structured array, or one with a row for each struct. Sizes are compared, and not fields.
    bool load_buffer(Handle source, const ArrayElement &element, Bytes &array) {
        if (!held.acquire(source, PyBUF_C_CONTIGUOUS | (element.is_const ? 0 : PyBUF_WRITABLE))) return false;
        const Py_buffer &view = held.view;
        array = {view.buf, std::size_t(view.len)};
        // A `double` has the size of two `float`s, and a struct that held one would be aligned for it, unless packed.
        const bool has_doubles = view.format && std::strcmp(view.format + std::strspn(view.format, "@=<"), "d") == 0;
        if (has_doubles && element.alignment > 1 && element.alignment < alignof(double)) return false;
        return std::size_t(view.itemsize * (view.ndim == 2 ? view.shape[1] : 1)) == element.size;
    }

    static bool load_list(Handle source, const ArrayElement &element, Bytes &array) {
        const Tuple items(source);
        const Object memory = byte_array_of(std::string((items.size() + 1) * element.size, '\0'));
        char *start = PyByteArray_AsString(memory.ptr());
        for (std::size_t at = 0; at < items.size(); ++at) {
            char *place = start + at * element.size;
            if (element.pointers) {
                if (!element.pointers->set(place, items[at])) return false;
            } else {
                void *object;
                if (!load_object(element.bound, items[at], true, object) || !object) return false;
                std::memcpy(place, object, element.size);
            }
        }
        stand_in(memory);
        array = {start, items.size() * element.size};
        if (Frame *frame = loading_frame(); frame && !element.is_const) {
            frame->more().finishers.push_back(native([list = share(source), items, element, memory, before = std::string(bytes_in(memory))] {
                write_back(list, items, element, PyByteArray_AsString(memory.ptr()), before);
            }));
        }
        return true;
    }

    static void write_back(Handle list, const Tuple &items, const ArrayElement &element, char *start, const std::string &before) {
        for (std::size_t at = 0; at < items.size(); ++at) {
            char *place = start + at * element.size;
            if (std::memcmp(place, before.data() + at * element.size, element.size) == 0) continue;
            if (element.pointers) {
                if (PyList_Check(list.ptr())) list[integer_of(at)] = element.pointers->get(place);
            } else if (void *object; !is_read_only(items[at]) && load_object(element.bound, items[at], false, object)) {
                std::memcpy(object, place, element.size);
            }
        }
    }

    HeldBuffer held;
};

// How a `Pointer` reads and writes elements that are no numbers.
template <class T> const Items *items_of() {
    if constexpr (std::is_pointer_v<T>) {
        static const Items items{sizeof(T), &typeid(T), [](void *at) { return pointer_to_python(*static_cast<T *>(at)); },
                                 [](void *at, Handle value) {
                                     T loaded;
                                     return load_pointer(value, loaded) && (*static_cast<T *>(at) = loaded, true);
                                 }};
        return &items;
    } else if constexpr (std::is_array_v<T> && std::extent_v<T> > 0 && std::is_scalar_v<std::remove_all_extents_t<T>>) {
        static const Items items{sizeof(T), &typeid(T), [](void *at) {
                                     Pointer row = pointer(*static_cast<T *>(at));
                                     row.count = std::extent_v<T>;
                                     return wrap_pointer(row);
                                 }, nullptr};
        return element_of<T>().kind == 'v' ? &items : nullptr;
    } else return nullptr;
}
}  // namespace bindline

BINDLINE_BEGIN_CASTERS
template <class T> struct type_caster<bindline::Array<T>> : bindline::ValueCaster<bindline::Array<T>> {
    static constexpr auto name = const_name("collections.abc.Sequence");

    bool load(bindline::Handle source, bool convert) {
        bindline::ArrayElement element{sizeof(T), alignof(T), std::is_const_v<T>, nullptr, nullptr};
        if constexpr (std::is_pointer_v<T>) element.pointers = bindline::items_of<std::remove_const_t<T>>();
        else element.bound = bindline::bound_type<std::remove_const_t<T>>();
        return loader.load(source, convert, element, this->value);
    }

private:
    bindline::ArrayLoader loader;
};
BINDLINE_END_CASTERS
