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

template <class T> class ArrayCaster : public ValueCaster<Array<T>> {
    using Plain = std::remove_const_t<T>;
    static constexpr bool of_pointers = std::is_pointer_v<T>;

public:
    static constexpr auto name = const_name("collections.abc.Sequence");

    bool load(Handle source, bool convert) {
        if (source.is_none()) return convert;
        if (is_pointer(source)) {
            const auto &given = pointer_in(source);
            this->value.start = given.usable();
            if (given.count != Pointer::unknown) this->value.size = given.count * given.stride();
            return given.items ? given.stride() == sizeof(T) && of_pointers : Py_TYPE(source.ptr()) == registry().pointer_type && given.element.kind == 'v';
        }
        if (of_pointers && is_of_value_class(source, "Ref")) return load_list(source.attr("_cells"));
        if constexpr (!of_pointers) {
            if (is_wrapper(source) || !PySequence_Check(source.ptr())) return load_one(source, convert);
            if (PyObject_CheckBuffer(source.ptr())) return load_buffer(source);
        }
        return is_sequence(source) && !PyUnicode_Check(source.ptr()) && !PyObject_CheckBuffer(source.ptr()) && load_list(source);
    }

private:
    bool load_one(Handle source, bool convert) {
        if (!load_object(bound_type<Plain>(), source, convert, this->value.start)) return false;
        const Ties *ties = find_ties(source);
        if (!is_wrapper(source) || owns_its_object(source)) this->value.size = sizeof(T);
        else if (ties && ties->count != Pointer::unknown) this->value.size = ties->count * sizeof(T);
        return true;
    }

    // A structured array, or one with a row for each struct. Only sizes are compared.
    bool load_buffer(Handle source) {
        if (!held.acquire(source, PyBUF_C_CONTIGUOUS | (std::is_const_v<T> ? 0 : PyBUF_WRITABLE))) return false;
        const Py_buffer &view = held.view;
        static_cast<Bytes &>(this->value) = {view.buf, std::size_t(view.len)};
        return std::size_t(view.itemsize * (view.ndim == 2 ? view.shape[1] : 1)) == sizeof(T);
    }

    bool load_list(Handle source) {
        const Tuple items(source);
        const Object memory = byte_array_of(std::string((items.size() + 1) * sizeof(T), '\0'));
        auto *elements = reinterpret_cast<Plain *>(PyByteArray_AsString(memory.ptr()));
        for (std::size_t at = 0; at < items.size(); ++at) {
            if constexpr (of_pointers) {
                if (!load_pointer(items[at], elements[at])) return false;
            } else {
                void *object;
                if (!load_object(bound_type<Plain>(), items[at], true, object) || !object) return false;
                std::memcpy(static_cast<void *>(elements + at), object, sizeof(T));
            }
        }
        stand_in(memory);
        static_cast<Bytes &>(this->value) = {elements, items.size() * sizeof(T)};
        if (Frame *frame = loading_frame(); frame && !std::is_const_v<T>) {
            frame->more().finishers.push_back(native([list = share(source), items, memory, before = std::string(bytes_in(memory))] { write_back(list, items, memory, before); }));
        }
        return true;
    }

    static void write_back([[maybe_unused]] Handle list, const Tuple &items, Handle memory, const std::string &before) {
        const auto *elements = reinterpret_cast<const Plain *>(PyByteArray_AsString(memory.ptr()));
        for (std::size_t at = 0; at < items.size(); ++at) {
            if (std::memcmp(elements + at, before.data() + at * sizeof(T), sizeof(T)) == 0) continue;
            if constexpr (of_pointers) {
                if (PyList_Check(list.ptr())) list[integer_of(at)] = pointer_to_python(elements[at]);
            } else if (void *object; !is_read_only(items[at]) && load_object(bound_type<Plain>(), items[at], false, object)) {
                std::memcpy(object, static_cast<const void *>(elements + at), sizeof(T));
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
template <class T> struct type_caster<bindline::Array<T>> : bindline::ArrayCaster<T> {};
BINDLINE_END_CASTERS
