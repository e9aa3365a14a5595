// Lets bindline use nanobind's casters, for a module that has hand-written code or Eigen's matrices.
#pragma once

#include "bindline/backends/nanobind/prelude.hpp"
#include "bindline/support.hpp"

#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>

namespace bindline BINDLINE_HIDDEN {

template <std::size_t Length, class... Types> constexpr auto own_name(const nb::detail::descr<Length, Types...> &name) {
    return with_text<TypeName<Length, Types...>>(name.text);
}

template <class T, class Own = nb::detail::make_caster<T>> struct LibraryCaster : Own {
    static constexpr auto name = own_name(Own::Name);
    static constexpr const ArrayNeeds *needs = library_needs<T>;
    template <class U> using cast_op_type = typename Own::template Cast<U>;

    bool load(Handle source, bool convert) {
        nb::detail::cleanup_list made(nullptr);
        const bool is_loaded =
            this->from_python(source.ptr(), convert ? std::uint32_t(nb::detail::cast_flags::convert) : 0, &made);
        for (std::size_t at = 1; is_loaded && at < made.size(); ++at) stand_in(made[at]);
        made.release();
        return is_loaded || (convert && load_as_array(source));
    }

    template <class Given> static Handle cast(Given &&source, Policy policy, Handle parent) {
        nb::detail::cleanup_list made(parent.ptr());
        const Handle result = Own::from_cpp(std::forward<Given>(source), nb::rv_policy::value(policy), &made).ptr();
        made.release();
        if (!result && !PyErr_Occurred())
            raise_error(PyExc_TypeError, "this %s cannot be converted", cxx_name(typeid(T)).c_str());
        return result;
    }

private:
    // nanobind takes no list for a matrix.
    bool load_as_array(Handle source) {
        const bool is_list = PyList_Check(source.ptr()) || PyTuple_Check(source.ptr());
        if (!is_list || !std::strstr(name.text, "ndarray")) return false;
        const Object array = take(PyObject_CallMethod(module_named("numpy").ptr(), "asarray", "(O)", source.ptr()));
        if (!array) return decline();
        stand_in(array);
        return load(array, true);
    }
};

template <class T>
struct default_caster<T, std::enable_if_t<!nb::detail::is_base_caster_v<nb::detail::make_caster<T>>>>
    : LibraryCaster<T> {};

template <class T>
constexpr bool
    is_library_object<T, std::void_t<decltype(static_cast<const nb::detail::api_tag *>(std::declval<T *>()))>> =
        std::is_class_v<T>;

template <> struct type_caster<nb::args> : LibraryCaster<nb::args>, Rest {};
template <> struct type_caster<nb::kwargs> : LibraryCaster<nb::kwargs>, RestOfKeywords {};

// For a class that hand-written code binds. Its objects have no ties, so a view keeps the call's first argument.
template <class T> struct ElsewhereCaster : LibraryCaster<T> {
    template <class U> using cast_op_type = ViewedAs<U>;

    bool load(Handle source, bool convert) {
        if (source.is_none()) return convert;
        if (!LibraryCaster<T>::load(source, convert)) return false;
        object = LibraryCaster<T>::operator T *();
        return true;
    }
    operator T *() { return object; }
    operator T &() {
        if (!object) throw_null_reference();
        return *object;
    }

    template <class Given> static Handle cast(Given &&source, Policy policy, Handle parent) {
        const bool is_view = policy == Policy::reference && parent;
        return LibraryCaster<T>::cast(std::forward<Given>(source), is_view ? Policy::reference_internal : policy,
                                      parent);
    }

private:
    T *object = nullptr;
};

// What hand-written code has as `cls`: bindline's `def`, on an object of nanobind's.
template <class Self> struct LibraryClass : ClassScope<Self> {
    explicit LibraryClass(const ClassScope<Self> &own) : ClassScope<Self>(own) {}

    operator nb::handle() const { return this->ptr(); }
    auto attr(const char *name) const { return nb::handle(this->ptr()).attr(name); }
};

} // namespace bindline

#define BINDLINE_LIBRARY_MODULE(name, variable) BINDLINE_MODULE_AS(nanobind::module_, name, variable)
