// A Python file as a `FILE *`.
#pragma once

#include "indexing.hpp"

#include <cstdio>

namespace bindline BINDLINE_HIDDEN {

// A `FILE` that reads and writes through a Python file, and lives as long as that does.
class CFile : CallsPython {
public:
    static std::FILE *of(Handle file) {
        const Object adapter = stream_code()["c_file"](file);
        const Object known = adapter.attr("handle");
        CFile *own = known.is_none() ? nullptr : &in_capsule<CFile>(known);
        if (!own || !own->file) adapter.attr("handle") = capsule_of(own = new CFile(adapter), [](void *held) { delete static_cast<CFile *>(held); });
        std::clearerr(own->file);
        return own->file;
    }

private:
    explicit CFile(Handle own) : adapter(own) {
        const auto mode = to_cxx<std::string>(adapter.attr("mode"));
        file = open_custom_file(this, mode.c_str());
        if (!file) throw std::bad_alloc();
        if (!to_cxx<bool>(adapter.attr("buffered"))) std::setvbuf(file, nullptr, _IONBF, 0);
        open().push_back(file);
        registry().flush_files = flush_all;
    }

    ~CFile() {
        adapter = Handle();
        if (file) std::fclose(file);
    }

    static std::vector<std::FILE *> &open() { return registry().files; }

    // After each call, Python's file has what was written and stands where reading stopped.
    static void flush_all() {
        for (std::size_t at = 0; at < open().size(); ++at) flush_unless_locked(open()[at]);
    }

    template <class Use> static bool use(void *self, Use &&with_adapter) {
        const Handle adapter = static_cast<CFile *>(self)->adapter;
        return adapter && use_file(adapter, [&] { with_adapter(adapter); });
    }

public:
    template <class R, class Size> static R read(void *self, char *data, Size size) {
        R count = -1;
        use(self, [&](Handle adapter) { count = R(to_cxx<std::string>(adapter.attr("read")(size)).copy(data, std::size_t(size))); });
        return count;
    }

    template <class R, class Size> static R write(void *self, const char *data, Size size) {
        return use(self, [&](Handle adapter) { adapter.attr("write")(bytes_of({data, std::size_t(size)})); }) ? R(size) : 0;
    }

    static long long seek(void *self, long long offset, int whence) {
        long long position = -1;
        use(self, [&](Handle adapter) { position = to_cxx<long long>(adapter.attr("seek")(offset, whence)); });
        if (position < 0) errno = ESPIPE;
        return position;
    }

    // The library may close it, which leaves Python's file open.
    static int close(void *self) {
        const Gil gil;
        std::FILE *file = std::exchange(static_cast<CFile *>(self)->file, nullptr);
        open().erase(std::remove(open().begin(), open().end(), file), open().end());
        return 0;
    }

private:
    // It owns this object.
    Handle adapter;
    std::FILE *file;
};

// A `FILE *` parameter.
struct File {
    std::FILE *file = nullptr;

    std::FILE *data() const { return file; }
};
}  // namespace bindline

BINDLINE_BEGIN_CASTERS
template <> struct type_caster<bindline::File> : bindline::ValueCaster<bindline::File> {
    static constexpr auto name = const_name("typing.IO");

    BINDLINE_NOINLINE bool load(bindline::Handle source, bool convert) {
        if (source.is_none() || bindline::is_pointer(source)) return (convert || !source.is_none()) && bindline::load_pointer(source, value.file);
        return (bindline::has_attribute(source, "read") || bindline::has_attribute(source, "write")) && (value.file = bindline::CFile::of(source));
    }
};
BINDLINE_END_CASTERS
