// Calls to functions with a variable number of arguments.
//
// Integers and pointers travel in one set of registers and doubles in another, and what fits in neither goes on the stack
// in order. So one compiled call with a fixed row of each serves for any arguments, once they are sorted into those rows.
#pragma once

#include "files.hpp"

namespace bindline BINDLINE_HIDDEN {

// How many registers are left for variable arguments after the fixed ones.
struct Registers {
#if defined(__APPLE__) && defined(__aarch64__)
    static constexpr int all_words = 0, all_doubles = 0;
#elif defined(__aarch64__)
    static constexpr int all_words = 8, all_doubles = 8;
#elif defined(__x86_64__)
    static constexpr int all_words = 6, all_doubles = 8;
#else
    static constexpr int all_words = -1, all_doubles = 0;
#endif
    std::size_t words, doubles;
};

// The variable arguments of a call.
class Variadic {
public:
    enum class Kind { integer, real, text, pointer, null };
    struct Value {
        Kind kind;
        std::uint64_t word = 0;
        double real = 0;
        bool is_negative = false;
    };
    static constexpr std::size_t most = 48;

    std::vector<Value> values;

    // Holds the arguments against a printf format, as far as that has only the standard's conversions.
    BINDLINE_NOINLINE void check(const char *format) {
        if (!format) throw type_error("the format cannot be None");
        std::size_t used = 0;
        bool converts = false;
        for (const char *at = format; (at = std::strchr(at, '%'));) {
            const char *start = at++;
            const std::size_t options = std::strspn(at, "-+ #0123456789'.*"), length = std::strspn(at + options, "hljzt");
            const char conversion = at[options + length];
            if (conversion == 'n' || conversion == 'L') throw value_error(std::string("a format cannot have %") + conversion);
            if (!conversion || !std::strchr("%diouxXcfFeEgGaAsp", conversion)) return;
            const std::string directive(start, at + options + length + 1);
            for (char each : directive) {
                if (each == '*') require(next(used, directive), Kind::integer, directive, "an int");
            }
            at += options + length + 1;
            if (conversion == '%') continue;
            converts = true;
            Value &value = next(used, directive);
            if (conversion == 's') require(value, value.kind == Kind::pointer ? Kind::pointer : Kind::text, directive, "a str");
            else if (conversion == 'p') continue;
            else if (std::strchr("fFeEgGaA", conversion)) require(as_real(value), Kind::real, directive, "a float");
            else require_integer(value, directive, length > 0 && at[-2] != 'h');
        }
        if (converts && used < values.size()) throw type_error("the format takes " + std::to_string(used) + " arguments, not " + std::to_string(values.size()));
    }

    // The fixed arguments take `Words` and `Doubles` registers.
    template <int Words, int Doubles, class F> decltype(auto) call(F &&function) const {
        if (Registers::all_words < 0) throw std::runtime_error("variadic functions cannot be called on this kind of processor");
        constexpr Registers left{std::size_t(std::max(0, Registers::all_words - Words)), std::size_t(std::max(0, Registers::all_doubles - Doubles))};
        std::uint64_t words[most + 8] = {};
        double doubles[8] = {};
        std::size_t word = 0, real = 0, stack = left.words;
        for (const Value &value : values) {
            if (value.kind != Kind::real) words[word < left.words ? word++ : stack++] = value.word;
            else if (real < left.doubles) doubles[real++] = value.real;
            else std::memcpy(&words[stack++], &value.real, sizeof value.real);
        }
        return spread(function, words, doubles, std::make_index_sequence<most + 8>(), std::make_index_sequence<left.doubles>());
    }

private:
    template <class F, std::size_t... W, std::size_t... D>
    static decltype(auto) spread(F &function, const std::uint64_t *words, [[maybe_unused]] const double *doubles, std::index_sequence<W...>, std::index_sequence<D...>) {
        return function(words[W]..., doubles[D]...);
    }

    Value &next(std::size_t &used, const std::string &directive) {
        if (used == values.size()) throw type_error("the format has no argument for " + directive);
        return values[used++];
    }

    static Value &as_real(Value &value) {
        if (value.kind == Kind::integer) value = {Kind::real, 0, value.is_negative ? double(std::int64_t(value.word)) : double(value.word)};
        return value;
    }

    static void require(const Value &value, Kind kind, const std::string &directive, const char *wanted) {
        if (value.kind != kind) throw type_error(directive + " takes " + wanted);
    }

    static void require_integer(Value &value, const std::string &directive, bool is_wide) {
        const auto *text = reinterpret_cast<const unsigned char *>(value.word);
        if (directive.back() == 'c' && value.kind == Kind::text && text[0] && !text[1]) value = {Kind::integer, text[0]};
        require(value, Kind::integer, directive, "an int");
        const bool is_signed = directive.back() == 'd' || directive.back() == 'i';
        const std::uint64_t largest = (is_wide ? UINT64_MAX : UINT32_MAX) >> is_signed;
        if (value.is_negative ? !is_wide && std::int64_t(value.word) < INT32_MIN : value.word > largest) throw std::overflow_error("the int is too large for " + directive);
    }
};

BINDLINE_ONCE bool load_variadic(Handle source, Variadic::Value &value) {
    using Kind = Variadic::Kind;
    auto at = [&](Kind kind, const void *address) { return value = {kind, reinterpret_cast<std::uintptr_t>(address)}, true; };
    if (source.is_none()) return at(Kind::null, nullptr);
    if (Caster<long long> number; !PyObject_CheckBuffer(source.ptr()) || !PySequence_Check(source.ptr())) {
        if (number.load(source, false)) return value = {Kind::integer, std::uint64_t(number.value), 0, number.value < 0}, true;
    }
    if (Caster<unsigned long long> number; PyLong_Check(source.ptr())) return number.load(source, false) && (value = {Kind::integer, number.value}, true);
    if (!is_wrapper(source) && !PySequence_Check(source.ptr()) && has_attribute(source, "__float__")) return value = {Kind::real, 0, to_cxx<double>(source)}, true;
    // A ctypes number is passed by value, and its `byref` is a pointer.
    if (has_attribute(source, "_type_") && !PySequence_Check(source.ptr()) && has_attribute(source, "value")) {
        const Object held = source.attr("value");
        return stand_in(held), load_variadic(held, value);
    }
    if (const char *text; !is_pointer(source) && !PyByteArray_Check(source.ptr()) && load_pointer(source, text)) return at(Kind::text, text);
    if (const void *memory; load_pointer(source, memory)) return at(Kind::pointer, memory);
    if (PyCallable_Check(source.ptr())) throw type_error("nothing tells this callback's signature; wrap it in the function that is named like its typedef");
    if (is_of_value_class(source, "Ref")) throw type_error("nothing tells the type of this Ref's value; pass ctypes.byref of a ctypes value");
    if (has_attribute(source, "read") || has_attribute(source, "write")) {
        // A callback that is given it as user data gets the file back.
        std::FILE *file = CFile::of(source);
        registry().user_data[file] = share(source);
        return at(Kind::pointer, file);
    }
    return at(Kind::pointer, user_address(source));
}
}  // namespace bindline

BINDLINE_BEGIN_CASTERS
template <> struct type_caster<bindline::Variadic> : bindline::ValueCaster<bindline::Variadic> {
    static constexpr auto name = const_name("*args");

    BINDLINE_NOINLINE bool load(bindline::Handle source, bool) {
        if (bindline::Tuple(source).size() > bindline::Variadic::most) throw bindline::type_error("a call can have at most " + std::to_string(bindline::Variadic::most) + " variable arguments");
        for (bindline::Handle each : bindline::share(source)) {
            if (!bindline::load_variadic(each, value.values.emplace_back())) throw std::overflow_error("an int must fit in 64 bits");
        }
        return true;
    }
};
BINDLINE_END_CASTERS
