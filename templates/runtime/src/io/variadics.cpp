// Converts variable arguments by their Python types, and checks them against a format.
#include "bindline/io/variadics.hpp"
#include "bindline/dispatch/last-resorts.hpp"
#include "bindline/io/files.hpp"
#include "bindline/memory/addresses.hpp"
#include "bindline/values/arguments.hpp"
#include "bindline/values/characters.hpp"

BINDLINE_BEGIN(io)

namespace {

using Kind = Variadic::Kind;
using Value = Variadic::Value;

Value address_value(Kind kind, const void *address) { return {kind, std::uintptr_t(address)}; }

// False for anything but an integer. An array of one is none.
bool load_variadic_integer(Handle source, Value &value) {
    if (PyObject_CheckBuffer(source.ptr()) && PySequence_Check(source.ptr())) return false;
    if (long long number = 0; load_integer(source, false, number)) {
        value = {Kind::integer, std::uint64_t(number), 0, number < 0};
        return true;
    }
    if (!PyLong_Check(source.ptr())) return false;
    unsigned long long large = 0;
    if (!load_integer(source, false, large)) raise_error(PyExc_OverflowError, "an int must fit in 64 bits");
    value = {Kind::integer, large};
    return true;
}

// What is no number and no memory goes as user data.
const void *opaque_address(Handle source) {
    if (PyCallable_Check(source.ptr()))
        raise_error(PyExc_TypeError,
                    "nothing tells this callback's signature; wrap it in the function that is named like its typedef");
    if (is_of_value_class(source, "Ref"))
        raise_error(PyExc_TypeError, "nothing tells the type of this Ref's value; pass ctypes.byref of a ctypes value");
    if (!is_file(source)) return user_address(source);
    // A callback that is given it as user data gets the file back.
    const std::FILE *file = c_file_of(source);
    set_user_data(file, source);
    return file;
}

Value variadic_value(Handle source) {
    Value value;
    if (source.is_none() || load_variadic_integer(source, value)) return value;
    const bool is_single = !PySequence_Check(source.ptr());
    if (is_single && !is_wrapper(source) && has_attribute(source, "__float__"))
        return {Kind::real, 0, to_cxx<double>(source)};
    // A ctypes number is passed by value, and its `byref` is a pointer.
    if (is_single && has_attribute(source, "_type_") && has_attribute(source, "value")) {
        const Object held = source.attr("value");
        stand_in(held);
        return variadic_value(held);
    }
    const bool may_be_text = !is_pointer(source) && !PyByteArray_Check(source.ptr());
    if (const char *text = nullptr; may_be_text && load_pointer(source, text)) return address_value(Kind::text, text);
    if (const void *memory = nullptr; load_pointer(source, memory)) return address_value(Kind::pointer, memory);
    return address_value(Kind::pointer, opaque_address(source));
}

std::wstring widened(const char *text) {
    const Gil gil;
    return wide_text_of(text_of(text));
}

// One conversion of a format, such as `%-8ld`.
struct Directive {
    std::string text;
    char conversion;
    // It is for an integer that is longer than an `int`, or for wide characters.
    bool is_wide;
    bool has_64_bits;

    explicit Directive(const char *start) {
        const char *modifiers = start + 1 + std::strspn(start + 1, "-+ #0123456789'.*$");
        const char *end = modifiers + std::strspn(modifiers, "hljzt");
        conversion = *end;
        is_wide = end != modifiers && end[-1] != 'h';
        has_64_bits = is_wide && (sizeof(long) == 8 || end - modifiers > 1 || *modifiers != 'l');
        text.assign(start, conversion ? end + 1 : end);
    }

    bool is_among(const char *conversions) const { return conversion && std::strchr(conversions, conversion); }

    // The number before a `$` at this place in the text, which names an argument from 1 on. Zero without one.
    std::size_t named_at(std::size_t place) const {
        char *end = nullptr;
        const unsigned long number = std::strtoul(text.c_str() + place, &end, 10);
        return *end == '$' ? number : 0;
    }

    void require(const Value &value, Kind kind, const char *wanted) const {
        if (value.kind != kind) raise_error(PyExc_TypeError, "%s takes %s", text.c_str(), wanted);
    }

    void require_real(Value &value) const {
        if (value.kind == Kind::integer)
            value = {Kind::real, 0, value.is_negative ? double(std::int64_t(value.word)) : double(value.word)};
        require(value, Kind::real, "a float");
    }

    void require_integer(Value &value) const {
        if (conversion == 'c' && value.kind == Kind::text) {
            const auto *character = reinterpret_cast<const unsigned char *>(value.word);
            if (character[0] && !character[1]) value = {Kind::integer, character[0]};
        }
        require(value, Kind::integer, "an int");
        const std::uint64_t all_bits = has_64_bits ? UINT64_MAX : UINT32_MAX;
        const std::uint64_t largest = is_among("di") ? all_bits / 2 : all_bits;
        const bool fits =
            value.is_negative ? has_64_bits || std::int64_t(value.word) >= INT32_MIN : value.word <= largest;
        if (!fits) raise_error(PyExc_OverflowError, "the int is too large for %s", text.c_str());
    }

    // It may convert the value, into one more of the `wide` texts.
    void take(Value &value, std::list<std::wstring> &wide) const {
        const bool takes_wide = (is_wide && is_among("sc")) || is_among("SC");
        if (takes_wide && value.kind == Kind::text) {
            const std::wstring &own = wide.emplace_back(widened(reinterpret_cast<const char *>(value.word)));
            if (is_among("sS")) value = address_value(Kind::wide_text, own.c_str());
            else if (own.size() == 1) value = {Kind::integer, std::uint64_t(own[0])};
        }
        if (is_among("sS") && value.kind != Kind::pointer)
            require(value, takes_wide ? Kind::wide_text : Kind::text, "a str");
        else if (is_among("fFeEgGaA")) require_real(value);
        else if (!is_among("sSp")) require_integer(value);
    }
};

} // namespace

void Variadic::load(Handle arguments) {
    const Tuple all(arguments);
    for (const Handle each : all) {
        if (is_spread(each)) load(each);
        else values.push_back(variadic_value(each));
    }
    if (values.size() > most) raise_error(PyExc_TypeError, "a call can have at most %zu variable arguments", most);
}

void Variadic::check(const char *format) {
    if (!format) raise_error(PyExc_TypeError, "the format cannot be None");
    std::size_t used = 0;
    auto value_for = [&](const Directive &directive, std::size_t place) -> Value & {
        const std::size_t named = directive.named_at(place);
        const std::size_t number = named > 0 ? named : used + 1;
        if (number > values.size())
            raise_error(PyExc_TypeError, "the format has no argument for %s", directive.text.c_str());
        used = std::max(used, number);
        return values[number - 1];
    };
    for (const char *at = std::strchr(format, '%'); at;) {
        const Directive directive(at);
        if (directive.is_among("nL")) raise_error(PyExc_ValueError, "a format cannot have %%%c", directive.conversion);
        // The library has conversions of its own.
        if (!directive.is_among("%diouxXcCfFeEgGaAsSp")) return;
        for (std::size_t place = 0; place < directive.text.size(); ++place) {
            if (directive.text[place] == '*')
                directive.require(value_for(directive, place + 1), Kind::integer, "an int");
        }
        if (directive.conversion != '%') directive.take(value_for(directive, 1), wide_texts);
        at = std::strchr(at + directive.text.size(), '%');
    }
    if (used > 0 && used < values.size())
        raise_error(PyExc_TypeError, "the format takes %zu arguments, not %zu", used, values.size());
}

Variadic::Rows Variadic::sorted(std::size_t free_words, std::size_t free_doubles) const {
    if (!variadic_registers.is_known)
        raise_error(PyExc_RuntimeError, "variadic functions cannot be called on this kind of processor");
    Rows rows;
    std::size_t words = 0;
    std::size_t doubles = 0;
    std::size_t stack = free_words;
    for (const Value &value : values) {
        if (value.kind != Kind::real) rows.words[words < free_words ? words++ : stack++] = value.word;
        else if (doubles < free_doubles) rows.doubles[doubles++] = value.real;
        else std::memcpy(&rows.words[stack++], &value.real, sizeof value.real);
    }
    return rows;
}

BINDLINE_END()
