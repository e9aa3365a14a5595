// What makes a bound class behave as Python expects: keyword construction, pickling, copying and `repr`.
#pragma once

#include "iteration.hpp"

namespace bindline BINDLINE_HIDDEN {

using Names = std::vector<const char *>;
using GivenNames = std::initializer_list<const char *>;

inline Object class_name(Handle object) { return type_of(object).attr("__name__"); }

// A constructor that takes the fields, by position or by keyword, after the default one has run.
class KeywordConstructor {
public:
    KeywordConstructor(Handle own, Names names) : cls(own), plain(Object(cls.attr("__init__")).release()), construct(*bindings_of(plain)), fields(std::move(names)) {}

    Object operator()(Arguments given) const {
        const Handle self = self_in(given);
        if (given.count - 1 > fields.size()) fail(self, "got too many arguments; its fields are", to_object(fields));
        steal(dispatch_anywhere(construct, {given.values, 1, nullptr}));
        // The fields are bound after the constructor is.
        if (numbers.empty()) {
            for (const char *name : fields) numbers.push_back(registry().classes[as_type(cls)].numbers[name]);
        }
        const bool is_direct = type_of(self).is(cls) && !is_read_only(self);
        char *object = is_direct ? const_cast<char *>(storage_of(self).start) : nullptr;
        for (std::size_t at = 1; at < given.count; ++at) set(self, object, at - 1, given.values[at]);
        for (std::size_t at = 0; at < given.keyword_count(); ++at) {
            const auto position = std::size_t(std::find(fields.begin(), fields.end(), printed_text(given.keyword(at))) - fields.begin());
            if (position == fields.size()) fail(self, "got an unexpected keyword argument", given.keyword(at));
            if (position < given.count - 1) fail(self, "got multiple values for argument", given.keyword(at));
            set(self, object, position, given.values[given.count + at]);
        }
        return none();
    }

private:
    [[noreturn]] static void fail(Handle self, const char *problem, Handle detail) { throw type_error(formatted("{}() {} {!r}", class_name(self), problem, detail)); }

    void set(Handle self, char *object, std::size_t position, Handle value) const {
        const NumberField &number = numbers[position];
        if (!object || !number.store || !number.store(object + number.offset, value)) self.attr(fields[position]) = value;
    }

    Handle cls, plain;
    const Binding &construct;
    Names fields;
    mutable std::vector<NumberField> numbers;
};

BINDLINE_COLD inline void keyword_constructor(Handle cls, GivenNames fields) {
    std::string parameters = std::count_if(fields.begin(), fields.end(), [](std::string_view name) { return name == "self"; }) ? "(self_" : "(self";
    for (const char *name : fields) parameters += std::string(", ") + name + "=...";
    method(cls, "__init__", KeywordConstructor(cls, fields), "Takes the fields by position or keyword. The others have their C++ default, or zero.", parameters + ")");
}

// Pickles an aggregate as the arguments of its constructor.
BINDLINE_ONCE void pickle_fields(Handle cls, GivenNames fields) {
    method(cls, "__reduce__", [fields = Names(fields)](Handle self) {
        List values;
        for (const char *name : fields) values.append(self.attr(name));
        return tuple_of(type_of(self), Tuple(values), attribute_or(self, "__dict__", none()));
    });
}

// A class would otherwise inherit the pickling of its base, which lacks its own fields.
BINDLINE_ONCE void refuse_pickling(Handle cls) {
    method(cls, "__reduce__", [](Handle self) { throw type_error(formatted("cannot pickle a {}", class_name(self))); });
}

// Identity would give another answer than C++'s `==` does.
BINDLINE_ONCE void refuse_comparing(Handle cls) {
    method(cls, "__eq__", [cls](Handle self, Handle other) -> Object {
        if (self.is(other) || !is_instance(other, cls)) return share(Py_NotImplemented);
        throw type_error(formatted("C++ has an == for {}, but it is not bound; the report says why", class_name(self)));
    });
}

BINDLINE_ONCE void repr_fields(Handle cls, GivenNames fields) {
    method(cls, "__repr__", [fields = Names(fields)](Handle self) {
        List parts;
        for (const char *name : fields) parts.append(formatted("{}={!r}", name, self.attr(name)));
        return formatted("{}({})", class_name(self), text_of(", ").attr("join")(parts));
    });
}

BINDLINE_ONCE void repr_from_str(Handle cls) {
    method(cls, "__repr__", [](Handle self) {
        return text_of(formatted("<{} {}>", class_name(self), self)).attr("encode")("utf-8", "backslashreplace").attr("decode")();
    });
}

// How the objects of one class are copied.
struct Copying {
    void *(*copy)(const void *);
    void (*reassign)(void *, const void *);
    // Null unless the class is polymorphic.
    bool (*is_whole)(const void *);
};

BINDLINE_ONCE PyObject *copy_object(const Call &call, const Callee &callee, Frame &) {
    const Copying &how = *callee.as<const Copying *>();
    const Bound *bound = bound_of(call.args[0]);
    const void *original = object_in(bound, call.args[0]);
    if (how.is_whole && !how.is_whole(original)) throw type_error("this object cannot be copied: its class is not bound, and derives from " + cxx_name(cxx_type(bound)));
    return wrap_new(bound, how.copy(original)).ptr();
}

BINDLINE_ONCE void define_copy(Handle cls, const Copying &how) {
    static constexpr TypeText any = Described<Caster<Handle>>::text, types[] = {any, any};
    auto copy = [cls, copier = function_of({copy_object, Callee(&how), types, 1}, {})](Handle self) {
        if (!type_of(self).is(cls)) {
            throw type_error(formatted("a {} cannot be copied: only its base {} can", class_name(self), cls.attr("__name__")));
        }
        // The copy holds the same pointers as the original, so it needs the same objects.
        Object result = copier(self);
        Keeper(result).inherit(self, false);
        return result;
    };
    method(cls, "__copy__", copy);
    method(cls, "__deepcopy__", [copy](Handle self, Handle) { return copy(self); });
    registry().classes[as_type(cls)].reassign = how.reassign;
}

// It needs no `operator=`, which a class may lack or may declare and fail to compile.
template <class T> void reassign_object(void *object, const void *source) noexcept {
    static_cast<T *>(object)->~T();
    ::new (object) T(*static_cast<const T *>(source));
}

template <class T> bool is_whole(const void *object) {
    const T &own = *static_cast<const T *>(object);
    return typeid(own) == typeid(T) || dynamic_cast<const Trampoline *>(static_cast<const T *>(object));
}

template <class T> constexpr Copying copying_of() {
    if constexpr (std::is_polymorphic_v<T>) return {new_copy<T>, reassign_object<T>, is_whole<T>};
    else return {new_copy<T>, reassign_object<T>, nullptr};
}
template <class T> inline constexpr Copying copying = copying_of<T>();

template <class T> BINDLINE_ALWAYS_INLINE inline void copyable(Handle cls) { define_copy(cls, copying<T>); }

[[noreturn]] BINDLINE_ONCE void only_for_subclasses(const char *name) {
    throw type_error(std::string(name) + " is abstract or has a protected constructor; derive a Python class from it");
}

// Whether an abstract class can be default-constructed shows only in a class that derives from it.
template <class Derived> Derived *make_default() {
    if constexpr (std::is_default_constructible_v<Derived>) return new Derived();
    else throw type_error("the C++ class has no default constructor");
}
}  // namespace bindline
