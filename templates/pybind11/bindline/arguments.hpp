// Parameters and results that pybind11 has no form for.
#pragma once

#include "pointers.hpp"

#include <pybind11/stl.h>

#include <array>
#include <istream>
#include <iterator>
#include <optional>
#include <ostream>
#include <sstream>

namespace bindline __attribute__((visibility("hidden"))) {

// A parameter whose default is no constant. Python's default is `...`, and C++ evaluates the real one at each call.
template <class T> struct Defaulted {
    caster_for<T> *caster = nullptr;

    explicit operator bool() const { return caster != nullptr; }
    decltype(auto) get() const {
        py::gil_scoped_acquire gil;
        if constexpr (std::is_same_v<T, const char *>) return static_cast<CString &>(*caster).data();
        else return py::detail::cast_op<T>(std::move(*caster));
    }
};

inline void require_omitted(bool given, const char *later, const char *earlier) {
    if (given) throw py::type_error(std::string(earlier) + " must be given with " + later + ", since only C++ can evaluate its default");
}

template <class T> std::optional<std::remove_const_t<T>> copy_of(T *value) {
    if (!value) return std::nullopt;
    return *value;
}

template <class T> T copied(const T &value) { return value; }

template <class T, class Count> void require(const std::vector<T> &list, Count wanted, const char *name) {
    require_length(list.size(), static_cast<long long>(wanted), name);
}

// A list has no bytes to count, so a size can only mean its elements.
template <class T, class Count> void require_bytes(const std::vector<T> &list, Count wanted, const char *name) { require(list, wanted, name); }

// The pointers of a list, or to its strings, and then a null pointer.
template <class Pointer, class T> std::vector<Pointer> terminated(std::vector<T> &list) {
    std::vector<Pointer> pointers;
    for (T &element : list) {
        if constexpr (std::is_pointer_v<T>) pointers.push_back(element);
        else pointers.push_back(element.data());
    }
    pointers.push_back(nullptr);
    return pointers;
}

// A nested `std::array` has the layout of the C array.
template <class CArray, class Array> CArray &as_c_array(Array &array) {
    static_assert(sizeof(CArray) == sizeof(Array));
    return reinterpret_cast<CArray &>(array);
}

// Writes to a Python file. Text goes out in whole characters; a binary file gets bytes.
class FileWriter : public std::stringbuf {
public:
    explicit FileWriter(py::object target) : file(std::move(target)) {}
    ~FileWriter() override { sync(); }

protected:
    std::streamsize xsputn(const char *text, std::streamsize size) override {
        pending.append(text, std::size_t(size));
        return sync() == 0 ? size : 0;
    }
    int_type overflow(int_type character) override {
        const char text = char(character);
        return character == traits_type::eof() || xsputn(&text, 1) ? traits_type::not_eof(character) : traits_type::eof();
    }
    int sync() override {
        if (pending.empty()) return 0;
        py::gil_scoped_acquire gil;
        try {
            auto size = py::ssize_t(pending.size());
            PyObject *chunk = py::hasattr(file, "encoding") ? PyUnicode_DecodeUTF8Stateful(pending.data(), size, "surrogateescape", &size)
                                                            : PyBytes_FromStringAndSize(pending.data(), size);
            file.attr("write")(py::reinterpret_steal<py::object>(chunk));
            pending.erase(0, std::size_t(size));
            return 0;
        } catch (py::error_already_set &error) {
            pending.clear();
            error.discard_as_unraisable(file);
            return -1;
        }
    }

private:
    py::object file;
    std::string pending;
};

struct FileStream : std::ostream {
    explicit FileStream(py::object file) : std::ostream(nullptr), writer(std::move(file)) { rdbuf(&writer); }
    FileWriter writer;
};

// A `std::ostream &` parameter: anything with `write`.
struct Output {
    std::shared_ptr<std::ostream> stream;

    std::shared_ptr<std::ostream> open() const { return stream; }
};

// A `std::istream &` parameter: anything with `read`, which is read to its end when the call is made.
struct Input {
    py::handle file;

    std::shared_ptr<std::istream> open() const {
        py::gil_scoped_acquire gil;
        return std::make_shared<std::istringstream>(file.attr("read")().cast<std::string>());
    }
};

inline py::object text_or_bytes(const char *text, std::size_t size) {
    if (PyObject *decoded = PyUnicode_DecodeUTF8(text, py::ssize_t(size), nullptr)) return py::reinterpret_steal<py::object>(decoded);
    PyErr_Clear();
    return py::bytes(text, size);
}

inline py::object lenient_text(const std::string &text) {
    return py::reinterpret_steal<py::object>(PyUnicode_DecodeUTF8(text.data(), py::ssize_t(text.size()), "replace"));
}

// A result that is `bytes` in Python.
struct Binary {
    std::string text;
};

// A result that is for people to read, so that bytes which are no text are replaced.
struct Printed {
    std::string text;
};

template <class Print> Printed printed(Print &&print) {
    std::ostringstream stream;
    print(stream);
    return {stream.str()};
}

// Checks an index as Python does, where C++ would not.
template <class Index, class Size> Index checked_index(py::ssize_t index, Size size) {
    if (index < 0) index += py::ssize_t(size);
    if (index < 0 || index >= py::ssize_t(size)) throw py::index_error("index out of range");
    return Index(index);
}
}  // namespace bindline

namespace PYBIND11_NAMESPACE {
namespace detail {
template <class T> struct type_caster<bindline::Defaulted<T>> {
    PYBIND11_TYPE_CASTER(bindline::Defaulted<T>, bindline::caster_for<T>::name);
    bindline::caster_for<T> inner;
    bool load(handle source, bool convert) {
        if (source.ptr() == Py_Ellipsis) return true;
        value.caster = &inner;
        return inner.load(source, convert);
    }
};

template <> struct type_caster<bindline::Binary> {
    static constexpr auto name = const_name("bytes");
    static handle cast(const bindline::Binary &source, return_value_policy, handle) { return bytes(source.text).release(); }
};

template <> struct type_caster<bindline::Printed> {
    static constexpr auto name = const_name("str");
    static handle cast(const bindline::Printed &source, return_value_policy, handle) { return bindline::lenient_text(source.text).release(); }
};

template <> struct type_caster<bindline::Output> {
    PYBIND11_TYPE_CASTER(bindline::Output, const_name("typing.IO"));
    bool load(handle source, bool) {
        if (!hasattr(source, "write")) return false;
        value.stream = std::make_shared<bindline::FileStream>(reinterpret_borrow<object>(source));
        return true;
    }
};

template <> struct type_caster<bindline::Input> {
    PYBIND11_TYPE_CASTER(bindline::Input, const_name("typing.IO"));
    bool load(handle source, bool) {
        value.file = source;
        return hasattr(source, "read");
    }
};
}  // namespace detail
}  // namespace PYBIND11_NAMESPACE
