// What Python can do with a pointer: index, slice, cast and call it. A view on a C struct is a pointer too.
#pragma once

#include "arrays.hpp"

namespace bindline BINDLINE_HIDDEN {

// Calls `use` with a zero of the C++ type of a number.
template <class Use> Object with_number_type(Element element, Use &&use) {
    Object result;
    auto one_of = [&](auto... zeros) { ((element_of<decltype(zeros)>() == element ? void(result = use(zeros)) : void()), ...); };
    one_of(false, std::int8_t(), std::int16_t(), std::int32_t(), std::int64_t(), std::uint8_t(), std::uint16_t(), std::uint32_t(), std::uint64_t());
    one_of(0.0f, 0.0, 0.0L, ComplexFloat(), ComplexDouble(), ComplexLongDouble());
    if (!result) throw py::type_error("this pointer has no type of element; cast() it first");
    return result;
}

inline bool is_object_array(Handle wrapper) { return traits_of(wrapper).array_class == Py_TYPE(wrapper.ptr()); }

// A `Pointer` or a view on a struct, as the start of an array.
class Elementwise {
public:
    explicit Elementwise(Handle own) : self(own), pointer(is_pointer(own) ? &pointer_in(own) : nullptr) {
        start = static_cast<char *>(pointer ? pointer->usable() : const_cast<char *>(storage_of(self).start));
        if (!start) throw py::value_error("this object has been freed, handed over or lent");
        stride = py::ssize_t(pointer ? pointer->stride() : storage_of(self).size);
        if (pointer) count = pointer->count;
        else if (owns_its_object(self)) count = 1;
        else if (const Ties *ties = find_ties(self)) count = ties->count;
    }

    std::size_t length() const {
        if (count == Pointer::unknown) throw py::type_error("nothing tells how many elements this pointer has; slice it, as in p[:count]");
        return count;
    }

    Object get(Handle key) const {
        if (!PySlice_Check(key.ptr())) return at(place(key));
        const auto [first, size] = range(key);
        if (!pointer) {
            py::list views;
            for (py::ssize_t each = 0; each < size; ++each) views.append(at(first + each * stride));
            return share(views);
        }
        Pointer part = *pointer;
        part.address = first, part.count = std::size_t(size);
        return tied(py::type::handle_of(self)(py::capsule(&part)));
    }

    void set(Handle key, Handle value) const {
        if (pointer ? pointer->read_only : is_read_only(self)) throw py::type_error("this pointer is to const");
        if (!PySlice_Check(key.ptr())) return store(place(key), value);
        const auto [first, size] = range(key);
        const py::tuple values(share(value));
        if (py::ssize_t(values.size()) != size) throw py::value_error("expected " + std::to_string(size) + " elements, not " + std::to_string(values.size()));
        for (py::ssize_t each = 0; each < size; ++each) store(first + each * stride, values[std::size_t(each)]);
    }

    // What is made from this pointer keeps what this one keeps.
    Object tied(Object made) const {
        adopt(made, pointer && pointer->items ? Access::writable : Access::inherited, {self});
        return made;
    }

private:
    char *place(Handle key) const {
        py::ssize_t index = PyNumber_AsSsize_t(key.ptr(), PyExc_IndexError);
        if (index == -1 && PyErr_Occurred()) throw py::error_already_set();
        if (count != Pointer::unknown) index = checked_index<py::ssize_t>(index, count);
        else if (index < 0) throw py::index_error("nothing tells where this pointer's elements end");
        return start + index * stride;
    }

    std::pair<char *, py::ssize_t> range(Handle slice) const {
        py::ssize_t from, to, step;
        if (PySlice_Unpack(slice.ptr(), &from, &to, &step) != 0) throw py::error_already_set();
        if (step != 1) throw py::value_error("the slice of a pointer has no step");
        if (count == Pointer::unknown && (from < 0 || to < 0 || to == PY_SSIZE_T_MAX)) throw py::index_error("nothing tells where this pointer's elements end");
        const py::ssize_t size = PySlice_AdjustIndices(count == Pointer::unknown ? to : py::ssize_t(count), &from, &to, 1);
        return {start + from * stride, size};
    }

    Object at(char *address) const {
        if (!pointer) return address == start && !is_object_array(self) ? share(self) : tied(view_at(held_in(self).type, address));
        if (pointer->items) return tied(pointer->items->get(address));
        return with_number_type(pointer->element, [&](auto number) { return std::memcpy(&number, address, sizeof number), py::cast(number); });
    }

    void store(char *address, Handle value) const {
        const Collecting frame;
        bool fits = false;
        if (!pointer && is_object_array(self)) {
            // An object need not be its bytes.
            if (!traits_of(self).reassign || !py::isinstance(value, reinterpret_cast<PyObject *>(bound_class_of(self))))
                throw py::type_error(std::string("the array cannot hold this ") + Py_TYPE(value.ptr())->tp_name);
            if (address_of(value) != address) traits_of(self).reassign(at(address), value);
            return Keeper(self).inherit(value, false);
        }
        if (!pointer) {
            fits = is_wrapper(value) && bound_class_of(value) == bound_class_of(self) && storage_of(value).start;
            if (fits) std::memmove(address, storage_of(value).start, std::size_t(stride)), Keeper(self).inherit(value, false);
        } else if (pointer->items) fits = pointer->items->set && pointer->items->set(address, value);
        else with_number_type(pointer->element, [&](auto number) {
            py::detail::make_caster<decltype(number)> caster;
            if ((fits = caster.load(value, true))) number = py::detail::cast_op<decltype(number)>(caster), std::memcpy(address, &number, sizeof number);
            return py::none();
        });
        if (!fits) throw py::type_error(std::string("the array cannot hold this ") + Py_TYPE(value.ptr())->tp_name);
        for (const auto &each : frame.stand_ins) Keeper(self).keep(each.second, true);
    }

    Handle self;
    const Pointer *pointer;
    char *start;
    py::ssize_t stride;
    std::size_t count = Pointer::unknown;
};

// Python and pybind11 would ask a sequence for its length, which a pointer may not have.
inline void deny_sequence(Handle cls) {
    PySequenceMethods &methods = *reinterpret_cast<PyTypeObject *>(cls.ptr())->tp_as_sequence;
    methods.sq_item = nullptr, methods.sq_ass_item = nullptr, methods.sq_length = nullptr;
}

// With `counted`, some of its pointers come with a count.
template <class E = Elementwise> void indexable(Handle cls, bool counted) {
    method(cls, "__getitem__", [](Handle self, Handle key) { return E(self).get(key); });
    method(cls, "__setitem__", [](Handle self, Handle key, Handle value) { E(self).set(key, value); });
    if (counted) {
        method(cls, "__len__", [](Handle self) { return E(self).length(); });
        method(cls, "__bool__", [](Handle) { return true; });
        method(cls, "__iter__", [](Handle self) {
            const py::module_ builtins = py::module_::import("builtins");
            return builtins.attr("map")(self.attr("__getitem__"), builtins.attr("range")(E(self).length()));
        });
    }
    deny_sequence(cls);
}

// A counted pointer to objects, whose class may have a subscript of its own.
template <class T> struct Objects : Counted<T> {
    Objects(Counted<T> counted) : Counted<T>(counted) {}
};

// It is the first object too, but no other pointer to that object finds it.
template <class E = Elementwise> Object object_array(const py::detail::type_info *type, const void *start, std::size_t count) {
    PyTypeObject *&cls = registry().classes[type->type].array_class;
    if (!cls) {
        const Handle base(reinterpret_cast<PyObject *>(type->type));
        const py::dict members(py::arg("__module__") = base.attr("__module__"), py::arg("__slots__") = py::tuple());
        Object made = py::type::handle_of(base)(py::str("{}[]").format(base.attr("__name__")), py::make_tuple(base), members);
        indexable<E>(made, true);
        cls = reinterpret_cast<PyTypeObject *>(made.release().ptr());
    }
    Object array = steal(py::detail::make_new_instance(cls));
    instance_of(array)->owned = false;
    held_in(array).value_ptr() = const_cast<void *>(start);
    return with_count(array, count);
}

// `with` frees what Python is to free.
inline void closable(Handle cls) {
    method(cls, "__enter__", [](Object self) { return self; });
    method(cls, "__exit__", [](Handle self, const py::args &) {
        require_no_views(address_of(self));
        if (const auto error = free_resource(self)) std::rethrow_exception(error);
    });
}

inline Object cast_pointer(Handle self, Handle to) {
    Pointer pointer = pointer_in(self);
    pointer = {pointer.usable(), {'v', 1}, pointer.read_only && Py_TYPE(self.ptr()) == registry().pointer_type};
    auto *type = PyType_Check(to.ptr()) ? reinterpret_cast<PyTypeObject *>(to.ptr()) : nullptr;
    const Elementwise source(self);
    if (type && PyType_IsSubtype(type, registry().pointer_type)) return source.tied(to(py::capsule(&pointer)));
    if (const py::detail::type_info *bound = type ? py::detail::get_type_info(type) : nullptr) return source.tied(view_at(bound, pointer.address));
    if (type == &PyUnicode_Type) return text_of(static_cast<const char *>(pointer.address));
    const Object dtype = py::module_::import("numpy").attr("dtype")(to);
    pointer.element = {dtype.attr("kind").cast<char>(), dtype.attr("itemsize").cast<std::size_t>()};
    with_number_type(pointer.element, [](auto) { return py::none(); });
    return source.tied(wrap_pointer(pointer));
}

inline Pointer pointer_from(Handle source) {
    if (PyCapsule_CheckExact(source.ptr())) return *py::reinterpret_borrow<py::capsule>(source).get_pointer<Pointer>();
    if (is_pointer(source)) return {pointer_in(source).usable(), {'v', 1}, false};
    if (is_wrapper(source)) return {const_cast<char *>(storage_of(source).start), {'v', 1}, is_read_only(source)};
    if (!PyLong_Check(source.ptr())) throw py::type_error("a Pointer is made from an address, a pointer or a bound object");
    void *address = PyLong_AsVoidPtr(source.ptr());
    if (PyErr_Occurred()) throw py::error_already_set();
    return {address, {'v', 1}, false};
}

inline bool is_of_bytes(const Pointer &pointer) { return pointer.element.size == 1 && pointer.element.kind != 'v' && pointer.element.kind != 'b'; }

// Its count of bytes, or those before the first zero.
inline std::string_view bytes_at(const Pointer &pointer) {
    const auto *start = static_cast<const char *>(pointer.usable());
    return {start, pointer.count == Pointer::unknown ? std::strlen(start) : pointer.count * pointer.stride()};
}

// Bytes with no count may be anything, so the search for a zero gives up at the first that no text has.
inline bool looks_like_text(const Pointer &pointer) {
    if (!is_of_bytes(pointer) || pointer.expired) return false;
    if (pointer.count != Pointer::unknown) return true;
    const auto *at = static_cast<const unsigned char *>(pointer.address);
    while (*at >= '\a' && *at < 0xf8) ++at;
    return *at == 0;
}

inline std::string describe(Handle self) {
    const auto &pointer = pointer_in(self);
    std::string text = "<" + py::type::handle_of(self).attr("__name__").cast<std::string>();
    if (Py_TYPE(self.ptr()) == registry().pointer_type) {
        std::string element = pointer.items ? pointer.items->type->name() : pointer.element.kind == 'v' ? "void" : pointer.element.dtype();
        if (pointer.items) py::detail::clean_type_id(element);
        text += pointer.call ? " to a function" : std::string(" to ") + (pointer.read_only ? "const " : "") + element;
    }
    if (pointer.count != Pointer::unknown) text += "[" + std::to_string(pointer.count) + "]";
    return text + std::string(py::str(" at {:#x}{}>").format(reinterpret_cast<std::uintptr_t>(pointer.address), pointer.expired ? ", expired" : ""));
}

inline Object equals(Handle self, Handle other) {
    const auto &pointer = pointer_in(self);
    if (is_pointer(other)) return py::bool_(pointer.address == address_of(other));
    if (PyUnicode_Check(other.ptr()) && looks_like_text(pointer)) return py::bool_(text_of(bytes_at(pointer)).equal(other));
    if (PyBytes_Check(other.ptr()) && looks_like_text(pointer)) return py::bool_(bytes_at(pointer) == other.cast<std::string_view>());
    if (pointer.count != Pointer::unknown && PyList_Check(other.ptr())) return py::bool_(py::list(share(self)).equal(other));
    return share(Py_NotImplemented);
}

// A template, so that a module with no pointers does not compile it.
template <class P = Pointer, class E = Elementwise> void define_pointer(Handle scope, const char *name) {
    if (registry().pointer_type) return define(scope, name, reinterpret_cast<PyObject *>(registry().pointer_type));
    py::class_<P> cls(scope, name, py::module_local(), managed(), "An address from the library.");
    keep_to_this_module(cls);
    registry().pointer_type = reinterpret_cast<PyTypeObject *>(cls.ptr());
    cls.def("__init__", [](py::detail::value_and_holder &held, Handle source) {
        held.value_ptr() = new P(pointer_from(source));
        if (is_wrapper(source)) tie_to(reinterpret_cast<PyObject *>(held.inst), source, false);
    }, py::detail::is_new_style_constructor());
    method(cls, "__int__", [](Handle self) { return reinterpret_cast<std::uintptr_t>(address_of(self)); });
    method(cls, "__eq__", [](Handle self, Handle other) { return equals(self, other); });
    cls.attr("__hash__") = cls.attr("__int__");
    method(cls, "__repr__", [](Handle self) { return describe(self); });
    method(cls, "__str__", [](Handle self) { return looks_like_text(pointer_in(self)) ? text_of(bytes_at(pointer_in(self))) : Object(py::repr(self)); });
    method(cls, "__bytes__", [](Handle self) { return E(self).length(), py::bytes(bytes_at(pointer_in(self))); });
    method(cls, "__array__", [](Handle self, const py::args &given, const py::kwargs &named) {
        const bool copy = named.attr("get")("copy").ptr() == Py_True;
        return py::module_::import("numpy").attr(copy ? "array" : "asarray")(self.attr("view")(), *given);
    });
    method(cls, "__call__", [](Handle self, const py::args &given) {
        if (!pointer_in(self).call) throw py::type_error("this pointer cannot be called");
        return pointer_in(self).call(self, *given);
    });
    auto view = [](Object self, std::optional<std::size_t> count) { return view_of(self, count ? *count : E(self).length()); };
    cls.def("view", view, py::arg("count") = py::none(), "The first `count` elements, not copied.");
    method(cls, "string", [](Handle self) { return py::bytes(static_cast<const char *>(pointer_in(self).usable())); }, "A copy of the bytes before the first zero.");
    method(cls, "cast", [](Handle self, Handle to) { return cast_pointer(self, to); }, "The same address as a bound class, a handle class, `str` or a pointer to a dtype.");
    closable(cls);
    indexable<E>(cls, true);
}

// A pointer to a type that Python cannot look into is an instance of its own subclass of `Pointer`.
template <class T> void define_handle(py::handle scope, const char *name) {
    py::handle base(reinterpret_cast<PyObject *>(registry().pointer_type));
    py::dict members(py::arg("__module__") = module_name(scope), py::arg("__slots__") = py::tuple(), py::arg("__doc__") = "An opaque handle.");
    py::object type = py::type::handle_of(base)(name, py::make_tuple(base), members);
    deny_sequence(type);
    scope.attr(name) = type;
    registry().identities[reinterpret_cast<PyTypeObject *>(type.ptr())] = typeid(T *).name();
    handle_type<T> = type.release().ptr();
}

// A getter whose function pointer can be called, through a binding that takes the pointer first.
inline Object calling(Object get, Object call) {
    return py::cpp_function([get, call](const py::args &owner) {
        Object pointer = get(*owner);
        if (is_pointer(pointer)) pointer_in(pointer).call = call;
        return pointer;
    });
}
}  // namespace bindline

namespace PYBIND11_NAMESPACE {
namespace detail {
template <class T> struct type_caster<bindline::Objects<T>> {
    static constexpr auto name = const_name("object");
    static handle cast(bindline::Objects<T> source, return_value_policy, handle) {
        return (source.start ? bindline::object_array(bindline::bound_type<T>(), source.start, source.count) : none()).release();
    }
};
}  // namespace detail
}  // namespace PYBIND11_NAMESPACE
