// Fields, variables and constants.
#pragma once

#include "containers.hpp"

#include <typeinfo>

namespace bindline BINDLINE_HIDDEN {

inline void property(py::handle cls, const char *name, py::object get, py::object set, const char *doc) {
    define(cls, name, py::handle(reinterpret_cast<PyObject *>(&PyProperty_Type))(get, set, py::none(), doc));
}

// A static member or a namespace's variable. The accessors take no object.
inline void variable(py::handle scope, const char *name, py::object get, py::object set, const char *doc) {
    py::object getter = py::cpp_function([get](py::handle) { return get(); });
    py::object setter = set.is_none() ? set : py::cpp_function([set](py::handle, py::handle value) { set(value); });
    if (!PyModule_Check(scope.ptr())) {
        py::handle type(reinterpret_cast<PyObject *>(py::detail::get_internals().static_property_type));
        return define(scope, name, type(getter, setter, py::none(), doc));
    }
    // A module gets properties by getting a class of its own. The entry in its dictionary is for `dir`.
    if (PyModule_CheckExact(scope.ptr())) {
        py::handle module_type(reinterpret_cast<PyObject *>(&PyModule_Type));
        scope.attr("__class__") = py::type::handle_of(module_type)("module", py::make_tuple(module_type), py::dict());
    }
    scope.attr("__dict__")[name] = py::none();
    property(py::type::handle_of(scope), name, getter, setter, doc);
}

inline void constant(py::handle scope, const char *name, py::object value, const char *doc = "") {
    if (!PyObject_TypeCheck(scope.ptr(), py::detail::get_internals().default_metaclass)) define(scope, name, value);
    else variable(scope, name, py::cpp_function([value] { return value; }), py::none(), doc);
}

// A field as an offset, so that all fields of one type share their accessors' code.
struct FieldPlace {
    const std::type_info *owner;
    std::ptrdiff_t offset;
};

inline void *field_in(Call &call, const Callee &callee) {
    const auto place = callee.as<FieldPlace>();
    py::detail::type_caster_generic caster(*place.owner);
    if (!caster.load(call.args[0], false) || !caster.value) throw py::reference_cast_error();
    return static_cast<char *>(caster.value) + place.offset;
}

template <class T> py::handle get_field(Call &call, const Callee &callee, Frame &) {
    return py::detail::make_caster<typename Returned<T>::type>::cast(*static_cast<const T *>(field_in(call, callee)), call.func.policy, call.parent);
}

template <class T> py::handle set_field(Call &call, const Callee &callee, Frame &frame) {
    caster_for<T> caster;
    frame.loading = 1;
    if (!caster.load(call.args[1], true)) return PYBIND11_TRY_NEXT_OVERLOAD;
    T &stored = *static_cast<T *>(field_in(call, callee));
    const auto &value = py::detail::cast_op<const typename Loaded<T>::type &>(caster);
    {
        const Running running(frame, std::is_trivially_destructible_v<T>);
        stored = value;
    }
    return py::none().release();
}

template <class T> py::handle field_item(Call &call, const Callee &callee, Frame &) {
    return use_item(*static_cast<T *>(field_in(call, callee)), ItemUse(call.args[1].cast<int>()), call.args[2], call.args[3]).release();
}

struct FieldType {
    decltype(Target::convert) get, set, item;
    TypeText text;
    bool is_object, is_const;
};

BINDLINE_COLD inline void define_field(py::handle cls, const char *name, FieldPlace place, const FieldType &type, Live live, const char *doc) {
    const Callee data(place);
    static constexpr TypeText any = Described<py::detail::make_caster<py::handle>>::text, none = Described<py::detail::make_caster<py::none>>::text;
    const auto *types = new TypeText[3]{any, type.text, none};
    const Target getter{type.get, data, types, 1};
    py::object get = type.is_object ? Function(getter, {type.is_const ? const_view<0>() : member_view<0>()})
                                    : Function(getter, {py::return_value_policy::copy});
    Object set = type.set ? Object(Function({type.set, data, types, 2}, {writes<0>()})) : py::none();
    Function::label(set, name);
    static constexpr TypeText anything[] = {any, any, any, any, any};
    const Target item{type.item, data, anything, 4};
    if (type.item) make_live(get, set, live, Function(item, {}), Function(item, {writes<0>()}));
    else make_live(get, set, live);
    property(cls, name, get, set, doc);
}

template <bool Writable, class F> constexpr FieldType field_type() {
    using T = std::remove_cv_t<F>;
    FieldType type{get_field<T>, nullptr, nullptr, Described<py::detail::make_caster<T>>::text, has_identity<T>(), std::is_const_v<F>};
    if constexpr (Writable) type.set = set_field<T>;
    if constexpr (Writable && has_items<T> && !has_identity<T>()) type.item = field_item<T>;
    return type;
}

template <bool Writable, class T, class F> void field(py::handle cls, const char *name, F T::*member, Live live, const char *doc) {
    std::ptrdiff_t offset;
    static_assert(sizeof member == sizeof offset, "in the Itanium ABI a pointer to a field is its offset");
    std::memcpy(&offset, &member, sizeof offset);
    define_field(cls, name, {&typeid(T), offset}, field_type<Writable, F>(), live, doc);
}

template <class Array, std::size_t... Dimension> py::tuple shape_of(std::index_sequence<Dimension...>) {
    return py::make_tuple(std::extent_v<Array, Dimension>...);
}

// The wrapper through which Python reached an object.
template <class T> py::object wrapper_of(const T &object) { return py::cast(std::addressof(object), py::return_value_policy::reference); }

template <class Array> py::object array_view(Array &array, py::handle owner) {
    using T = std::remove_all_extents_t<Array>;
    py::tuple shape = shape_of<Array>(std::make_index_sequence<std::rank_v<Array>>());
    return numpy_view(const_cast<std::remove_cv_t<T> *>(reinterpret_cast<T *>(&array)), element_of<T>(), shape, py::none(), std::is_const_v<T> || is_read_only(owner), owner);
}

// A field that pybind11 converts to an array, such as an Eigen matrix, as a view on its object.
template <class T> py::object converted_view(T &value, py::handle owner) {
    if (is_read_only(owner)) return guarded_array(py::cast(std::as_const(value), py::return_value_policy::reference_internal, owner), owner);
    return guarded_array(py::cast(value, py::return_value_policy::reference_internal, owner), owner);
}

// An array of anything but numbers. Objects are views.
template <class T, std::size_t N> py::list to_list(T (&array)[N]) {
    py::list list;
    for (T &element : array) {
        if constexpr (std::is_array_v<T>) list.append(to_list(element));
        else list.append(to_python(element));
    }
    return list;
}

template <class T, std::size_t N> void assign_array(T (&array)[N], const py::sequence &values) {
    if (values.size() != N) throw py::value_error("expected " + std::to_string(N) + " elements, not " + std::to_string(values.size()));
    if constexpr (std::is_array_v<T>) {
        for (std::size_t index = 0; index < N; ++index) assign_array(array[index], values[index]);
    } else {
        // All are converted first: one may be wrong, or be a view on this very array.
        py::detail::make_caster<std::vector<T>> converted;
        if (!converted.load(values, true)) throw py::type_error("an element has the wrong type");
        std::vector<T> &elements = converted;
        std::copy(elements.begin(), elements.end(), array);
    }
}

template <std::size_t N> py::object text_in(const char (&array)[N]) {
    return text_or_bytes(array, std::size_t(std::find(array, array + N, '\0') - array));
}

template <std::size_t N> void assign_text(char (&array)[N], const std::string &text) {
    if (text.size() >= N) throw py::value_error("the text must be shorter than " + std::to_string(N) + " bytes");
    std::fill(std::copy(text.begin(), text.end(), array), array + N, '\0');
}
}  // namespace bindline
