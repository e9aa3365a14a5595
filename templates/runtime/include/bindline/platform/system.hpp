// What the runtime asks of the operating system and of the C++ ABI.
#pragma once

#include "bindline/platform/parts.hpp"

#include <cstdio>
#include <exception>
#include <typeinfo>

BINDLINE_BEGIN(platform)

// The readable form of a mangled name, which the caller frees with `std::free`. Null if it is not mangled.
char *demangle(const char *mangled);

void in_each_forked_child(void (*run)());

// Whether the address lies in a frame of one of this thread's running functions.
bool is_on_stack(const void *address);

// Whether the address is that of a variable which lasts as long as its program or library.
bool is_static_storage(const void *address);

// What stands behind a `FILE`. The results are those of the POSIX functions of the same names.
class FileDevice {
public:
    virtual long long read(char *data, std::size_t size) = 0;
    virtual long long write(const char *data, std::size_t size) = 0;
    virtual long long seek(long long offset, int whence) = 0;
    virtual int close() = 0;

protected:
    ~FileDevice() = default;
};

// Null if there is no memory for it.
std::FILE *open_device(FileDevice &device, const char *mode);

void flush_unless_locked(std::FILE *file);

BINDLINE_END()
