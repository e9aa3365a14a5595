// Pointer parameters: buffers, strings, lists of numbers and user data.
#pragma once

#include "bindline/memory/pointers.hpp"
#include "bindline/values/arguments.hpp"

BINDLINE_BEGIN(memory)

struct Bytes {
    void *start = nullptr;
    std::size_t size = unknown_count;
    bool is_none = false;
    // It is a `str` or a `bytes` that is only read, and ends in a zero.
    bool is_ended = false;
};

// What a pointer parameter asks of its memory.
struct Wanted {
    Element element;
    bool writable;
    // A list is copied, and written back.
    bool takes_lists;
};

bool load_bytes(Handle source, bool convert, Wanted wanted, HeldBuffer &held, Bytes &bytes);
// With `counted`, the bytes need not end in a zero.
bool load_string(Handle source, bool convert, bool counted, HeldBuffer &held, Bytes &bytes);
// For a `str` that no buffer of the wanted characters can show: a `char *` gets a copy, and wide characters their
// encoding.
bool load_text_copy(Handle source, Wanted wanted, Bytes &bytes);
// For read-only bytes, or a `str`, where the pointer lacks `const`. The call raises if C changes the copy.
bool load_checked_copy(Handle source, Bytes &bytes);
bool load_user_data(Handle source, bool convert, HeldBuffer &held, Bytes &bytes);

// Throws for a `Pointer`, which has no length.
std::size_t count_elements(const Bytes &bytes, std::size_t element_size);

// A pointer parameter: a contiguous buffer of `T`, a `Ref`, a `Pointer`, or `None`.
template <class T> struct Buffer : Bytes {
    T *data() const { return static_cast<T *>(start); }

    // The number of elements, as the type of a count parameter.
    template <class Count> Count count() const {
        const std::size_t elements = count_elements(*this, sizeof(T));
        if (std::size_t(Count(elements)) != elements)
            raise_error(PyExc_ValueError, "the array is too long for this function");
        return Count(elements);
    }
};

// The same in a C function, where a list will do too.
template <class T> struct Numbers : Buffer<T> {};

// The same for characters, where a `str` will do too.
template <class T> struct Characters : Buffer<T> {};

// The same for bytes that C is taken only to read.
template <class T> struct Unchanged : Buffer<T> {};

// A pointer to the length that a function writes, which is needed even if Python passes `None`.
template <class T> struct Length : Buffer<T> {
    mutable T own{};

    T *data() const { return this->start ? Buffer<T>::data() : &own; }
};

// A `void *` that the library only hands back.
struct UserData : Buffer<void> {};

// A `const char *` parameter. It points into the Python object, so keeping that object keeps it valid.
struct CString : Bytes {
    const char *data() const { return static_cast<const char *>(start); }
    operator const char *() const { return data(); }
};

// The same with a length beside it, so that any buffer of bytes will do.
struct CountedString : CString {};

void require_items(const Bytes &bytes, std::size_t item_size, Needed wanted, const char *name, Nulls nulls);

template <class T> void require(const Buffer<T> &buffer, Needed wanted, const char *name, Nulls nulls = {}) {
    require_items(buffer, element_of<T>().size, wanted, name, nulls);
}
void require(const CountedString &text, Needed wanted, const char *name, Nulls nulls = {});
void require_bytes(const Bytes &bytes, Needed wanted, const char *name, Nulls nulls = {});
// For a count that is only a guess. What does not end in a zero can have been given for no other reason.
void require_unless_ended(const CountedString &text, Needed wanted, const char *name);

// The one length of the arrays that share a count parameter.
template <class Count, class First, class... Others> Count length_of(const First &first, const Others &...others) {
    if (((others.template count<std::size_t>() != first.template count<std::size_t>()) || ...))
        raise_error(PyExc_ValueError, "the arrays must have one length");
    return first.template count<Count>();
}

template <class Memory, class T, bool TakesLists> struct BufferCaster : ValueCaster<Memory> {
    using Number = std::conditional_t<std::is_arithmetic_v<T>, std::remove_cv_t<T>, int>;
    static constexpr auto name = const_name<std::is_const_v<T>>("ContiguousBuffer[", "WritableContiguousBuffer[") +
        Caster<Number>::name + const_name("]");
    static constexpr ArrayNeeds own_needs{element_of<T>().kind, element_of<T>().size, false, !std::is_const_v<T>};
    static constexpr const ArrayNeeds *needs = &own_needs;

    bool load(Handle source, bool convert) {
        return load_bytes(source, convert, {element_of<T>(), !std::is_const_v<T>, TakesLists}, held, this->value);
    }

private:
    HeldBuffer held;
};

template <class T> struct CharactersCaster : BufferCaster<Characters<T>, T, true> {
    bool load(Handle source, bool convert) {
        if (BufferCaster<Characters<T>, T, true>::load(source, convert)) return true;
        return convert && load_text_copy(source, {element_of<T>(), !std::is_const_v<T>, false}, this->value);
    }
};

template <class T> struct UnchangedCaster : BufferCaster<Unchanged<T>, T, true> {
    bool load(Handle source, bool convert) {
        return BufferCaster<Unchanged<T>, T, true>::load(source, convert) ||
            (convert && load_checked_copy(source, this->value));
    }
};

template <class Text, bool IsCounted> struct StringCaster : ValueCaster<Text> {
    static constexpr auto name = const_name("str | bytes | None");

    bool load(Handle source, bool convert) { return load_string(source, convert, IsCounted, held, this->value); }

private:
    HeldBuffer held;
};

BINDLINE_END()

BINDLINE_BEGIN_CASTERS

template <> struct Loaded<const char *> {
    using type = CString;
};

template <class T> struct type_caster<Buffer<T>> : BufferCaster<Buffer<T>, T, false> {};
template <class T> struct type_caster<Numbers<T>> : BufferCaster<Numbers<T>, T, true> {};
template <class T> struct type_caster<Characters<T>> : CharactersCaster<T> {};
template <class T> struct type_caster<Unchanged<T>> : UnchangedCaster<T> {};
template <class T> struct type_caster<Length<T>> : BufferCaster<Length<T>, T, true> {};
template <> struct type_caster<CString> : StringCaster<CString, false> {};
template <> struct type_caster<CountedString> : StringCaster<CountedString, true> {};

template <> struct type_caster<UserData> : ValueCaster<UserData> {
    static constexpr auto name = const_name("object");

    bool load(Handle source, bool convert) { return load_user_data(source, convert, held, value); }

private:
    HeldBuffer held;
};

BINDLINE_END_CASTERS
