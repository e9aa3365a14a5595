// Raw pointers on the way out: `Pointer`, handles and text.
#pragma once

#include "characters.hpp"

#include <cstddef>
#include <cstring>
#include <string>

namespace bindline BINDLINE_HIDDEN {

// C's complex numbers, and the pairs that stand for them.
template <class T> constexpr bool is_complex = std::is_same_v<T, ComplexFloat> || std::is_same_v<T, ComplexDouble> || std::is_same_v<T, ComplexLongDouble>;
template <class T> constexpr bool is_complex<T[2]> = std::is_floating_point_v<T>;

template <class Qualified> constexpr Element element_of() {
    using T = std::remove_cv_t<Qualified>;
    if constexpr (std::is_enum_v<T>) return element_of<std::underlying_type_t<T>>();
    else if constexpr (is_complex<T>) return {'c', sizeof(T)};
    else if constexpr (!std::is_arithmetic_v<T>) return {'v', 1};
    else return {std::is_same_v<T, bool> ? 'b' : std::is_floating_point_v<T> ? 'f' : std::is_signed_v<T> ? 'i' : 'u', sizeof(T)};
}

inline Element element_of(const Py_buffer &view) {
    const char *format = view.format ? view.format : "B";
    const std::uint16_t one = 1;
    if (std::strchr(*reinterpret_cast<const char *>(&one) ? "@=<" : "@=>!", *format)) ++format;
    if (*format == 'Z') return {'c', std::size_t(view.itemsize)};
    auto among = [&](const char *letters) { return format[0] && !format[1] && std::strchr(letters, *format); };
    return {among("?") ? 'b' : among("efdg") ? 'f' : among("bhilqn") ? 'i' : among("BHILQNc") ? 'u' : 'v', std::size_t(view.itemsize)};
}

inline py::object wrap_pointer(const Pointer &pointer, py::handle type = {}) {
    if (!pointer.address) return py::none();
    if (const auto &given = registry().user_data; !given.empty() && !type && pointer.element.kind == 'v' && !pointer.items) {
        if (auto found = given.find(pointer.address); found != given.end()) return found->second;
    }
    return (type ? type : py::handle(reinterpret_cast<PyObject *>(registry().pointer_type)))(py::capsule(&pointer));
}

template <class T> const Items *items_of();

template <class T> Pointer pointer(T *address) {
    if constexpr (std::is_function_v<T>) return {reinterpret_cast<void *>(address), {'v', 1}, true};
    else return {const_cast<void *>(static_cast<const volatile void *>(address)), element_of<T>(), std::is_const_v<T>, items_of<std::remove_cv_t<T>>()};
}

// What a memoryview of a `Pointer` is made from. Each slice and array of the view keeps this, and so the owner.
struct Elements {
    PyObject_HEAD
    PyObject *owner;
    void *start;
    py::ssize_t count, size;
    char format[3];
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
        if (Ties *root = find_ties(root_of(owner)); root && root->views) --root->views;
        owner.dec_ref(), type.dec_ref();
    }
};

inline Object view_of(Object owner, std::size_t count) {
    static PyType_Slot slots[] = {{Py_bf_getbuffer, reinterpret_cast<void *>(Elements::get_buffer)}, {Py_tp_traverse, reinterpret_cast<void *>(Elements::traverse)}, {Py_tp_dealloc, reinterpret_cast<void *>(Elements::deallocate)}, {0, nullptr}};
    static PyType_Spec spec{"bindline.Elements", sizeof(Elements), 0, Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC, slots};
    static Handle type;
    if (!type) type = steal(PyType_FromSpec(&spec)).release();
    const Pointer pointer = pointer_in(owner);
    void *start = pointer.usable();
    if (const Handle loan = loan_behind(owner)) {
        owner = shadow(loan, start, count * pointer.element.size, pointer.read_only);
        start = pointer.read_only ? PyBytes_AsString(owner.ptr()) : PyByteArray_AsString(owner.ptr());
    }
    const Object made = steal(PyType_GenericAlloc(reinterpret_cast<PyTypeObject *>(type.ptr()), 0));
    auto &elements = *reinterpret_cast<Elements *>(made.ptr());
    elements = {elements.ob_base, owner.release().ptr(), start, py::ssize_t(count), py::ssize_t(pointer.element.size), {}, pointer.read_only};
    pointer.element.format().copy(elements.format, 2);
    if (Ties *root = find_ties(root_of(elements.owner))) ++root->views;
    return steal(PyMemoryView_FromObject(made.ptr()));
}

// The result of a function that returns a pointer to anything but an object or a string.
struct Address {
    Pointer pointer;
};

template <class T> Address address(T *value) { return {pointer(value)}; }

// A pointer with the number of its elements. Characters are text, which ends at its zero if it has no count.
template <class T> struct Counted {
    T *start;
    std::size_t count;
};

template <class T> Counted<T> counted(T *start) { return {start, Pointer::unknown}; }
template <class T, class Count> Counted<T> counted(T *start, Count count) { return {start, static_cast<long long>(count) < 0 ? Pointer::unknown : std::size_t(count)}; }
template <class T, class Count> Counted<T> counted(T *start, Count *count) { return count ? counted(start, *count) : counted(start); }

// The length of the string at `start` if Python itself put that into `owner`, whose count may then be out of date.
inline std::size_t length_if_assigned(Handle owner, const char *start) {
    const Ties *ties = owner ? find_ties(root_of(owner)) : nullptr;
    if (!ties) return Pointer::unknown;
    for (const auto &[key, each] : ties->kept) {
        std::string_view text;
        if (PyBytes_Check(each.ptr())) text = {PyBytes_AS_STRING(each.ptr()), std::size_t(PyBytes_GET_SIZE(each.ptr()))};
        else if (Object encoded; PyUnicode_Check(each.ptr())) bytes_of_text(each, text, encoded);
        if (text.data() == start) return text.size();
    }
    return Pointer::unknown;
}

inline Object counted_text(Counted<const char> text, bool is_const, Handle owner) {
    if (const std::size_t assigned = length_if_assigned(owner, text.start); assigned != Pointer::unknown && (text.count == 0 || text.count > assigned)) text.count = assigned;
    Object made = text_of({text.start, text.count == Pointer::unknown ? std::strlen(text.start) : text.count});
    if (is_const) return made;
    made = value_code()["Text"](made);
    made.attr("address") = reinterpret_cast<std::uintptr_t>(text.start);
    return made;
}

// Says of a `Pointer` or a view how many elements it leads to.
inline Object with_count(Object made, std::size_t count) {
    if (is_pointer(made)) pointer_in(made).count = count;
    else if (is_wrapper(made) && !owns_its_object(made)) ties_of(made).count = count;
    return made;
}

template <class T> inline PyObject *handle_type = nullptr;

template <class T> struct handle_caster {
    T *value = nullptr;

    bool load(py::handle source, bool convert) {
        if (source.is_none()) return convert;
        // As in C, a `void *` converts to any pointer.
        const bool is_void = convert && Py_TYPE(source.ptr()) == registry().pointer_type && pointer_in(source).element.kind == 'v' && !pointer_in(source).items;
        auto *cls = reinterpret_cast<PyTypeObject *>(handle_type<T>);
        if (!is_void && !PyObject_TypeCheck(source.ptr(), cls) && !twin_class_of(source, cls)) return false;
        value = static_cast<T *>(pointer_in(source).usable());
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
    py::object typestr = numpy.attr("dtype")(element.kind == 'c' ? element.dtype() : element.format()).attr("str");
    if (!data) return numpy.attr("empty")(shape, typestr);
    py::dict interface(py::arg("version") = 3, py::arg("typestr") = typestr, py::arg("shape") = shape, py::arg("strides") = strides,
                       py::arg("data") = py::make_tuple(reinterpret_cast<std::uintptr_t>(data), read_only));
    return guarded_array(numpy.attr("asarray")(py::module_::import("types").attr("SimpleNamespace")(py::arg("__array_interface__") = interface, py::arg("owner") = owner)), owner);
}
}  // namespace bindline

namespace PYBIND11_NAMESPACE {
namespace detail {
template <class T> struct type_caster<bindline::Counted<T>> {
    static constexpr auto name = const_name<std::is_same_v<const T, const char>>("str | None", "object");
    static handle cast(bindline::Counted<T> source, return_value_policy, [[maybe_unused]] handle parent) {
        if (!source.start) return none().release();
        if constexpr (std::is_same_v<const T, const char>) return bindline::counted_text({source.start, source.count}, std::is_const_v<T>, source.count == bindline::Pointer::unknown ? handle() : parent).release();
        else if constexpr (std::is_class_v<T> || std::is_union_v<T>) return bindline::with_count(pybind11::cast(source.start, return_value_policy::reference), source.count).release();
        else return bindline::with_count(bindline::wrap_pointer(bindline::pointer(source.start)), source.count).release();
    }
};

template <> struct type_caster<bindline::Address> {
    static constexpr auto name = const_name("Pointer | None");
    static handle cast(const bindline::Address &source, return_value_policy, handle) { return bindline::wrap_pointer(source.pointer).release(); }
};
}  // namespace detail
}  // namespace PYBIND11_NAMESPACE
