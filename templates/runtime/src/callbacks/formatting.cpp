// Makes the text of a format and its `va_list`.
#include "bindline/callbacks/formatting.hpp"

#include <cstdarg>
#include <cstdio>

BINDLINE_BEGIN(callbacks)

namespace {

// `word` is what the caller has put into a register: the list itself if it fits there, and else its address.
int print_to(std::string &text, const char *format, void *word) {
    std::va_list copy;
    va_copy(copy, *static_cast<std::va_list *>(sizeof(std::va_list) > sizeof word ? word : static_cast<void *>(&word)));
    const int length = std::vsnprintf(text.data(), text.size(), format, copy);
    va_end(copy);
    return length;
}

std::string formatted_text(const char *format, void *word) {
    std::string text;
    const int length = print_to(text, format, word);
    if (length < 0) return format;
    text.resize(std::size_t(length) + 1);
    print_to(text, format, word);
    return text;
}

} // namespace

Object run_formatted(const Thunk &thunk, PyObject *const *raw, std::size_t count,
                     Object (*run)(const Thunk &, PyObject *const *)) {
    const auto *format = static_cast<const char *>(PyLong_AsVoidPtr(raw[count - 2]));
    if (!format) return run(thunk, raw);
    const std::string text = formatted_text(format, PyLong_AsVoidPtr(raw[count - 1]));
    const Object address = integer_of(std::uintptr_t(text.c_str()));
    std::vector<PyObject *> arguments(raw, raw + count - 1);
    arguments.back() = address.ptr();
    return run(thunk, arguments.data());
}

BINDLINE_END()
