// Raw pointers on the way out: `Pointer`, handles and text.
#pragma once

#include "characters.hpp"

#include <cstddef>
#include <cstring>
#include <string>

namespace bindline BINDLINE_HIDDEN {

BINDLINE_ONCE Object wrap_pointer(const Pointer &pointer, Handle type = {}) {
    if (!pointer.address) return none();
    if (const auto &given = registry().user_data; !given.empty() && !type && pointer.element.kind == 'v' && !pointer.items) {
        if (auto found = given.find(pointer.address); found != given.end()) return found->second;
    }
    return (type ? type : Handle(reinterpret_cast<PyObject *>(registry().pointer_type)))(capsule_of(&pointer));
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
    Py_ssize_t count, size;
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
        const Handle owner = reinterpret_cast<Elements *>(object)->owner, type = type_of(object);
        PyObject_GC_Del(object);
        if (Ties *root = find_ties(root_of(owner)); root && root->views) --root->views;
        owner.dec_ref(), type.dec_ref();
    }
};

BINDLINE_ONCE Object view_of(Object owner, std::size_t count) {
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
    elements = {elements.ob_base, owner.release().ptr(), start, Py_ssize_t(count), Py_ssize_t(pointer.element.size), {}, pointer.read_only};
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
BINDLINE_ONCE std::size_t length_if_assigned(Handle owner, const char *start) {
    const Ties *ties = owner ? find_ties(root_of(owner)) : nullptr;
    if (!ties) return Pointer::unknown;
    for (const auto &[key, each] : ties->kept) {
        std::string_view text;
        if (PyBytes_Check(each.ptr())) text = {PyBytes_AsString(each.ptr()), std::size_t(PyBytes_Size(each.ptr()))};
        else if (Object encoded; PyUnicode_Check(each.ptr())) bytes_of_text(each, text, encoded);
        if (text.data() == start) return text.size();
    }
    return Pointer::unknown;
}

BINDLINE_ONCE Object counted_text(Counted<const char> text, bool is_const, Handle owner) {
    if (const std::size_t assigned = length_if_assigned(owner, text.start); assigned != Pointer::unknown && (text.count == 0 || text.count > assigned)) text.count = assigned;
    Object made = text_of({text.start, text.count == Pointer::unknown ? std::strlen(text.start) : text.count});
    if (is_const) return made;
    made = value_code()["Text"](made);
    made.attr("address") = reinterpret_cast<std::uintptr_t>(text.start);
    return made;
}

// Says of a `Pointer` or a view how many elements it leads to.
BINDLINE_ONCE Object with_count(Object made, std::size_t count) {
    if (is_pointer(made)) pointer_in(made).count = count;
    else if (is_wrapper(made) && !owns_its_object(made)) ties_of(made).count = count;
    return made;
}

template <class T> inline PyObject *handle_type = nullptr;

template <class T> struct handle_caster {
    T *value = nullptr;

    bool load(Handle source, bool convert) {
        if (source.is_none()) return convert;
        // As in C, a `void *` converts to any pointer.
        const bool is_void = convert && Py_TYPE(source.ptr()) == registry().pointer_type && pointer_in(source).element.kind == 'v' && !pointer_in(source).items;
        auto *cls = reinterpret_cast<PyTypeObject *>(handle_type<T>);
        if (!is_void && !PyObject_TypeCheck(source.ptr(), cls) && !twin_class_of(source, cls)) return false;
        value = static_cast<T *>(pointer_in(source).usable());
        return true;
    }
    static Handle cast(const T *source, Policy, Handle) {
        return wrap_pointer({const_cast<T *>(source), {'v', 1}, true}, handle_type<T>).release();
    }
    static Handle cast(const T &source, Policy policy, Handle parent) {
        return cast(std::addressof(source), policy, parent);
    }
    template <class U> using cast_op_type = ViewedAs<U>;
    operator T *() { return value; }
    operator T &() {
        if (!value) throw_null_reference();
        return *value;
    }
};

// An array on the memory of `owner`, made safe for an owner that is only lent or is the copy of a container's element.
BINDLINE_ONCE Object guarded_array(Object array, Handle owner) {
    const Ties *root = find_ties(root_of(owner));
    if (!root || !has_attribute(array, "__array_interface__")) return array;
    // Nothing would tell the container of a write.
    if (root->link) array.attr("flags").attr("writeable") = false;
    if (!root->lent || !to_cxx<bool>(array.attr("flags").attr("forc"))) return array;
    const auto [data, read_only] = to_cxx<std::pair<std::uintptr_t, bool>>(array.attr("__array_interface__")["data"]);
    const Object copy = shadow(root_of(owner), reinterpret_cast<const void *>(data), to_cxx<std::size_t>(array.attr("nbytes")), read_only);
    return type_of(array)(array.attr("shape"), array.attr("dtype"), copy, 0, array.attr("strides"));
}

// A numpy array on memory that `owner` keeps alive. It needs numpy only when it is called.
BINDLINE_ONCE Object numpy_view(const void *data, Element element, Tuple shape, Object strides, bool read_only, Handle owner) {
    Object numpy = module_named("numpy");
    Object typestr = numpy.attr("dtype")(element.kind == 'c' ? element.dtype() : element.format()).attr("str");
    if (!data) return numpy.attr("empty")(shape, typestr);
    const Object interface = dict_of({{"version", integer_of(3)}, {"typestr", typestr}, {"shape", shape}, {"strides", strides}, {"data", tuple_of(reinterpret_cast<std::uintptr_t>(data), read_only)}});
    return guarded_array(numpy.attr("asarray")(simple_namespace(dict_of({{"__array_interface__", interface}, {"owner", share(owner)}}))), owner);
}
}  // namespace bindline

BINDLINE_BEGIN_CASTERS
template <class T> struct type_caster<bindline::Counted<T>> {
    static constexpr auto name = const_name<std::is_same_v<const T, const char>>("str | None", "object");
    static bindline::Handle cast(bindline::Counted<T> source, bindline::Policy, [[maybe_unused]] bindline::Handle parent) {
        if (!source.start) return bindline::none().release();
        if constexpr (std::is_same_v<const T, const char>) return bindline::counted_text({source.start, source.count}, std::is_const_v<T>, source.count == bindline::Pointer::unknown ? bindline::Handle() : parent).release();
        else if constexpr (std::is_class_v<T> || std::is_union_v<T>) return bindline::with_count(bindline::to_object(source.start, bindline::Policy::reference), source.count).release();
        else return bindline::with_count(bindline::wrap_pointer(bindline::pointer(source.start)), source.count).release();
    }
};

template <> struct type_caster<bindline::Address> {
    static constexpr auto name = const_name("Pointer | None");
    static bindline::Handle cast(const bindline::Address &source, bindline::Policy, bindline::Handle) { return bindline::wrap_pointer(source.pointer).release(); }
};
BINDLINE_END_CASTERS
