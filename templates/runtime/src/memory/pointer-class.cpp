// The methods of `Pointer`.
#include "bindline/memory/pointer-class.hpp"
#include "bindline/core/natives.hpp"
#include "bindline/core/shared.hpp"
#include "bindline/core/types.hpp"
#include "bindline/dispatch/functions.hpp"
#include "bindline/lifetime/adoption.hpp"
#include "bindline/lifetime/bound-classes.hpp"
#include "bindline/lifetime/resources.hpp"
#include "bindline/memory/indexing.hpp"
#include "bindline/memory/views.hpp"
#include "bindline/values/characters.hpp"
#include "bindline/values/variants.hpp"

#include <algorithm>

BINDLINE_BEGIN(memory)

namespace {

Pointer pointer_from(Handle source) {
    if (PyCapsule_CheckExact(source.ptr())) return in_capsule<Pointer>(source);
    if (is_pointer(source)) return {pointer_in(source).usable(), untyped, false};
    if (is_wrapper(source)) return {const_cast<char *>(storage_of(source).start), untyped, is_read_only(source)};
    if (is_of_value_class(source, "Text"))
        return pointer(static_cast<char *>(pointer_from(source.attr("address")).address));
    if (!PyLong_Check(source.ptr()))
        raise_error(PyExc_TypeError,
                    "a Pointer is made from an address, a pointer, a bound object or a returned char *");
    void *address = PyLong_AsVoidPtr(source.ptr());
    if (PyErr_Occurred()) throw_python_error();
    return {address, untyped, false};
}

Element element_of_dtype(Handle given) {
    const Object dtype = module_named("numpy").attr("dtype")(given);
    const Element element{to_cxx<char>(dtype.attr("kind")), to_cxx<std::size_t>(dtype.attr("itemsize"))};
    require_number(element);
    return element;
}

Object cast_pointer(Handle self, Handle to) {
    Pointer made{pointer_in(self).usable(), untyped, pointer_in(self).read_only && is_plain_pointer(self)};
    const bool is_class = PyType_Check(to.ptr());
    if (!made.address) raise_error(PyExc_ValueError, "a null pointer cannot be cast");
    if (is_class && PyType_IsSubtype(as_type(to), pointer_class())) return tied_to_pointer(to(capsule_of(&made)), self);
    if (const Bound *bound = find_bound(to)) return tied_to_pointer(view_at(bound, made.address), self);
    if (to.is(as_handle(&PyUnicode_Type))) return text_of(static_cast<const char *>(made.address));
    made.element = element_of_dtype(to);
    return tied_to_pointer(wrap_pointer(made), self);
}

// Its count of bytes, or those before the first zero.
std::string_view bytes_at(const Pointer &pointer) {
    const auto *start = static_cast<const char *>(pointer.usable());
    return {start, pointer.count == unknown_count ? std::strlen(start) : pointer.count * pointer.stride()};
}

// Bytes with no count may be anything, so the search for a zero gives up at the first that no text has.
bool looks_like_text(const Pointer &pointer) {
    const bool is_of_bytes = pointer.element.size == 1 && (pointer.element.kind == 'i' || pointer.element.kind == 'u');
    if (!is_of_bytes || pointer.is_binary || pointer.expired) return false;
    if (pointer.count != unknown_count) return true;
    constexpr unsigned char first_outside_utf8 = 0xf8;
    const auto *at = static_cast<const unsigned char *>(pointer.address);
    while (*at >= '\a' && *at < first_outside_utf8) ++at;
    return *at == 0;
}

std::string pointee_name(const Pointer &pointer) {
    if (pointer.call) return "a function";
    std::string name = pointer.read_only ? "const " : "";
    if (pointer.items) return name.append(cxx_name(*pointer.items->type));
    return name.append(pointer.element.is_number() ? pointer.element.dtype() : "void");
}

std::string describe_pointer(Handle self) {
    const Pointer &pointer = pointer_in(self);
    std::string text = class_label(self);
    if (is_plain_pointer(self)) text.append(" to ").append(pointee_name(pointer));
    if (pointer.count != unknown_count) text += formatted("[{}]", pointer.count);
    return formatted("<{} at {:#x}{}>", text, std::uintptr_t(pointer.address), pointer.expired ? ", expired" : "");
}

Object pointer_equals(Handle self, Handle other) {
    const Pointer &pointer = pointer_in(self);
    if (is_pointer(other)) return truth(pointer.address == address_of(other));
    if (PyUnicode_Check(other.ptr()) && looks_like_text(pointer)) return truth(text_of(bytes_at(pointer)).equal(other));
    if (PyBytes_Check(other.ptr()) && looks_like_text(pointer)) return truth(bytes_at(pointer) == bytes_in(other));
    if (pointer.count != unknown_count && PyList_Check(other.ptr()))
        return truth(steal(PySequence_List(self.ptr())).equal(other));
    return share(Py_NotImplemented);
}

Object pointer_text(Handle self) {
    return looks_like_text(pointer_in(self)) ? text_of(bytes_at(pointer_in(self))) : text_of(describe_pointer(self));
}

Object pointer_bytes(Handle self) {
    const std::size_t count = element_count(self);
    return bytes_of({static_cast<const char *>(address_of(self)), count * pointer_in(self).stride()});
}

Object pointer_array(const Arguments &given) {
    const Object convert = module_named("numpy").attr(given.named("copy") == Py_True ? "array" : "asarray");
    return convert(given.self().attr("view")(), Handle(given.count > 1 ? given.values[1] : Py_None));
}

Object call_pointer(const Arguments &given) {
    const Handle call = pointer_in(given.self()).call;
    if (!call) raise_error(PyExc_TypeError, "this pointer cannot be called");
    if (given.keyword_count() > 0) raise_error(PyExc_TypeError, "a pointer to a function takes no keywords");
    return call_with_keywords(call, given.from(0), Handle());
}

Object pointer_view(Handle self, std::optional<std::size_t> count) {
    return view_of(share(self), count ? *count : element_count(self));
}

// Elements, or bytes for a `void *`, as GCC has it.
Object moved_pointer(Handle self, Handle distance, int sign) {
    if (!PyIndex_Check(distance.ptr()) || !is_plain_pointer(self)) return share(Py_NotImplemented);
    const Py_ssize_t steps = sign * to_cxx<Py_ssize_t>(distance);
    Pointer made = pointer_in(self);
    made.address = static_cast<char *>(made.usable()) + steps * Py_ssize_t(made.stride());
    if (made.count != unknown_count && steps > Py_ssize_t(made.count))
        raise_error(PyExc_IndexError, "index out of range");
    made.count = made.count == unknown_count || steps < 0 ? unknown_count : made.count - std::size_t(steps);
    return tied_to_pointer(type_of(self)(capsule_of(&made)), self);
}

Object pointer_minus(Handle self, Handle other) {
    if (!is_pointer(other)) return moved_pointer(self, other, -1);
    const auto stride = std::intptr_t(pointer_in(self).stride());
    if (std::intptr_t(pointer_in(other).stride()) != stride)
        raise_error(PyExc_TypeError, "the pointers lead to different types");
    return to_object((std::intptr_t(address_of(self)) - std::intptr_t(address_of(other))) / stride);
}

void add_pointer_methods(Handle cls) {
    add_constructor(cls, "__init__",
                    target(+[](Unbuilt self, Handle source) { self.own(new Pointer(pointer_from(source))); }), {});
    method(cls, "__init__", [construct = cls.attr("__init__")](Handle self, Handle source) {
        construct(self, source);
        if (is_wrapper(source)) tie_to(self, source, false);
    });
    method(cls, "__int__", [](Handle self) { return std::uintptr_t(pointer_in(self).address); });
    method(cls, "__eq__", [](Handle self, Handle other) { return pointer_equals(self, other); });
    define(cls, "__hash__", cls.attr("__int__"));
    method(cls, "__add__", [](Handle self, Handle distance) { return moved_pointer(self, distance, 1); });
    define(cls, "__radd__", cls.attr("__add__"));
    method(cls, "__sub__", [](Handle self, Handle other) { return pointer_minus(self, other); });
    method(cls, "__repr__", [](Handle self) { return describe_pointer(self); });
    method(cls, "__str__", [](Handle self) { return pointer_text(self); });
    method(cls, "__bytes__", [](Handle self) { return pointer_bytes(self); });
    method(cls, "__array__", [](const Arguments &given) { return pointer_array(given); });
    method(cls, "__call__", [](const Arguments &given) { return call_pointer(given); });
    add_function(cls, "view", target(pointer_view), {arg("count", none()), "The first `count` elements, not copied."},
                 Role::method);
    method(
        cls, "string", [](Handle self) { return bytes_of(static_cast<const char *>(pointer_in(self).usable())); },
        "A copy of the bytes before the first zero.");
    method(
        cls, "cast", [](Handle self, Handle to) { return cast_pointer(self, to); },
        "The same address as a bound class, a handle class, `str` or a pointer to a dtype.");
    closable(cls);
    indexable(cls, true);
}

struct CallableResult final : CallStep {
    Object call;

    void finish(const Frame &, Handle result) const override {
        if (result && is_pointer(result)) pointer_in(result).call = call;
    }
};

} // namespace

void define_pointer(Handle scope, const char *name) {
    if (pointer_class()) {
        define(scope, name, as_handle(pointer_class()));
        return;
    }
    const Handle cls = define_class<Pointer, void>(scope, name, runtime_digest, 0, "An address from the library.");
    pointer_class() = as_type(cls);
    add_pointer_methods(cls);
}

Handle make_handle_class(Handle scope, const char *name, const std::type_info &pointer_type) {
    const Handle base = as_handle(pointer_class());
    const Object members = dict_of(
        {{"__module__", module_name(scope)}, {"__slots__", Tuple()}, {"__doc__", text_of("An opaque handle.")}});
    Object cls = type_of(base)(name, tuple_of(base), members);
    deny_sequence(cls);
    define(scope, name, cls);
    set_identity(cls, pointer_type.name());
    return cls.release();
}

void closable(Handle cls) {
    method(cls, "__enter__", [](Object self) { return self; });
    method(cls, "__exit__", [](Handle self, Handle, Handle, Handle) {
        require_no_views(address_of(self));
        if (const std::exception_ptr error = free_resource(self)) std::rethrow_exception(error);
    });
}

void zeroed(Handle cls, std::size_t size, std::initializer_list<const char *> fields) {
    cls.set_attr("_bindline_size", integer_of(size));
    const std::vector<std::string> names(fields.begin(), fields.end());
    method(cls, "__init__", [size, names, construct = cls.attr("__init__")](const Arguments &given) {
        if (given.count == 2 && given.keyword_count() == 0)
            return call_with_keywords(construct, given.from(0), Handle());
        if (given.count > names.size() + 1)
            raise_error(PyExc_TypeError, "the struct has only %zu fields", names.size());
        const Object memory = as_handle(&PyByteArray_Type)(size);
        construct(given.self(), std::uintptr_t(bytes_in(memory).data()));
        tie_to(given.self(), memory, false);
        for (std::size_t at = 1; at < given.count; ++at) given.self().set_attr(names[at - 1].c_str(), given.values[at]);
        for (std::size_t at = 0; at < given.keyword_count(); ++at) {
            const std::string name = printed_text(given.keyword(at));
            if (std::find(names.begin(), names.end(), name) == names.end())
                raise_error(PyExc_TypeError, "the struct has no field '%s'", name.c_str());
            given.self().set_attr(name.c_str(), given.values[given.count + at]);
        }
        return none();
    });
}

Object calling(Object get, Object call) {
    return native([getter = std::move(get), caller = std::move(call)](Arguments owner) {
        Object made = call_with_keywords(getter, owner.from(0), Handle());
        if (is_pointer(made)) pointer_in(made).call = caller;
        return made;
    });
}

Extra result_calls(Object call) {
    return extra([own = std::move(call)](Binding &binding) { step_of<CallableResult>(binding).call = own; });
}

BINDLINE_END()
