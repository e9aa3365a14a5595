// What the shims of the CPU target use. A shim returns 0, or the kind of exception that it caught.
#pragma once

#include <new>
#include <stdexcept>
#include <string>

namespace bindline __attribute__((visibility("hidden"))) {
template <class T> using same = T;
template <class T, int N> using array = T[N];

inline std::string &message() {
    thread_local std::string latest;
    return latest;
}

inline int caught(int status, const char *text) noexcept {
    try {
        message() = text;
    } catch (...) {
        message().clear();
    }
    return status;
}

// To be called in a handler. The numbers are those that the Python module raises exceptions for.
__attribute__((noinline, cold)) inline int caught() noexcept {
    try {
        throw;
    } catch (const std::invalid_argument &error) {
        return caught(2, error.what());
    } catch (const std::domain_error &error) {
        return caught(2, error.what());
    } catch (const std::length_error &error) {
        return caught(2, error.what());
    } catch (const std::range_error &error) {
        return caught(2, error.what());
    } catch (const std::out_of_range &error) {
        return caught(3, error.what());
    } catch (const std::overflow_error &error) {
        return caught(4, error.what());
    } catch (const std::bad_alloc &error) {
        return caught(5, error.what());
    } catch (const std::exception &error) {
        return caught(1, error.what());
    } catch (const char *text) {
        return caught(1, text);
    } catch (...) {
        return caught(1, "C++ threw an exception that is no std::exception");
    }
}
}  // namespace bindline

// Flattened, so that the IR of a shim holds all that Numba needs to inline it.
#define BINDLINE_SHIM extern "C" __attribute__((visibility("default"), flatten))
