// What the runtime asks of the operating system and of the C++ ABI.
#pragma once

#include "bindline/platform/parts.hpp"

#include <csetjmp>
#include <cstdio>
#include <exception>
#include <typeinfo>

BINDLINE_BEGIN(platform)

// The readable form of a mangled name, which the caller frees with `std::free`. Null if it is not mangled.
char *demangle(const char *mangled);

void in_each_forked_child(void (*run)());

// That of this thread. Zero if the system does not tell.
std::uintptr_t top_of_stack();

// Whether the address lies in a frame of one of this thread's running functions.
bool is_on_stack(const void *address);

// The start of the program or library whose code or variable has this address. Null for any other address.
const void *image_of(const void *address);

// Whether the address is that of a variable which lasts as long as its program or library.
inline bool is_static_storage(const void *address) { return image_of(address) != nullptr; }

// A function that is running, at the call that it waits for.
struct StackFrame {
    std::uintptr_t stack;
    std::uintptr_t function;
    std::uintptr_t call;
    // Its table of handlers, if it has one.
    const void *table;
};

class CallVisitor {
public:
    virtual bool goes_past(const StackFrame &frame) = 0;

protected:
    ~CallVisitor() = default;
};

// From the innermost one outwards. False if this system's stack cannot be read.
bool visit_callers(CallVisitor &visitor);

[[noreturn]] void jump_without_unwinding(std::jmp_buf &registers);

// Ends this thread without unwinding it, so that `join` returns. Where the system has no way, it sleeps for good.
[[noreturn]] void end_this_thread();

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

// Null if the C library has no such files, as on Windows, or no memory.
std::FILE *open_device(FileDevice &device, const char *mode);

void flush_unless_locked(std::FILE *file);

BINDLINE_END()
