// Calls to functions with a variable number of arguments.
//
// Integers and pointers travel in one set of registers and doubles in another, and what fits in neither goes on the
// stack in order. So one compiled call with a fixed row of each serves for any arguments, once they are sorted into
// those rows.
#pragma once

#include "bindline/dispatch/signatures.hpp"
#include "bindline/platform/registers.hpp"

#include <algorithm>
#include <list>
#include <string>
#include <vector>

BINDLINE_BEGIN(io)

// The variable arguments of a call.
class Variadic {
public:
    enum class Kind { integer, real, text, wide_text, pointer, null };
    struct Value {
        Kind kind = Kind::null;
        std::uint64_t word = 0;
        double real = 0;
        bool is_negative = false;
    };
    static constexpr std::size_t most = 48;

    void load(Handle arguments);
    // Holds the arguments against a printf format, as far as that has only the standard's conversions.
    void check(const char *format);

    // The fixed arguments take `Words` and `Doubles` registers.
    template <int Words, int Doubles, class F> decltype(auto) call(F &&function) const {
        constexpr auto free_words = std::size_t(std::max(0, variadic_registers.words - Words));
        constexpr auto free_doubles = std::size_t(std::max(0, variadic_registers.doubles - Doubles));
        return spread(function, sorted(free_words, free_doubles), std::make_index_sequence<row_length>(),
                      std::make_index_sequence<free_doubles>());
    }

private:
    static constexpr std::size_t row_length = most + most_variadic_registers;

    // The words start with those for registers, and go on with the stack.
    struct Rows {
        std::uint64_t words[row_length] = {};
        double doubles[most_variadic_registers] = {};
    };

    Rows sorted(std::size_t free_words, std::size_t free_doubles) const;

    template <class F, std::size_t... W, std::size_t... D>
    static decltype(auto) spread(F &function, const Rows &rows, std::index_sequence<W...>, std::index_sequence<D...>) {
        return function(rows.words[W]..., rows.doubles[D]...);
    }

    std::vector<Value> values;
    std::list<std::wstring> wide_texts;
};

BINDLINE_END()

BINDLINE_BEGIN_CASTERS

template <> struct type_caster<Variadic> : ValueCaster<Variadic>, Rest {
    static constexpr auto name = const_name("*args");

    bool load(Handle source, bool) {
        value.load(source);
        return true;
    }
};

BINDLINE_END_CASTERS
