// Raw pointers: buffers and strings on the way in, `Pointer` and handles on the way out.
#pragma once

#include "streams.hpp"

#include <cstddef>
#include <cstring>
#include <string>

namespace bindline __attribute__((visibility("hidden"))) {

template <class Qualified> constexpr Element element_of() {
    using T = std::remove_cv_t<Qualified>;
    if constexpr (std::is_enum_v<T>) return element_of<std::underlying_type_t<T>>();
    else if constexpr (!std::is_arithmetic_v<T>) return {'v', 1};
    else return {std::is_same_v<T, bool> ? 'b' : std::is_floating_point_v<T> ? 'f' : std::is_signed_v<T> ? 'i' : 'u', sizeof(T)};
}

inline Element element_of(const Py_buffer &view) {
    const char *format = view.format ? view.format : "B";
    const std::uint16_t one = 1;
    if (std::strchr(*reinterpret_cast<const char *>(&one) ? "@=<" : "@=>!", *format)) ++format;
    auto among = [&](const char *letters) { return format[0] && !format[1] && std::strchr(letters, *format); };
    return {among("?") ? 'b' : among("efdg") ? 'f' : among("bhilqn") ? 'i' : among("BHILQNc") ? 'u' : 'v', std::size_t(view.itemsize)};
}

inline py::object wrap_pointer(const Pointer &pointer, py::handle type = {}) {
    if (!pointer.address) return py::none();
    return (type ? type : py::handle(reinterpret_cast<PyObject *>(registry().pointer_type)))(py::capsule(&pointer));
}

template <class T> Pointer pointer(T *address) {
    if constexpr (std::is_function_v<T>) return {reinterpret_cast<void *>(address), {'v', 1}, true};
    else return {const_cast<void *>(static_cast<const volatile void *>(address)), element_of<T>(), std::is_const_v<T>};
}

// What a memoryview of a `Pointer` is made from. Each slice and array of the view keeps this, and so the owner.
struct Elements {
    PyObject_HEAD
    PyObject *owner;
    void *start;
    py::ssize_t count, size;
    char format[2];
    bool read_only;

    static int get_buffer(PyObject *object, Py_buffer *view, int flags) {
        auto &self = *reinterpret_cast<Elements *>(object);
        if (PyBuffer_FillInfo(view, object, self.start, self.count * self.size, self.read_only, flags) != 0) return -1;
        view->itemsize = self.size;
        view->format = view->format ? self.format : nullptr;
        view->shape = view->shape ? &self.count : nullptr;
        return 0;
    }
    static int traverse(PyObject *object, visitproc visit, void *argument) { return visit(reinterpret_cast<Elements *>(object)->owner, argument); }
    static void deallocate(PyObject *object) {
        PyObject_GC_UnTrack(object);
        const Handle owner = reinterpret_cast<Elements *>(object)->owner, type = py::type::handle_of(object);
        PyObject_GC_Del(object);
        owner.dec_ref(), type.dec_ref();
    }
};

inline Object view_of(Object owner, std::size_t count) {
    static PyType_Slot slots[] = {{Py_bf_getbuffer, reinterpret_cast<void *>(Elements::get_buffer)}, {Py_tp_traverse, reinterpret_cast<void *>(Elements::traverse)}, {Py_tp_dealloc, reinterpret_cast<void *>(Elements::deallocate)}, {0, nullptr}};
    static PyType_Spec spec{"bindline.Elements", sizeof(Elements), 0, Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC, slots};
    static Handle type;
    if (!type) type = steal(PyType_FromSpec(&spec)).release();
    const Pointer pointer = owner.cast<const Pointer &>();
    void *start = pointer.usable();
    if (const Handle loan = loan_behind(owner)) {
        owner = shadow(loan, start, count * pointer.element.size, pointer.read_only);
        start = pointer.read_only ? PyBytes_AsString(owner.ptr()) : PyByteArray_AsString(owner.ptr());
    }
    const Object made = steal(PyType_GenericAlloc(reinterpret_cast<PyTypeObject *>(type.ptr()), 0));
    auto &elements = *reinterpret_cast<Elements *>(made.ptr());
    elements = {elements.ob_base, owner.release().ptr(), start, py::ssize_t(count), py::ssize_t(pointer.element.size), {pointer.element.format(), 0}, pointer.read_only};
    return steal(PyMemoryView_FromObject(made.ptr()));
}

// A template, so that a module with no pointers does not compile it.
template <class P = Pointer> void define_pointer(py::handle scope, const char *name) {
    py::class_<P> cls(scope, name, py::module_local(), managed(), "An address from C++. Only the library can tell how much lies behind it.");
    keep_to_this_module(cls);
    registry().pointer_type = reinterpret_cast<PyTypeObject *>(cls.ptr());
    cls.def(py::init([](const py::capsule &source) { return *source.get_pointer<P>(); }));
    cls.def("__int__", [](const P &self) { return reinterpret_cast<std::uintptr_t>(self.address); });
    cls.def("__eq__", [](const P &self, const P &other) { return self.address == other.address; }, py::is_operator());
    cls.attr("__hash__") = cls.attr("__int__");
    cls.def("view", view_of, py::arg("count"), "The first `count` elements, not copied.");
    cls.def("string", [](const P &self) { return py::bytes(static_cast<const char *>(self.usable())); }, "A copy of the bytes before the first zero.");
}

// The result of a function that returns a pointer to anything but an object or a string.
struct Address {
    Pointer pointer;
};

template <class T> Address address(T *value) { return {pointer(value)}; }

template <class T> inline PyObject *handle_type = nullptr;

// A pointer to a type that Python cannot look into is an instance of its own subclass of `Pointer`.
template <class T> void define_handle(py::handle scope, const char *name) {
    py::handle base(reinterpret_cast<PyObject *>(registry().pointer_type));
    py::dict members(py::arg("__module__") = module_name(scope), py::arg("__slots__") = py::tuple(), py::arg("__doc__") = "An opaque handle.");
    py::object type = py::type::handle_of(base)(name, py::make_tuple(base), members);
    scope.attr(name) = type;
    handle_type<T> = type.release().ptr();
}

template <class T> struct handle_caster {
    T *value = nullptr;

    bool load(py::handle source, bool convert) {
        if (source.is_none()) return convert;
        if (!PyObject_TypeCheck(source.ptr(), reinterpret_cast<PyTypeObject *>(handle_type<T>))) return false;
        value = static_cast<T *>(source.cast<const Pointer &>().usable());
        return true;
    }
    static py::handle cast(const T *source, py::return_value_policy, py::handle) {
        return wrap_pointer({const_cast<T *>(source), {'v', 1}, true}, handle_type<T>).release();
    }
    static py::handle cast(const T &source, py::return_value_policy policy, py::handle parent) {
        return cast(std::addressof(source), policy, parent);
    }
    template <class U> using cast_op_type = py::detail::cast_op_type<U>;
    operator T *() { return value; }
    operator T &() {
        if (!value) throw py::reference_cast_error();
        return *value;
    }
};

// A buffer that is held for the length of a call.
class HeldBuffer {
public:
    HeldBuffer() = default;
    HeldBuffer(HeldBuffer &&other) noexcept : view(other.view), held(std::exchange(other.held, false)) {}
    HeldBuffer &operator=(HeldBuffer &&) = delete;
    ~HeldBuffer() { release(); }

    bool acquire(py::handle source, int flags) {
        release();
        held = PyObject_CheckBuffer(source.ptr()) && PyObject_GetBuffer(source.ptr(), &view, flags | PyBUF_FORMAT) == 0;
        if (!held) PyErr_Clear();
        return held;
    }
    Py_buffer view{};

private:
    void release() {
        if (std::exchange(held, false)) PyBuffer_Release(&view);
    }
    bool held = false;
};

struct Bytes {
    static constexpr std::size_t unknown = ~std::size_t(0);
    void *start = nullptr;
    std::size_t size = unknown;
};

// A count that the buffer cannot cover would make C++ run off its end.
inline void require_length(std::size_t held, long long wanted, const char *name) {
    if (wanted <= 0 || static_cast<unsigned long long>(wanted) <= held) return;
    throw py::value_error(std::string(name) + " is too short: it holds " + std::to_string(held) + ", and " + std::to_string(wanted) + " are needed");
}

template <class Count> void require_bytes(const Bytes &bytes, Count wanted, const char *name) {
    if (bytes.size != Bytes::unknown) require_length(bytes.size, static_cast<long long>(wanted), name);
}

inline bool load_bytes(py::handle source, bool convert, Element wanted, bool writable, HeldBuffer &held, Bytes &bytes) {
    auto fits = [&](Element given) { return wanted.kind == 'v' || given == wanted || (wanted.size == 1 && given.size == 1 && wanted.kind != 'b'); };
    if (source.is_none()) return convert;
    if (is_pointer(source)) {
        const auto &given = source.cast<const Pointer &>();
        bytes.start = given.usable();
        return (given.element.kind == 'v' || fits(given.element)) && (!writable || !given.read_only || given.element.kind == 'v');
    }
    if (!held.acquire(source, PyBUF_C_CONTIGUOUS | (writable ? PyBUF_WRITABLE : 0))) return false;
    bytes = {held.view.buf, std::size_t(held.view.len)};
    return fits(element_of(held.view));
}

// A pointer parameter: a contiguous buffer of `T`, a `Pointer`, or `None`.
template <class T> struct Buffer : Bytes {
    T *data() const { return static_cast<T *>(start); }
    // The number of elements, as the type of a count parameter.
    template <class Count> Count count() const {
        const std::size_t elements = start ? size / sizeof(T) : 0;
        if (start && size == unknown) throw py::type_error("a Pointer has no length; pass its view(count)");
        if (std::size_t(Count(elements)) != elements) throw py::value_error("the array is too long for this function");
        return Count(elements);
    }
};

template <class T, class Count> void require(const Buffer<T> &buffer, Count wanted, const char *name) {
    if (buffer.size != Bytes::unknown) require_length(buffer.size / element_of<T>().size, static_cast<long long>(wanted), name);
}

// The one length of the arrays that share a count parameter.
template <class Count, class First, class... Others> Count length_of(const First &first, const Others &...others) {
    if (((others.template count<std::size_t>() != first.template count<std::size_t>()) || ...)) throw py::value_error("the arrays must have one length");
    return first.template count<Count>();
}

// A `const char *` parameter. It points into the Python object, so keeping that object keeps it valid.
struct CString : Bytes {
    const char *data() const { return static_cast<const char *>(start); }
    operator const char *() const { return data(); }
};

template <> struct Loaded<const char *> {
    using type = CString;
};

inline bool load_string(py::handle source, bool convert, HeldBuffer &held, Bytes &bytes, bool counted) {
    if (!PyUnicode_Check(source.ptr())) {
        // Only bytes and bytearray are sure to end in a zero.
        const bool terminated = source.is_none() || is_pointer(source) || PyBytes_Check(source.ptr()) || PyByteArray_Check(source.ptr());
        return (terminated || counted) && load_bytes(source, convert, element_of<char>(), false, held, bytes);
    }
    std::string_view text;
    Object encoded;
    if (!bytes_of_text(source, text, encoded)) return false;
    if (encoded) stand_in(encoded);
    bytes = {const_cast<char *>(text.data()), text.size() + 1};
    return true;
}

// The same with a length beside it, so that any buffer of bytes will do.
struct CountedString : CString {};

template <class Count> void require(const CountedString &text, Count wanted, const char *name) { require_bytes(text, wanted, name); }

// An array on the memory of `owner`, made safe for an owner that is only lent or is the copy of a container's element.
inline Object guarded_array(Object array, Handle owner) {
    const Ties *root = find_ties(root_of(owner));
    if (!root || !py::hasattr(array, "__array_interface__")) return array;
    // Nothing would tell the container of a write.
    if (root->link) array.attr("flags").attr("writeable") = false;
    if (!root->lent || !array.attr("flags").attr("forc").cast<bool>()) return array;
    const auto [data, read_only] = array.attr("__array_interface__")["data"].cast<std::pair<std::uintptr_t, bool>>();
    const Object copy = shadow(root_of(owner), reinterpret_cast<const void *>(data), array.attr("nbytes").cast<std::size_t>(), read_only);
    return py::type::handle_of(array)(array.attr("shape"), array.attr("dtype"), copy, 0, array.attr("strides"));
}

// A numpy array on memory that `owner` keeps alive. It needs numpy only when it is called.
inline py::object numpy_view(const void *data, Element element, py::tuple shape, py::object strides, bool read_only, py::handle owner) {
    py::module_ numpy = py::module_::import("numpy");
    py::object typestr = numpy.attr("dtype")(std::string(1, element.format())).attr("str");
    if (!data) return numpy.attr("empty")(shape, typestr);
    py::dict interface(py::arg("version") = 3, py::arg("typestr") = typestr, py::arg("shape") = shape, py::arg("strides") = strides,
                       py::arg("data") = py::make_tuple(reinterpret_cast<std::uintptr_t>(data), read_only));
    return guarded_array(numpy.attr("asarray")(py::module_::import("types").attr("SimpleNamespace")(py::arg("__array_interface__") = interface, py::arg("owner") = owner)), owner);
}
}  // namespace bindline

namespace PYBIND11_NAMESPACE {
namespace detail {
template <class T> struct type_caster<bindline::Buffer<T>> {
    using Number = conditional_t<std::is_arithmetic_v<T>, std::remove_cv_t<T>, int>;
    PYBIND11_TYPE_CASTER(bindline::Buffer<T>, const_name<std::is_const_v<T>>("ContiguousBuffer[", "WritableContiguousBuffer[") + make_caster<Number>::name + const_name("]"));
    bindline::HeldBuffer held;
    bool load(handle source, bool convert) {
        return bindline::load_bytes(source, convert, bindline::element_of<T>(), !std::is_const_v<T>, held, value);
    }
};

template <class Text> struct type_caster<Text, enable_if_t<std::is_same_v<Text, bindline::CString> || std::is_same_v<Text, bindline::CountedString>>> {
    PYBIND11_TYPE_CASTER(Text, const_name("str | bytes | None"));
    bindline::HeldBuffer held;
    bool load(handle source, bool convert) { return bindline::load_string(source, convert, held, value, std::is_same_v<Text, bindline::CountedString>); }
};

template <> struct type_caster<bindline::Address> {
    static constexpr auto name = const_name("Pointer | None");
    static handle cast(const bindline::Address &source, return_value_policy, handle) { return bindline::wrap_pointer(source.pointer).release(); }
};
}  // namespace detail
}  // namespace PYBIND11_NAMESPACE
