// Enums that hold any value of their underlying type, as they do in C++.
#pragma once

#include "conversions.hpp"

#include <pybind11/native_enum.h>

namespace bindline __attribute__((visibility("hidden"))) {

// Gives an `IntEnum` a member for each value that has no enumerator, and lets its members be combined.
inline void open_enum(py::handle cls) {
    py::handle integer(reinterpret_cast<PyObject *>(&PyLong_Type));
    py::cpp_function missing([integer](py::handle type, py::handle value) -> py::object {
        if (!PyLong_Check(value.ptr())) return py::none();
        py::object member = integer.attr("__new__")(type, value);
        member.attr("_value_") = integer(value);
        member.attr("_name_") = py::str(integer(value));
        return type.attr("_value2member_map_").attr("setdefault")(integer(value), member);
    });
    cls.attr("_missing_") = py::reinterpret_steal<py::object>(PyClassMethod_New(missing.ptr()));
    for (const char *name : {"__or__", "__and__", "__xor__"}) {
        method(cls, name, [cls, combine = py::object(integer.attr(name))](py::handle self, py::handle other) {
            py::object result = combine(self, other);
            return py::isinstance(other, cls) ? cls(result) : result;
        });
    }
}

template <class E> inline PyObject *enum_class = nullptr;

// For an enum that `py::native_enum` cannot hold: one whose underlying type is a character or bool. An enum that has
// no class here, such as one from outside the kept files, crosses as a plain integer.
template <class E> struct integer_enum_caster {
    using Underlying = std::underlying_type_t<E>;
    using Wide = std::conditional_t<std::is_signed_v<Underlying>, long long, unsigned long long>;
    PYBIND11_TYPE_CASTER(E, py::detail::const_name("int"));

    bool load(py::handle source, bool convert) {
        py::detail::make_caster<Wide> wide;
        if ((enum_class<E> && !py::isinstance(source, enum_class<E>)) || !wide.load(source, convert)) return false;
        value = static_cast<E>(Wide(wide));
        return static_cast<Wide>(value) == Wide(wide);
    }
    static py::handle cast(E source, py::return_value_policy, py::handle) {
        py::int_ number(static_cast<Wide>(source));
        return (enum_class<E> ? py::handle(enum_class<E>)(number) : py::object(number)).release();
    }
};

inline py::object qualified_name(py::handle scope, const char *name) {
    return PyModule_Check(scope.ptr()) ? py::str(name) : py::str("{}.{}").format(scope.attr("__qualname__"), name);
}

// The same interface as `py::native_enum`.
template <class E> class character_enum {
public:
    character_enum(py::handle parent, const char *own_name, const char *base_name, const char *text) : scope(parent), name(own_name), base(base_name), doc(text) {}

    character_enum &value(const char *enumerator, E number, const char * = nullptr) {
        members.append(py::make_tuple(enumerator, number));
        return *this;
    }
    void finalize() {
        py::object create = py::module_::import("enum").attr(base + std::strlen("enum."));
        py::object type = create(name, members, py::arg("module") = module_name(scope), py::arg("qualname") = qualified_name(scope, name));
        type.attr("__doc__") = doc;
        scope.attr(name) = type;
        enum_class<E> = type.release().ptr();
    }

private:
    py::handle scope;
    const char *name, *base, *doc;
    py::list members;
};
}  // namespace bindline
