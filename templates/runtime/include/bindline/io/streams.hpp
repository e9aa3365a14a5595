// Python files as C++ streams.
#pragma once

#include "bindline/core/casters.hpp"

#include <memory>
#include <sstream>

BINDLINE_BEGIN(io)

// A `std::ostream &` parameter: anything with `write`.
struct Output {
    std::shared_ptr<std::ostream> stream;

    bool load(Handle source);
    std::shared_ptr<std::ostream> open() const { return stream; }
};

// A `std::istream &` parameter: anything with `read`.
struct Input {
    std::shared_ptr<std::istream> stream;

    bool load(Handle source);
    std::shared_ptr<std::istream> open() const;
};

// A result that is for people to read.
template <class Print> std::string printed(Print &&print) {
    std::ostringstream stream;
    print(stream);
    return stream.str();
}

// For a parameter that loads itself from a file.
template <class Parameter> struct FileCaster : ValueCaster<Parameter> {
    static constexpr auto name = const_name("typing.IO");

    bool load(Handle source, bool) { return this->value.load(source); }
};

BINDLINE_END()

BINDLINE_BEGIN_CASTERS

template <> struct type_caster<Output> : FileCaster<Output> {};
template <> struct type_caster<Input> : FileCaster<Input> {};

BINDLINE_END_CASTERS
