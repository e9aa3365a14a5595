// What makes a bound class behave as Python expects: keyword construction, pickling, copying and `repr`.
#pragma once

#include "iteration.hpp"

namespace bindline BINDLINE_HIDDEN {

using Names = std::vector<const char *>;

inline py::object class_name(py::handle object) { return py::type::handle_of(object).attr("__name__"); }

// Lets the default constructor take the fields, by position or by keyword.
inline void keyword_constructor(py::handle cls, Names fields) {
    py::object construct = cls.attr("__init__");
    auto initialize = [construct, fields](py::handle self, const py::args &given, const py::kwargs &named) {
        auto fail = [&](const char *problem, py::handle detail) { return py::type_error(py::str("{}() {} {!r}").format(class_name(self), problem, detail)); };
        if (given.size() > fields.size()) throw fail("got too many arguments; its fields are", py::cast(fields));
        construct(self);
        for (std::size_t index = 0; index < given.size(); ++index) py::setattr(self, fields[index], given[index]);
        for (auto [key, value] : named) {
            const auto name = key.cast<std::string>();
            const auto position = std::size_t(std::find(fields.begin(), fields.end(), name) - fields.begin());
            if (position == fields.size()) throw fail("got an unexpected keyword argument", key);
            if (position < given.size()) throw fail("got multiple values for argument", key);
            py::setattr(self, key, value);
        }
    };
    method(cls, "__init__", initialize, "Takes the fields by position or keyword. The others have their C++ default, or zero.");
    std::string parameters = std::count_if(fields.begin(), fields.end(), [](std::string_view name) { return name == "self"; }) ? "self_" : "self";
    for (const char *name : fields) parameters += std::string(", ") + name + "=...";
    set_signature(cls.attr("__init__"), parameters);
}

// Pickles an aggregate as the arguments of its constructor.
inline void pickle_fields(py::handle cls, Names fields) {
    method(cls, "__reduce__", [fields](py::handle self) {
        py::list values;
        for (const char *name : fields) values.append(self.attr(name));
        return py::make_tuple(py::type::handle_of(self), py::tuple(values), py::getattr(self, "__dict__", py::none()));
    });
}

// A class would otherwise inherit the pickling of its base, which lacks its own fields.
inline void refuse_pickling(py::handle cls) {
    method(cls, "__reduce__", [](py::handle self) { throw py::type_error(py::str("cannot pickle a {}").format(class_name(self))); });
}

// Identity would give another answer than C++'s `==` does.
inline void refuse_comparing(Handle cls) {
    method(cls, "__eq__", [cls](Handle self, Handle other) -> Object {
        if (self.is(other) || !py::isinstance(other, cls)) return share(Py_NotImplemented);
        throw py::type_error(py::str("C++ has an == for {}, but it is not bound; the report says why").format(class_name(self)));
    });
}

inline void repr_fields(py::handle cls, Names fields) {
    method(cls, "__repr__", [fields](py::handle self) {
        py::list parts;
        for (const char *name : fields) parts.append(py::str("{}={!r}").format(name, self.attr(name)));
        return py::str("{}({})").format(class_name(self), py::str(", ").attr("join")(parts));
    });
}

inline void repr_from_str(py::handle cls) {
    method(cls, "__repr__", [](py::handle self) {
        return py::str("<{} {}>").format(class_name(self), self).attr("encode")("utf-8", "backslashreplace").attr("decode")();
    });
}

inline void define_copy(Handle cls, Object copier, void (*reassign)(Handle, Handle)) {
    auto copy = [cls, copier](Handle self) {
        if (!py::type::handle_of(self).is(cls)) {
            throw py::type_error(py::str("a {} cannot be copied: only its base {} can").format(class_name(self), cls.attr("__name__")));
        }
        // The copy holds the same pointers as the original, so it needs the same objects.
        Object result = copier(self);
        Keeper(result).inherit(self, false);
        return result;
    };
    method(cls, "__copy__", copy);
    method(cls, "__deepcopy__", [copy](Handle self, Handle) { return copy(self); });
    registry().classes[reinterpret_cast<PyTypeObject *>(cls.ptr())].reassign = reassign;
}

template <class T> Handle copy_object(Call &call, const Callee &, Frame &) {
    const T &original = call.args[0].cast<const T &>();
    if constexpr (std::is_polymorphic_v<T>) {
        if (typeid(original) != typeid(T) && !dynamic_cast<const py::trampoline_self_life_support *>(std::addressof(original))) {
            throw py::type_error("this object cannot be copied: its class is not bound, and derives from " + py::type_id<T>());
        }
    }
    return py::cast(new T(original), py::return_value_policy::take_ownership).release();
}

// It needs no `operator=`, which a class may lack or may declare and fail to compile.
template <class T> void reassign_object(Handle wrapper, Handle source) noexcept {
    T *object = std::addressof(wrapper.cast<T &>());
    std::destroy_at(object);
    ::new (static_cast<void *>(object)) T(source.cast<const T &>());
}

template <class T> void copyable(Handle cls) {
    static constexpr TypeText any = Described<py::detail::make_caster<Handle>>::text, types[] = {any, any};
    define_copy(cls, Function({copy_object<T>, Callee(nullptr), types, 1}, {}), reassign_object<T>);
}

[[noreturn]] inline void only_for_subclasses(const char *name) {
    throw py::type_error(std::string(name) + " is abstract or has a protected constructor; derive a Python class from it");
}

// Whether an abstract class can be default-constructed shows only in a class that derives from it.
template <class Trampoline> Trampoline *make_default() {
    if constexpr (std::is_default_constructible_v<Trampoline>) return new Trampoline();
    else throw py::type_error("the C++ class has no default constructor");
}
}  // namespace bindline
