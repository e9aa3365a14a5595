// Numbers and strings, converted with nothing lost: no float is cut to an integer, and text need not be UTF-8.
#pragma once

#include "bindline/core/casters.hpp"

BINDLINE_BEGIN(core)

// The `int` that `source` stands for, or null. With `convert`, a number of another kind will do if it is whole.
Object whole_number(Handle source, bool convert);

// The `str` for a constant, which goes back to C++ with its own address. A library may tell such a text by that.
Handle constant_text(std::string_view constant);
// Null for any other value.
const std::string_view *constant_behind(Handle text);

bool load_integer(Handle source, bool convert, long long &value);
bool load_integer(Handle source, bool convert, unsigned long long &value);
bool load_real(Handle source, bool convert, double &value);
bool load_truth(Handle source, bool convert, bool &value);
// These take `str`, `bytes` and `bytearray`. What a view shows becomes a stand-in.
bool load_text(Handle source, std::string &value);
bool load_text(Handle source, std::string_view &value);

// A constant of any integer or enum type.
template <class T> Object integer_of(T value) {
    if constexpr (std::is_enum_v<T>) return integer_of(static_cast<std::underlying_type_t<T>>(value));
    else if constexpr (std::is_signed_v<T>) return steal(PyLong_FromLongLong(value));
    else return steal(PyLong_FromUnsignedLongLong(value));
}
inline Object float_of(double value) { return steal(PyFloat_FromDouble(value)); }

template <class T>
constexpr bool is_character = std::is_same_v<T, char> || std::is_same_v<T, wchar_t> || std::is_same_v<T, char16_t> ||
    std::is_same_v<T, char32_t> || std::is_same_v<T, decltype(u8' ')>;

template <class T>
constexpr bool is_plain_number = std::is_arithmetic_v<T> && !std::is_same_v<T, bool> && !is_character<T>;
// These would cost the compiler the standard's traits for each class.
template <class T> constexpr bool is_plain_number<T &> = false;
template <class T> constexpr bool is_plain_number<T *> = false;

template <class T> struct IntegerCaster : ValueCaster<T> {
    using Wide = std::conditional_t<std::is_signed_v<T>, long long, unsigned long long>;
    static constexpr auto name = const_name("int");

    bool load(Handle source, bool convert) {
        Wide wide = 0;
        if (!load_integer(source, convert, wide)) return false;
        this->value = T(wide);
        return this->value == wide;
    }
    static Handle cast(T source, Policy, Handle) {
        if constexpr (std::is_signed_v<T>) return PyLong_FromLongLong(source);
        else return PyLong_FromUnsignedLongLong(source);
    }
    static Handle cast(const T *source, Policy policy, Handle parent) {
        return source ? cast(*source, policy, parent) : none().release();
    }
};

template <class T> struct FloatCaster : ValueCaster<T> {
    static constexpr auto name = const_name("float");

    bool load(Handle source, bool convert) {
#ifndef Py_LIMITED_API
        if (PyFloat_CheckExact(source.ptr())) {
            this->value = T(PyFloat_AS_DOUBLE(source.ptr()));
            return true;
        }
#endif
        double real = 0;
        if (!load_real(source, convert, real)) return false;
        this->value = T(real);
        return true;
    }
    static Handle cast(T source, Policy, Handle) { return PyFloat_FromDouble(double(source)); }
    static Handle cast(const T *source, Policy policy, Handle parent) {
        return source ? cast(*source, policy, parent) : none().release();
    }
};

template <class Text> struct TextCaster : ValueCaster<Text> {
    static constexpr auto name = const_name("str");

    bool load(Handle source, bool) {
        if constexpr (std::is_same_v<Text, std::string> || std::is_same_v<Text, std::string_view>) {
            return load_text(source, this->value);
        } else {
            std::string plain;
            if (!load_text(source, plain)) return false;
            this->value.assign(plain.data(), plain.size());
            return true;
        }
    }
    static Handle cast(const Text &source, Policy, Handle) { return text_of({source.data(), source.size()}).release(); }
    static Handle cast(const Text *source, Policy policy, Handle parent) {
        return source ? cast(*source, policy, parent) : none().release();
    }
};

// A string in UTF-8, UTF-16 or UTF-32, by the size of its units. The first is null for anything but a `str`.
Object encode_text(Handle source, std::size_t unit);
Handle decode_text(const void *start, std::size_t count, std::size_t unit);

template <class Text, class Unit = typename Text::value_type> struct WideTextCaster : ValueCaster<Text> {
    static constexpr auto name = const_name("str");

    bool load(Handle source, bool) {
        const Object encoded = encode_text(source, sizeof(Unit));
        if (!encoded) return false;
        const std::string_view bytes = bytes_in(encoded);
        this->value = Text(reinterpret_cast<const Unit *>(bytes.data()), bytes.size() / sizeof(Unit));
        return true;
    }
    static Handle cast(std::basic_string_view<Unit> source, Policy, Handle) {
        return decode_text(source.data(), source.size(), sizeof(Unit));
    }
};

// The code of a string of one character that one unit of this size cannot encode. Only Latin-1 fits a byte.
unsigned char latin1_character(Handle source, std::size_t unit);

// One character, or a pointer to a string of them.
template <class Unit> struct CharacterCaster {
    using Text = std::basic_string<Unit>;
    using OfText = std::conditional_t<std::is_same_v<Unit, char>, TextCaster<Text>, WideTextCaster<Text>>;
    static constexpr auto name = const_name("str");
    template <class U> using cast_op_type = ViewedAs<U>;

    bool load(Handle source, bool convert) {
        given = source;
        return source.is_none() ? convert : text.load(source, convert);
    }
    operator Unit *() { return given.is_none() ? nullptr : text.value.data(); }
    operator Unit &() {
        one = text.value.size() == 1 ? text.value[0] : Unit(latin1_character(given, sizeof(Unit)));
        return one;
    }
    static Handle cast(const Unit *source, Policy policy, Handle parent) {
        return source ? OfText::cast(Text(source), policy, parent) : none().release();
    }
    static Handle cast(Unit source, Policy, Handle) {
        return PyUnicode_FromOrdinal(int(std::make_unsigned_t<Unit>(source)));
    }

private:
    OfText text;
    Handle given;
    Unit one{};
};

BINDLINE_END()

BINDLINE_BEGIN_CASTERS

template <> struct type_caster<signed char> : IntegerCaster<signed char> {};
template <> struct type_caster<unsigned char> : IntegerCaster<unsigned char> {};
template <> struct type_caster<short> : IntegerCaster<short> {};
template <> struct type_caster<unsigned short> : IntegerCaster<unsigned short> {};
template <> struct type_caster<int> : IntegerCaster<int> {};
template <> struct type_caster<unsigned> : IntegerCaster<unsigned> {};
template <> struct type_caster<long> : IntegerCaster<long> {};
template <> struct type_caster<unsigned long> : IntegerCaster<unsigned long> {};
template <> struct type_caster<long long> : IntegerCaster<long long> {};
template <> struct type_caster<unsigned long long> : IntegerCaster<unsigned long long> {};
template <> struct type_caster<float> : FloatCaster<float> {};
template <> struct type_caster<double> : FloatCaster<double> {};
template <> struct type_caster<long double> : FloatCaster<long double> {};

template <> struct type_caster<bool> : ValueCaster<bool> {
    static constexpr auto name = const_name("bool");

    bool load(Handle source, bool convert) {
        value = source.ptr() == Py_True;
        return value || source.ptr() == Py_False || load_truth(source, convert, value);
    }
    static Handle cast(bool source, Policy, Handle) { return truth(source).release(); }
};

template <class... A> struct type_caster<std::basic_string<char, A...>> : TextCaster<std::basic_string<char, A...>> {};
template <> struct type_caster<std::string_view> : TextCaster<std::string_view> {};
template <class Unit, class... A>
struct type_caster<std::basic_string<Unit, A...>> : WideTextCaster<std::basic_string<Unit, A...>> {};
template <class Unit>
struct type_caster<std::basic_string_view<Unit>> : WideTextCaster<std::basic_string_view<Unit>> {};

template <> struct type_caster<char> : CharacterCaster<char> {};
template <> struct type_caster<wchar_t> : CharacterCaster<wchar_t> {};
template <> struct type_caster<char16_t> : CharacterCaster<char16_t> {};
template <> struct type_caster<char32_t> : CharacterCaster<char32_t> {};
#ifdef __cpp_char8_t
template <> struct type_caster<char8_t> : CharacterCaster<char8_t> {};
#endif

BINDLINE_END_CASTERS
