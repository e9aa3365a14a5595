// Pointer parameters: buffers, strings, lists of numbers and user data.
#pragma once

#include "pointers.hpp"

namespace bindline BINDLINE_HIDDEN {

struct Bytes {
    static constexpr std::size_t unknown = ~std::size_t(0);
    void *start = nullptr;
    std::size_t size = unknown;
};

// A count that the buffer cannot cover would make C++ run off its end.
BINDLINE_ONCE void require_length(std::size_t held, long long wanted, const char *name) {
    if (wanted <= 0 || static_cast<unsigned long long>(wanted) <= held) return;
    throw value_error(std::string(name) + " is too short: it holds " + std::to_string(held) + ", and " + std::to_string(wanted) + " are needed");
}

template <class Count> void require_bytes(const Bytes &bytes, Count wanted, const char *name) {
    if (bytes.size != Bytes::unknown) require_length(bytes.size, static_cast<long long>(wanted), name);
}

// The buffer that stands for a value which is none itself, or null.
BINDLINE_ONCE Object buffer_for(Handle source, Element wanted, bool writable, bool takes_lists) {
    const bool is_number = wanted.kind != 'v';
    if (is_of_value_class(source, "Ref")) return is_number ? source.attr("_as_numbers")(wanted.format()) : Object();
    // What `ctypes.byref` gives.
    if (!PyList_Check(source.ptr()) && class_label(source) == "CArgObject") return source.attr("_obj");
    if (!is_number || !takes_lists || !(PyList_Check(source.ptr()) || (PyTuple_Check(source.ptr()) && !writable))) return {};
    Object cells = value_code()["cells"](source, wanted.format());
    if (Frame *frame = loading_frame(); frame && writable && !cells.is_none()) frame->more().finishers.push_back(value_code()["write_back"](source, cells, wanted.format()));
    return cells;
}

BINDLINE_ONCE bool load_text(Handle source, Bytes &bytes) {
    std::string_view text;
    Object encoded;
    if (!bytes_of_text(source, text, encoded)) return false;
    if (encoded) stand_in(encoded);
    bytes = {const_cast<char *>(text.data()), text.size() + 1};
    return true;
}

BINDLINE_ONCE bool load_bytes(Handle source, bool convert, Element wanted, bool writable, HeldBuffer &held, Bytes &bytes, bool takes_lists = true) {
    const bool any_bytes = wanted.size == 1 && wanted.kind != 'b';
    auto fits = [&](Element given) {
        return wanted.kind == 'v' || given == wanted || (any_bytes && given.size == 1) || (wanted.kind == 'c' && given == Element{'f', wanted.size / 2});
    };
    if (source.is_none()) return convert;
    if (is_pointer(source)) {
        const auto &given = pointer_in(source);
        bytes.start = given.usable();
        return (given.element.kind == 'v' || fits(given.element)) && (!writable || !given.read_only || given.element.kind == 'v');
    }
    if (held.acquire(source, PyBUF_C_CONTIGUOUS | (writable ? PyBUF_WRITABLE : 0))) {
        bytes = {held.view.buf, std::size_t(held.view.len)};
        return fits(element_of(held.view));
    }
    if (!convert) return false;
    if (is_wrapper(source)) {
        bytes.start = const_cast<char *>(storage_of(source).start);
        if (owns_its_object(source)) bytes.size = storage_of(source).size;
        return wanted.kind == 'v' && bytes.start && !(writable && is_read_only(source));
    }
    if (PyUnicode_Check(source.ptr())) {
        if (!any_bytes || !writable) return any_bytes && load_text(source, bytes);
        return is_of_value_class(source, "Text") && (bytes.start = PyLong_AsVoidPtr(source.attr("address").ptr()), true);
    }
    const Object buffer = buffer_for(source, wanted, writable, takes_lists);
    if (!buffer || buffer.is_none()) return false;
    stand_in(buffer);
    return load_bytes(buffer, false, wanted, writable, held, bytes);
}

// A pointer parameter: a contiguous buffer of `T`, a `Ref`, a `Pointer`, or `None`.
template <class T> struct Buffer : Bytes {
    T *data() const { return static_cast<T *>(start); }
    // The number of elements, as the type of a count parameter.
    template <class Count> Count count() const {
        const std::size_t elements = start ? size / sizeof(T) : 0;
        if (start && size == unknown) throw type_error("a Pointer has no length; pass its view(count)");
        if (std::size_t(Count(elements)) != elements) throw value_error("the array is too long for this function");
        return Count(elements);
    }
};

// The same in a C function, where a list will do too.
template <class T> struct Numbers : Buffer<T> {};

template <class T, class Count> void require(const Buffer<T> &buffer, Count wanted, const char *name) {
    if (buffer.size != Bytes::unknown) require_length(buffer.size / element_of<T>().size, static_cast<long long>(wanted), name);
}

// The one length of the arrays that share a count parameter.
template <class Count, class First, class... Others> Count length_of(const First &first, const Others &...others) {
    if (((others.template count<std::size_t>() != first.template count<std::size_t>()) || ...)) throw value_error("the arrays must have one length");
    return first.template count<Count>();
}

// A `const char *` parameter. It points into the Python object, so keeping that object keeps it valid.
struct CString : Bytes {
    const char *data() const { return static_cast<const char *>(start); }
    operator const char *() const { return data(); }
};

template <> struct Loaded<const char *> {
    using type = CString;
};

BINDLINE_ONCE bool load_string(Handle source, bool convert, HeldBuffer &held, Bytes &bytes, bool counted) {
    if (PyUnicode_Check(source.ptr())) return load_text(source, bytes);
    // Only bytes and bytearray are sure to end in a zero.
    const bool terminated = source.is_none() || is_pointer(source) || PyBytes_Check(source.ptr()) || PyByteArray_Check(source.ptr());
    if (!terminated && convert && has_attribute(source, "__fspath__")) {
        const Object path = module_named("os").attr("fsencode")(source);
        stand_in(path);
        return load_string(path, false, held, bytes, counted);
    }
    return (terminated || counted) && load_bytes(source, convert && terminated, element_of<char>(), false, held, bytes);
}

// The same with a length beside it, so that any buffer of bytes will do.
struct CountedString : CString {};

template <class Count> void require(const CountedString &text, Count wanted, const char *name) { require_bytes(text, wanted, name); }

// A `void *` that the library only hands back.
struct UserData : Buffer<void> {};

// The address that stands for a Python object. The library gives no sign of when it is done with it, so the object stays.
BINDLINE_ONCE void *user_address(Handle object) {
    void *&address = registry().user_addresses[object.ptr()];
    // A library that took it for memory after all finds some.
    if (!address) address = is_wrapper(object) && address_of(object) ? const_cast<void *>(address_of(object)) : new char[64]();
    registry().user_data.emplace(address, share(object));
    return address;
}

// A pointer to the length that a function writes, which is needed even if Python passes `None`.
template <class T> struct Length : Buffer<T> {
    mutable T own{};
    T *data() const { return this->start ? Buffer<T>::data() : &own; }
};
}  // namespace bindline

BINDLINE_BEGIN_CASTERS
template <class T> struct type_caster<bindline::Buffer<T>> : bindline::ValueCaster<bindline::Buffer<T>> {
    using Number = std::conditional_t<std::is_arithmetic_v<T>, std::remove_cv_t<T>, int>;
    static constexpr auto name = const_name<std::is_const_v<T>>("ContiguousBuffer[", "WritableContiguousBuffer[") + bindline::Caster<Number>::name + const_name("]");
    bindline::HeldBuffer held;
    bool load(bindline::Handle source, bool convert) {
        return bindline::load_bytes(source, convert, bindline::element_of<T>(), !std::is_const_v<T>, held, this->value, false);
    }
};

template <class Text> struct type_caster<Text, std::enable_if_t<std::is_same_v<Text, bindline::CString> || std::is_same_v<Text, bindline::CountedString>>> : bindline::ValueCaster<Text> {
    static constexpr auto name = const_name("str | bytes | None");
    bindline::HeldBuffer held;
    bool load(bindline::Handle source, bool convert) { return bindline::load_string(source, convert, held, this->value, std::is_same_v<Text, bindline::CountedString>); }
};

template <class Memory, class T> struct numbers_caster : bindline::ValueCaster<Memory> {
    static constexpr auto name = bindline::Caster<bindline::Buffer<T>>::name;
    bindline::HeldBuffer held;
    bool load(bindline::Handle source, bool convert) { return bindline::load_bytes(source, convert, bindline::element_of<T>(), !std::is_const_v<T>, held, this->value); }
};
template <class T> struct type_caster<bindline::Numbers<T>> : numbers_caster<bindline::Numbers<T>, T> {};
template <class T> struct type_caster<bindline::Length<T>> : numbers_caster<bindline::Length<T>, T> {};

template <> struct type_caster<bindline::UserData> : bindline::ValueCaster<bindline::UserData> {
    static constexpr auto name = const_name("object");
    bindline::HeldBuffer held;
    BINDLINE_NOINLINE bool load(bindline::Handle source, bool convert) {
        const bool is_memory = source.is_none() || bindline::is_pointer(source) || PyObject_CheckBuffer(source.ptr());
        if (is_memory && bindline::load_bytes(source, convert, {'v', 1}, true, held, value)) return true;
        if (convert) value.start = bindline::user_address(source);
        return convert;
    }
};
BINDLINE_END_CASTERS
