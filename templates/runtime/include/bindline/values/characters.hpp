// A plain `char`, which is a character, a number and a truth value at once, and the other classes of python/values.py.
#pragma once

#include "bindline/dispatch/signatures.hpp"

BINDLINE_BEGIN(values)

// A class or function of python/values.py.
Object value_code(const char *name);
bool is_of_value_class(Handle object, const char *name);
// Puts the class `own` of python/values.py into a module.
void define_value_class(Handle scope, const char *name, const char *own);

struct Character {
    char value;

    Character(char own = 0) : value(own) {}
    operator const char &() const { return value; }
};

bool load_character(Handle source, bool convert, char &value);
Object character_object(char value);

// A result of type `const char *`, which needs no `std::string` on its way.
struct ZeroEnded {};

BINDLINE_END()

BINDLINE_BEGIN_CASTERS

template <> struct Loaded<char> {
    using type = Character;
};
template <> struct Loaded<const char &> {
    using type = const Character &;
};
template <> struct Returned<char> {
    using type = Character;
};
template <> struct Returned<const char *> {
    using type = ZeroEnded;
};

template <> struct type_caster<ZeroEnded> {
    static constexpr auto name = const_name("str");

    static Handle cast(const char *source, Policy, Handle) { return (source ? text_of(source) : none()).release(); }
};

template <> struct type_caster<Character> : ValueCaster<Character> {
    static constexpr auto name = const_name("str | int");

    bool load(Handle source, bool convert) { return load_character(source, convert, value.value); }
    static Handle cast(Character source, Policy, Handle) { return character_object(source).release(); }
};

BINDLINE_END_CASTERS
