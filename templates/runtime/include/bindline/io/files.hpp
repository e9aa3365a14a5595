// A Python file as a `FILE *`.
#pragma once

#include "bindline/core/casters.hpp"

#include <cstdio>

BINDLINE_BEGIN(io)

bool is_file(Handle source);
// A `FILE` that reads and writes through a Python file, and lives as long as that does.
std::FILE *c_file_of(Handle file);

// A `FILE *` parameter.
struct File {
    std::FILE *file = nullptr;

    std::FILE *data() const { return file; }
};

bool load_file(Handle source, bool convert, std::FILE *&file);

BINDLINE_END()

BINDLINE_BEGIN_CASTERS

template <> struct type_caster<File> : ValueCaster<File> {
    static constexpr auto name = const_name("typing.IO");

    bool load(Handle source, bool convert) { return load_file(source, convert, value.file); }
};

BINDLINE_END_CASTERS
