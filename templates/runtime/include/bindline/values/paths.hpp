// `std::filesystem::path`, from anything that `os.fspath` takes, and to a `pathlib.Path`.
#pragma once

#include "bindline/values/arguments.hpp"

#include <filesystem>

BINDLINE_BEGIN_CASTERS

template <> struct type_caster<std::filesystem::path> : ValueCaster<std::filesystem::path> {
    static constexpr auto name = const_name("@os.PathLike | str | bytes@pathlib.Path@");

    bool load(Handle source, bool) {
        const Object bytes = path_bytes(source);
        std::filesystem::path::string_type native;
        if (bytes) read_path(bytes, native);
        value = std::move(native);
        return bool(bytes);
    }
    static Handle cast(const std::filesystem::path &source, Policy, Handle) {
        return path_object(source.native()).release();
    }
    static Handle cast(const std::filesystem::path *source, Policy policy, Handle parent) {
        return source ? cast(*source, policy, parent) : none().release();
    }
};

BINDLINE_END_CASTERS
