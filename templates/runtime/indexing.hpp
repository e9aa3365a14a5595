// What Python can do with a pointer: index, slice, cast and call it. A view on a C struct is a pointer too.
#pragma once

#include "classes.hpp"

namespace bindline BINDLINE_HIDDEN {

// Calls `use` with a zero of the C++ type of a number.
template <class Use> Object with_number_type(Element element, Use &&use) {
    Object result;
    auto one_of = [&](auto... zeros) { ((element_of<decltype(zeros)>() == element ? void(result = use(zeros)) : void()), ...); };
    one_of(false, std::int8_t(), std::int16_t(), std::int32_t(), std::int64_t(), std::uint8_t(), std::uint16_t(), std::uint32_t(), std::uint64_t());
    one_of(0.0f, 0.0, 0.0L, ComplexFloat(), ComplexDouble(), ComplexLongDouble());
    if (!result) throw type_error("this pointer has no type of element; cast() it first");
    return result;
}

inline bool is_object_array(Handle wrapper) { return traits_of(wrapper).array_class == Py_TYPE(wrapper.ptr()); }

// The address of the object of the class `bound` that a wrapper has.
BINDLINE_ONCE void *object_in(const Bound *bound, Handle wrapper) {
    void *object;
    if (!load_object(bound, wrapper, true, object) || !object) cannot_convert(wrapper, cxx_type(bound));
    return object;
}

// For a wrapper whose class has a `reassign`.
BINDLINE_ONCE void reassign_from(Handle wrapper, Handle source) {
    const Bound *bound = bound_of(wrapper);
    traits_of(wrapper).reassign(object_in(bound, wrapper), object_in(bound, source));
}

// A `Pointer` or a view on a struct, as the start of an array.
class Elementwise {
public:
    explicit Elementwise(Handle own) : self(own), pointer(is_pointer(own) ? &pointer_in(own) : nullptr) {
        start = static_cast<char *>(pointer ? pointer->usable() : const_cast<char *>(storage_of(self).start));
        if (!start) throw value_error("this object has been freed, handed over or lent");
        stride = Py_ssize_t(pointer ? pointer->stride() : storage_of(self).size);
        if (pointer) count = pointer->count;
        else if (owns_its_object(self)) count = 1;
        else if (const Ties *ties = find_ties(self)) count = ties->count;
    }

    std::size_t length() const {
        if (count == Pointer::unknown) throw type_error("nothing tells how many elements this pointer has; slice it, as in p[:count]");
        return count;
    }

    Object get(Handle key) const {
        if (!PySlice_Check(key.ptr())) return at(place(key));
        const auto [first, size] = range(key);
        if (!pointer) {
            List views;
            for (Py_ssize_t each = 0; each < size; ++each) views.append(at(first + each * stride));
            return share(views);
        }
        Pointer part = *pointer;
        part.address = first, part.count = std::size_t(size);
        return tied(type_of(self)(capsule_of(&part)));
    }

    void set(Handle key, Handle value) const {
        if (pointer ? pointer->read_only : is_read_only(self)) throw type_error("this pointer is to const");
        if (!PySlice_Check(key.ptr())) return store(place(key), value);
        const auto [first, size] = range(key);
        const Tuple values(value);
        values.require_size(std::size_t(size));
        for (Py_ssize_t each = 0; each < size; ++each) store(first + each * stride, values[std::size_t(each)]);
    }

    // What is made from this pointer keeps what this one keeps.
    Object tied(Object made) const {
        adopt(made, pointer && pointer->items ? Access::writable : Access::inherited, {self});
        return made;
    }

private:
    char *place(Handle key) const {
        Py_ssize_t index = PyNumber_AsSsize_t(key.ptr(), PyExc_IndexError);
        if (index == -1 && PyErr_Occurred()) throw_python_error();
        if (count != Pointer::unknown) index = checked_index<Py_ssize_t>(index, count);
        else if (index < 0) throw index_error("nothing tells where this pointer's elements end");
        return start + index * stride;
    }

    std::pair<char *, Py_ssize_t> range(Handle slice) const {
        Py_ssize_t from, to, step;
        if (PySlice_Unpack(slice.ptr(), &from, &to, &step) != 0) throw_python_error();
        if (step != 1) throw value_error("the slice of a pointer has no step");
        if (count == Pointer::unknown && (from < 0 || to < 0 || to == PY_SSIZE_T_MAX)) throw index_error("nothing tells where this pointer's elements end");
        const Py_ssize_t size = PySlice_AdjustIndices(count == Pointer::unknown ? to : Py_ssize_t(count), &from, &to, 1);
        return {start + from * stride, size};
    }

    Object at(char *address) const {
        if (!pointer) return address == start && !is_object_array(self) ? share(self) : tied(view_at(bound_of(self), address));
        if (pointer->items) return tied(pointer->items->get(address));
        return with_number_type(pointer->element, [&](auto number) { return std::memcpy(&number, address, sizeof number), to_object(number); });
    }

    void store(char *address, Handle value) const {
        const Collecting frame;
        bool fits = false;
        if (!pointer && is_object_array(self)) {
            // An object need not be its bytes.
            if (!traits_of(self).reassign || !is_instance(value, reinterpret_cast<PyObject *>(bound_class_of(self))))
                throw type_error("the array cannot hold this " + class_label(value));
            if (address_of(value) != address) reassign_from(at(address), value);
            return Keeper(self).inherit(value, false);
        }
        if (!pointer) {
            fits = is_wrapper(value) && bound_class_of(value) == bound_class_of(self) && storage_of(value).start;
            if (fits) std::memmove(address, storage_of(value).start, std::size_t(stride)), Keeper(self).inherit(value, false);
        } else if (pointer->items) fits = pointer->items->set && pointer->items->set(address, value);
        else with_number_type(pointer->element, [&](auto number) {
            Caster<decltype(number)> caster;
            if ((fits = caster.load(value, true))) number = cast_op<decltype(number)>(caster), std::memcpy(address, &number, sizeof number);
            return none();
        });
        if (!fits) throw type_error("the array cannot hold this " + class_label(value));
        for (const auto &each : frame.noted().stand_ins) Keeper(self).keep(each.second, true);
    }

    Handle self;
    const Pointer *pointer;
    char *start;
    Py_ssize_t stride;
    std::size_t count = Pointer::unknown;
};

// Python would ask a sequence for its length, which a pointer may not have.
BINDLINE_ONCE void deny_sequence(Handle cls) {
#ifdef Py_LIMITED_API
    registry().no_sequences.push_back(as_type(cls));
    if (!has_attribute(cls, "__iter__")) define(cls, "__iter__", none());
#else
    PySequenceMethods &methods = *as_type(cls)->tp_as_sequence;
    methods.sq_item = nullptr, methods.sq_ass_item = nullptr, methods.sq_length = nullptr;
#endif
}

// With `counted`, some of its pointers come with a count.
BINDLINE_COLD inline void indexable(Handle cls, bool counted) {
    using E = Elementwise;
    method(cls, "__getitem__", [](Handle self, Handle key) { return E(self).get(key); });
    method(cls, "__setitem__", [](Handle self, Handle key, Handle value) { E(self).set(key, value); });
    if (counted) {
        method(cls, "__len__", [](Handle self) { return E(self).length(); });
        method(cls, "__bool__", [](Handle) { return true; });
        method(cls, "__iter__", [](Handle self) {
            const Object builtins = module_named("builtins");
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
BINDLINE_ONCE Object object_array(const Bound *type, const void *start, std::size_t count) {
    PyTypeObject *&cls = registry().classes[class_of(type)].array_class;
    if (!cls) {
        const Handle base = as_handle(class_of(type));
        const Object members = dict_of({{"__module__", module_name(base)}, {"__slots__", Tuple()}});
        Object made = type_of(base)(text_of(formatted("{}[]", base.attr("__name__"))), tuple_of(base), members);
        indexable(made, true);
        cls = reinterpret_cast<PyTypeObject *>(made.release().ptr());
    }
    return with_count(unlisted_view(cls, const_cast<void *>(start)), count);
}

// `with` frees what Python is to free.
BINDLINE_ONCE void closable(Handle cls) {
    method(cls, "__enter__", [](Object self) { return self; });
    method(cls, "__exit__", [](Handle self, Handle, Handle, Handle) {
        require_no_views(address_of(self));
        if (const auto error = free_resource(self)) std::rethrow_exception(error);
    });
}

BINDLINE_ONCE Object cast_pointer(Handle self, Handle to) {
    Pointer pointer = pointer_in(self);
    pointer = {pointer.usable(), {'v', 1}, pointer.read_only && Py_TYPE(self.ptr()) == registry().pointer_type};
    auto *type = PyType_Check(to.ptr()) ? reinterpret_cast<PyTypeObject *>(to.ptr()) : nullptr;
    const Elementwise source(self);
    if (type && PyType_IsSubtype(type, registry().pointer_type)) return source.tied(to(capsule_of(&pointer)));
    if (const Bound *bound = type ? find_bound(to) : nullptr) return source.tied(view_at(bound, pointer.address));
    if (type == &PyUnicode_Type) return text_of(static_cast<const char *>(pointer.address));
    const Object dtype = module_named("numpy").attr("dtype")(to);
    pointer.element = {to_cxx<char>(dtype.attr("kind")), to_cxx<std::size_t>(dtype.attr("itemsize"))};
    with_number_type(pointer.element, [](auto) { return none(); });
    return source.tied(wrap_pointer(pointer));
}

BINDLINE_ONCE Pointer pointer_from(Handle source) {
    if (PyCapsule_CheckExact(source.ptr())) return in_capsule<Pointer>(source);
    if (is_pointer(source)) return {pointer_in(source).usable(), {'v', 1}, false};
    if (is_wrapper(source)) return {const_cast<char *>(storage_of(source).start), {'v', 1}, is_read_only(source)};
    if (!PyLong_Check(source.ptr())) throw type_error("a Pointer is made from an address, a pointer or a bound object");
    void *address = PyLong_AsVoidPtr(source.ptr());
    if (PyErr_Occurred()) throw_python_error();
    return {address, {'v', 1}, false};
}

inline bool is_of_bytes(const Pointer &pointer) { return pointer.element.size == 1 && pointer.element.kind != 'v' && pointer.element.kind != 'b'; }

// Its count of bytes, or those before the first zero.
BINDLINE_ONCE std::string_view bytes_at(const Pointer &pointer) {
    const auto *start = static_cast<const char *>(pointer.usable());
    return {start, pointer.count == Pointer::unknown ? std::strlen(start) : pointer.count * pointer.stride()};
}

// Bytes with no count may be anything, so the search for a zero gives up at the first that no text has.
BINDLINE_ONCE bool looks_like_text(const Pointer &pointer) {
    if (!is_of_bytes(pointer) || pointer.expired) return false;
    if (pointer.count != Pointer::unknown) return true;
    const auto *at = static_cast<const unsigned char *>(pointer.address);
    while (*at >= '\a' && *at < 0xf8) ++at;
    return *at == 0;
}

BINDLINE_ONCE std::string describe(Handle self) {
    const auto &pointer = pointer_in(self);
    std::string text = "<" + to_cxx<std::string>(type_of(self).attr("__name__"));
    if (Py_TYPE(self.ptr()) == registry().pointer_type) {
        std::string element = pointer.items ? cxx_name(*pointer.items->type) : pointer.element.kind == 'v' ? "void" : pointer.element.dtype();
        text += pointer.call ? " to a function" : std::string(" to ") + (pointer.read_only ? "const " : "") + element;
    }
    if (pointer.count != Pointer::unknown) text += "[" + std::to_string(pointer.count) + "]";
    return text + std::string(formatted(" at {:#x}{}>", reinterpret_cast<std::uintptr_t>(pointer.address), pointer.expired ? ", expired" : ""));
}

BINDLINE_ONCE Object equals(Handle self, Handle other) {
    const auto &pointer = pointer_in(self);
    if (is_pointer(other)) return truth(pointer.address == address_of(other));
    if (PyUnicode_Check(other.ptr()) && looks_like_text(pointer)) return truth(text_of(bytes_at(pointer)).equal(other));
    if (PyBytes_Check(other.ptr()) && looks_like_text(pointer)) return truth(bytes_at(pointer) == to_cxx<std::string_view>(other));
    if (pointer.count != Pointer::unknown && PyList_Check(other.ptr())) return truth(steal(PySequence_List(self.ptr())).equal(other));
    return share(Py_NotImplemented);
}

BINDLINE_COLD inline void define_pointer(Handle scope, const char *name) {
    using E = Elementwise;
    if (registry().pointer_type) return define(scope, name, reinterpret_cast<PyObject *>(registry().pointer_type));
    const Handle cls = define_class<Pointer, void>(scope, name, support_digest, 0, "An address from the library.");
    registry().pointer_type = as_type(cls);
    add_function(cls, "__init__", target(+[](Unbuilt self, Handle source) { self.own(new Pointer(pointer_from(source))); }), {}, Role::constructor);
    method(cls, "__init__", [construct = Object(cls.attr("__init__"))](Handle self, Handle source) {
        construct(self, source);
        if (is_wrapper(source)) tie_to(self, source, false);
    });
    method(cls, "__int__", [](Handle self) { return reinterpret_cast<std::uintptr_t>(address_of(self)); });
    method(cls, "__eq__", [](Handle self, Handle other) { return equals(self, other); });
    cls.attr("__hash__") = cls.attr("__int__");
    method(cls, "__repr__", [](Handle self) { return describe(self); });
    method(cls, "__str__", [](Handle self) { return looks_like_text(pointer_in(self)) ? text_of(bytes_at(pointer_in(self))) : text_of(describe(self)); });
    method(cls, "__bytes__", [](Handle self) { return E(self).length(), bytes_of(bytes_at(pointer_in(self))); });
    method(cls, "__array__", [](Arguments given) -> Object {
        const Object convert = module_named("numpy").attr(given.named("copy") == Py_True ? "array" : "asarray");
        return convert(self_in(given).attr("view")(), given.count > 1 ? share(given.values[1]) : none());
    });
    method(cls, "__call__", [](Arguments given) {
        const Handle call = pointer_in(self_in(given)).call;
        if (!call || given.keyword_count() > 0) throw type_error(call ? "a pointer to a function takes no keywords" : "this pointer cannot be called");
        return call_with_keywords(call, given.from(0), Handle());
    });
    add_function(cls, "view", target(+[](Handle self, std::optional<std::size_t> count) { return view_of(share(self), count ? *count : E(self).length()); }),
                 {arg("count", none()), "The first `count` elements, not copied."}, Role::method);
    method(cls, "string", [](Handle self) { return bytes_of(static_cast<const char *>(pointer_in(self).usable())); }, "A copy of the bytes before the first zero.");
    method(cls, "cast", [](Handle self, Handle to) { return cast_pointer(self, to); }, "The same address as a bound class, a handle class, `str` or a pointer to a dtype.");
    closable(cls);
    indexable(cls, true);
}

// A pointer to a type that Python cannot look into is an instance of its own subclass of `Pointer`.
BINDLINE_ONCE PyObject *make_handle_class(Handle scope, const char *name, const std::type_info &pointer_type) {
    Handle base(reinterpret_cast<PyObject *>(registry().pointer_type));
    const Object members = dict_of({{"__module__", module_name(scope)}, {"__slots__", Tuple()}, {"__doc__", text_of("An opaque handle.")}});
    Object type = type_of(base)(name, tuple_of(base), members);
    deny_sequence(type);
    scope.attr(name) = type;
    set_identity(as_type(type), pointer_type.name());
    return type.release().ptr();
}

template <class T> void define_handle(Handle scope, const char *name) { handle_type<T> = make_handle_class(scope, name, typeid(T *)); }

// Lets a handle class be called with nothing, for a struct of zeros that lasts as long as the handle.
BINDLINE_COLD inline void zeroed(Handle cls, std::size_t size) {
    method(cls, "__init__", [size, construct = Object(cls.attr("__init__"))](Arguments given) {
        if (given.count != 1 || given.keyword_count() > 0) return call_with_keywords(construct, given.from(0), Handle());
        const Object memory = as_handle(&PyByteArray_Type)(size);
        construct(self_in(given), reinterpret_cast<std::uintptr_t>(PyByteArray_AsString(memory.ptr())));
        tie_to(self_in(given), memory, false);
        return none();
    });
}

// A getter whose function pointer can be called, through a binding that takes the pointer first.
BINDLINE_ONCE Object calling(Object get, Object call) {
    return native([get, call](Arguments owner) {
        Object pointer = call_with_keywords(get, owner.from(0), Handle());
        if (is_pointer(pointer)) pointer_in(pointer).call = call;
        return pointer;
    });
}
}  // namespace bindline

BINDLINE_BEGIN_CASTERS
template <class T> struct type_caster<bindline::Objects<T>> {
    static constexpr auto name = const_name("object");
    static bindline::Handle cast(bindline::Objects<T> source, bindline::Policy, bindline::Handle) {
        return (source.start ? bindline::object_array(bindline::bound_type<T>(), source.start, source.count) : bindline::none()).release();
    }
};
BINDLINE_END_CASTERS
