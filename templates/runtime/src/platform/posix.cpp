// What `system.hpp` asks for, on Linux and macOS.
#ifndef _WIN32
#include "bindline/platform/system.hpp"

#include <dlfcn.h>
#include <pthread.h>
#include <unistd.h>
// Some versions define a macro `interface`, and give the names a visibility of their own.
#include <unwind.h>

#ifdef __GLIBC__
#include <ucontext.h>
#endif

BINDLINE_BEGIN(platform)

namespace {

FileDevice &device_at(void *cookie) { return *static_cast<FileDevice *>(cookie); }

} // namespace

std::uintptr_t top_of_stack() {
#ifdef __APPLE__
    return std::uintptr_t(pthread_get_stackaddr_np(pthread_self()));
#else
    pthread_attr_t attributes;
    void *start = nullptr;
    std::size_t size = 0;
    if (pthread_getattr_np(pthread_self(), &attributes) != 0) return 0;
    pthread_attr_getstack(&attributes, &start, &size);
    pthread_attr_destroy(&attributes);
    return std::uintptr_t(start) + size;
#endif
}

void in_each_forked_child(void (*run)()) { pthread_atfork(nullptr, nullptr, run); }

const void *image_of(const void *address) {
    Dl_info found{};
    return dladdr(address, &found) ? found.dli_fbase : nullptr;
}

bool visit_callers([[maybe_unused]] CallVisitor &visitor) {
#ifdef __arm__
    return false;
#else
    auto visit = [](_Unwind_Context *context, void *own) {
        int is_interrupted = 0;
        const std::uintptr_t next = _Unwind_GetIPInfo(context, &is_interrupted);
        const StackFrame frame{_Unwind_GetCFA(context), _Unwind_GetRegionStart(context), next - !is_interrupted,
                               reinterpret_cast<const void *>(_Unwind_GetLanguageSpecificData(context))};
        // The frame above the first function has no code.
        return next && static_cast<CallVisitor *>(own)->goes_past(frame) ? _URC_NO_REASON : _URC_NORMAL_STOP;
    };
    _Unwind_Backtrace(visit, &visitor);
    return true;
#endif
}

// NOLINTNEXTLINE(cert-err52-cpp): that is its purpose.
void jump_without_unwinding(std::jmp_buf &registers) { std::longjmp(registers, 1); }

void end_this_thread() {
#ifdef __GLIBC__
    // `pthread_exit` unwinds the stack that it is called on, and a new one has nothing on it.
    alignas(16) char stack[1 << 16];
    ucontext_t context{};
    getcontext(&context);
    context.uc_stack = {stack, 0, sizeof stack};
    makecontext(&context, [] { pthread_exit(nullptr); }, 0);
    setcontext(&context);
#endif
    for (;;) pause();
}

std::FILE *open_device(FileDevice &device, [[maybe_unused]] const char *mode) {
    auto close = [](void *own) { return device_at(own).close(); };
#ifdef __linux__
    auto read = [](void *own, char *data, std::size_t size) { return ssize_t(device_at(own).read(data, size)); };
    auto write = [](void *own, const char *data, std::size_t size) {
        return ssize_t(device_at(own).write(data, size));
    };
    auto seek = [](void *own, auto *offset, int whence) {
        *offset = device_at(own).seek(*offset, whence);
        return *offset < 0 ? -1 : 0;
    };
    return fopencookie(&device, mode, {read, write, seek, close});
#else
    auto read = [](void *own, char *data, int size) { return int(device_at(own).read(data, std::size_t(size))); };
    auto write = [](void *own, const char *data, int size) {
        return int(device_at(own).write(data, std::size_t(size)));
    };
    auto seek = [](void *own, fpos_t offset, int whence) { return fpos_t(device_at(own).seek(offset, whence)); };
    return funopen(&device, read, write, seek, close);
#endif
}

void flush_unless_locked(std::FILE *file) {
    if (ftrylockfile(file) != 0) return;
    std::fflush(file);
    funlockfile(file);
}

BINDLINE_END()
#endif
