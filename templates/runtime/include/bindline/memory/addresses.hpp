// Pointers of any C++ type, as results and as the elements of arrays.
#pragma once

#include "bindline/lifetime/objects.hpp"
#include "bindline/memory/buffers.hpp"

BINDLINE_BEGIN(memory)

// Null unless `T` is a pointer, or an array of scalars.
template <class T> const Items *items_of();

template <class T> Pointer pointer(T *address) {
    if constexpr (std::is_function_v<T>) return {reinterpret_cast<void *>(address), untyped, true};
    else
        return {const_cast<void *>(static_cast<const volatile void *>(address)), element_of<T>(), std::is_const_v<T>,
                items_of<std::remove_cv_t<T>>()};
}

// The result of a function that returns a pointer to anything but an object or a string.
struct Address {
    Pointer pointer;
};
template <class T> Address address(T *value) { return {pointer(value)}; }

// A pointer with the number of its elements. Characters are text, which ends at its zero if it has no count.
template <class T> struct Counted {
    T *start;
    std::size_t count;
};

template <class T> Counted<T> counted(T *start) { return {start, unknown_count}; }
template <class T, class Count> Counted<T> counted(T *start, Count count) {
    return {start, static_cast<long long>(count) < 0 ? unknown_count : std::size_t(count)};
}
template <class T, class Count> Counted<T> counted(T *start, Count *count) {
    return count ? counted(start, *count) : counted(start);
}

template <bool is_count, class T, class Number>
std::pair<Counted<T>, Number> counted_pair(const std::pair<T *, Number> &pair) {
    return {is_count ? counted(pair.first, pair.second) : counted(pair.first), pair.second};
}

// Text that is not const remembers its address. `owner` is the object whose field it is, or null.
Object counted_text(Counted<const char> text, bool is_const, Handle owner);

template <class T>
constexpr bool is_wide_text = std::is_same_v<T, const wchar_t> || std::is_same_v<T, const char16_t> ||
    std::is_same_v<T, const char32_t> || std::is_same_v<T, const std::remove_reference_t<decltype(*u8"")>>;

// UTF-8, UTF-16 or UTF-32, by the size of a character.
Object wide_text(const void *start, std::size_t count, std::size_t size);

// A `bytearray` with the text of a `str` or a `bytes`, since C may write to a `char *`. Anything else stays as it is.
Object writable_text(Handle source);

// Makes an array of pointers from a list. It is defined with the other arrays.
bool load_pointer_list(Handle source, const Items *pointers, void *&array);

// Loads any kind of pointer. What it points into becomes a stand-in.
template <class T> bool load_pointer(Handle source, T *&loaded) {
    using Plain = std::remove_cv_t<T>;
    loaded = nullptr;
    if (source.is_none()) return true;
    stand_in(source);
    if constexpr (std::is_class_v<Plain> || std::is_union_v<Plain>) {
        void *object = nullptr;
        const bool is_loaded = handle_type<Plain> ? load_handle(source, true, handle_type<Plain>, object)
                                                  : load_object(bound_type<Plain>(), source, true, object);
        loaded = static_cast<T *>(object);
        return is_loaded;
    } else if constexpr (std::is_function_v<T>) {
        if (is_pointer(source)) loaded = reinterpret_cast<T *>(pointer_in(source).usable());
        return is_pointer(source);
    } else if constexpr (std::is_pointer_v<Plain>) {
        void *array = nullptr;
        const bool is_loaded = load_pointer_list(source, items_of<Plain>(), array);
        loaded = static_cast<T *>(array);
        return is_loaded;
    } else {
        Caster<std::conditional_t<std::is_same_v<T, const char>, CString, Numbers<T>>> caster;
        const bool is_loaded = caster.load(std::is_same_v<T, char> ? writable_text(source) : share(source), true);
        loaded = caster.value.data();
        return is_loaded;
    }
}

// What Python gets for a pointer that lies in an array.
template <class T> Object pointer_to_python(T *value) {
    using Plain = std::remove_cv_t<T>;
    if (!value) return none();
    if constexpr (std::is_same_v<Plain, char>) {
        return counted_text({const_cast<const char *>(value), unknown_count}, std::is_const_v<T>, Handle());
    } else {
        if constexpr (std::is_class_v<Plain> || std::is_union_v<Plain>) {
            if (handle_type<Plain>) return wrap_handle(const_cast<Plain *>(value), handle_type<Plain>);
            if (const Bound *type = bound_type<Plain>()) return view_at(type, const_cast<Plain *>(value));
        }
        return wrap_pointer(pointer(value));
    }
}

template <class T> Object get_pointer_item(void *place) { return pointer_to_python(*static_cast<T *>(place)); }

template <class T> bool set_pointer_item(void *place, Handle value) {
    T loaded = nullptr;
    if (!load_pointer(value, loaded)) return false;
    *static_cast<T *>(place) = loaded;
    return true;
}

template <class Row> Object get_row_item(void *place) {
    Pointer row = pointer(*static_cast<Row *>(place));
    row.count = std::extent_v<Row>;
    return wrap_pointer(row);
}

template <class T> const Items *items_of() {
    constexpr bool is_row = std::extent_v<T> > 0 && std::is_scalar_v<std::remove_all_extents_t<T>> && !is_complex<T>;
    if constexpr (std::is_pointer_v<T>) {
        static const Items items{sizeof(T), &typeid(T), get_pointer_item<T>, set_pointer_item<T>};
        return &items;
    } else if constexpr (is_row) {
        static const Items items{sizeof(T), &typeid(T), get_row_item<T>, nullptr};
        return &items;
    } else {
        return nullptr;
    }
}

BINDLINE_END()

BINDLINE_BEGIN_CASTERS

template <class T> struct type_caster<Counted<T>> {
    static constexpr bool is_text = std::is_same_v<const T, const char>;
    static constexpr auto name = const_name < is_text || is_wide_text < T >> ("str | None", "object");

    static Handle cast(Counted<T> source, Policy, [[maybe_unused]] Handle parent) {
        if (!source.start) return none().release();
        if constexpr (is_text) return counted_text({source.start, source.count}, std::is_const_v<T>, parent).release();
        else if constexpr (is_wide_text<T>) return wide_text(source.start, source.count, sizeof(T)).release();
        else if constexpr (std::is_class_v<T> || std::is_union_v<T>)
            return with_count(to_object(source.start, Policy::reference), source.count).release();
        else return with_count(wrap_pointer(pointer(source.start)), source.count).release();
    }
};

template <> struct type_caster<Address> {
    static constexpr auto name = const_name("Pointer | None");

    static Handle cast(const Address &source, Policy, Handle) { return wrap_pointer(source.pointer).release(); }
};

BINDLINE_END_CASTERS
