// What generated lambdas use on their arguments and results.
#pragma once

#include "bindline/dispatch/signatures.hpp"
#include "bindline/values/lengths.hpp"

#include <memory>
#include <optional>
#include <vector>

BINDLINE_BEGIN(values)

// A parameter whose default is no constant. Python's default is `...`, and C++ evaluates the real one at each call.
template <class T> struct Defaulted {
    caster_for<T> *caster = nullptr;

    explicit operator bool() const { return caster != nullptr; }
    decltype(auto) get() const {
        using Own = typename Loaded<T>::type;
        const Gil gil;
        if constexpr (std::is_same_v<Own, T>) return cast_op<T>(std::move(*caster));
        else return static_cast<T>(cast_op<Own>(*caster));
    }
};

// A default that the config gives as Python source.
Object evaluated(Handle module, Handle scope, const char *source);

void require_omitted(bool given, const char *later, const char *earlier);

// Checks an index as Python does, where C++ would not.
template <class Index, class Size> Index checked_index(Py_ssize_t index, Size size) {
    if (index < 0) index += Py_ssize_t(size);
    if (index < 0 || index >= Py_ssize_t(size)) raise_error(PyExc_IndexError, "index out of range");
    return Index(index);
}

template <class T> std::optional<std::remove_const_t<T>> copy_of(T *value) {
    if (!value) return std::nullopt;
    return *value;
}

// An optional that an object has been moved into. It is empty for null.
template <class Optional, class T> Optional moved_into(T *object) {
    return object ? Optional(std::move(*object)) : Optional();
}

// What an optional holds, if that can be neither copied nor moved. `make` gives the optional.
template <class Make> auto held_in_place(Make make) {
    using Optional = std::remove_cv_t<decltype(make())>;
    const std::shared_ptr<Optional> whole(new Optional(make()));
    using Shared = std::shared_ptr<typename Optional::value_type>;
    return *whole ? Shared(whole, std::addressof(**whole)) : Shared();
}

// The standard leaves `front()` and its like undefined for an empty container.
template <class Container> void require_elements(const Container &container) {
    if constexpr (std::is_constructible_v<bool, const Container &>) {
        if (!container) raise_error(PyExc_ValueError, "it holds no value");
    } else {
        if (container.empty()) raise_error(PyExc_IndexError, "the container is empty");
    }
}

// For a callee that takes a reference to a pointer. It lasts until the call returns.
template <class T> T &as_variable(T &&value) { return value; }

template <class T> T copied(const T &value) { return value; }

template <class T, class View> std::vector<T> collect(View &&view) {
    std::vector<T> elements;
    for (auto &&each : view) elements.push_back(std::forward<decltype(each)>(each));
    return elements;
}

// A nested `std::array` has the layout of the C array.
template <class CArray, class Array> CArray &as_c_array(Array &array) {
    static_assert(sizeof(CArray) == sizeof(Array));
    return reinterpret_cast<CArray &>(array);
}

// If both throw, the first exception counts.
template <class First, class Second> auto either(First first, Second second) -> decltype(first()) {
    try {
        return first();
    } catch (...) {
        const std::exception_ptr original = std::current_exception();
        try {
            return second();
        } catch (...) {
            std::rethrow_exception(original);
        }
    }
}

// A result that is `bytes` in Python.
struct Binary {
    std::string text;
};

// A constant `string_view`.
struct ConstantText {
    std::string_view text;
};

// The `bytes` that the file system knows a path by. Null for anything but a path.
Object path_bytes(Handle source);
Object path_object(std::string_view bytes);
inline void read_path(Handle bytes, std::string &native) { native = bytes_in(bytes); }
// For a system whose paths have wide characters.
Object path_object(std::wstring_view text);
void read_path(Handle bytes, std::wstring &native);

std::wstring wide_text_of(Handle text);

BINDLINE_END()

BINDLINE_BEGIN_CASTERS

template <class T> struct type_caster<Defaulted<T>> : ValueCaster<Defaulted<T>> {
    static constexpr auto name = caster_for<T>::name;
    static constexpr const ArrayNeeds *needs = needs_of<caster_for<T>>;

    bool load(Handle source, bool convert) {
        if (source.ptr() == Py_Ellipsis) return true;
        this->value.caster = &inner;
        return inner.load(source, convert);
    }

private:
    caster_for<T> inner;
};

template <> struct type_caster<ConstantText> {
    static constexpr auto name = const_name("str");

    static Handle cast(ConstantText source, Policy, Handle) { return constant_text(source.text); }
};

template <> struct type_caster<Binary> {
    static constexpr auto name = const_name("bytes");

    static Handle cast(const Binary &source, Policy, Handle) { return bytes_of(source.text).release(); }
};

BINDLINE_END_CASTERS
