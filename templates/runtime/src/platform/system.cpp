// Names, threads and files on POSIX systems.
#include "bindline/platform/system.hpp"

#include <cxxabi.h>
#include <dlfcn.h>
#include <pthread.h>

BINDLINE_BEGIN(platform)

namespace {

// Zero if the system does not tell.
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

FileDevice &device_at(void *cookie) { return *static_cast<FileDevice *>(cookie); }

} // namespace

char *demangle(const char *mangled) { return abi::__cxa_demangle(mangled, nullptr, nullptr, nullptr); }

void in_each_forked_child(void (*run)()) { pthread_atfork(nullptr, nullptr, run); }

bool is_on_stack(const void *address) {
    thread_local const std::uintptr_t top = top_of_stack();
    return std::uintptr_t(address) < top && std::uintptr_t(address) > std::uintptr_t(__builtin_frame_address(0));
}

bool is_static_storage(const void *address) {
    Dl_info found{};
    return dladdr(address, &found) != 0;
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
