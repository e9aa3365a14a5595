// Fields, variables and constants.
#pragma once

#include "containers.hpp"

#include <typeinfo>

namespace bindline BINDLINE_HIDDEN {

BINDLINE_ONCE void property(Handle cls, const char *name, Object get, Object set, const char *doc) {
    define(cls, name, Handle(reinterpret_cast<PyObject *>(&PyProperty_Type))(get, set, none(), doc));
}

// A static member or a namespace's variable. The accessors take no object.
BINDLINE_ONCE void variable(Handle scope, const char *name, Object get, Object set, const char *doc) {
    Object getter = native([get](Handle) { return get(); });
    Object setter = set.is_none() ? set : native([set](Handle, Handle value) { set(value); });
    if (!PyModule_Check(scope.ptr())) return define_static(scope, name, getter, setter, doc);
    // A module gets properties by getting a class of its own. The entry in its dictionary is for `dir`.
    if (PyModule_CheckExact(scope.ptr())) {
        Handle module_type(reinterpret_cast<PyObject *>(&PyModule_Type));
        scope.attr("__class__") = type_of(module_type)("module", tuple_of(module_type), dict_of());
    }
    scope.attr("__dict__")[name] = none();
    property(type_of(scope), name, getter, setter, doc);
}

BINDLINE_ONCE void constant(Handle scope, const char *name, Object value, const char *doc = "") {
    if (!find_bound(scope)) define(scope, name, value);
    else variable(scope, name, native([value]() { return value; }), none(), doc);
}

// A field as an offset, so that all fields of one type share their accessors' code.
struct FieldPlace {
    const Bound *owner;
    std::ptrdiff_t offset;
};

inline void *field_in(const Call &call, const Callee &callee) {
    const auto place = callee.as<FieldPlace>();
    void *object;
    if (!load_object(place.owner, call.args[0], false, object) || !object) throw_null_reference();
    return static_cast<char *>(object) + place.offset;
}

template <class T> BINDLINE_NOINLINE PyObject *get_field(const Call &call, const Callee &callee, Frame &) {
    return checked(Caster<typename Returned<T>::type>::cast(*static_cast<const T *>(field_in(call, callee)), call.effects.policy, call.parent()));
}

template <class T> BINDLINE_NOINLINE PyObject *set_field(const Call &call, const Callee &callee, Frame &frame) {
    caster_for<T> caster;
    frame.loading = 1;
    if (!caster.load(call.args[1], true)) return nullptr;
    T &stored = *static_cast<T *>(field_in(call, callee));
    const auto &value = cast_op<const typename Loaded<T>::type &>(caster);
    {
        const Running running(frame, std::is_trivially_destructible_v<T>);
        stored = value;
    }
    return none().release().ptr();
}

template <class T> BINDLINE_NOINLINE bool store_number(void *field, Handle value) {
    Caster<T> caster;
    return caster.load(value, true) && (*static_cast<T *>(field) = cast_op<T>(caster), true);
}

template <class T> PyObject *field_item(const Call &call, const Callee &callee, Frame &) {
    return use_item(*static_cast<T *>(field_in(call, callee)), ItemUse(to_cxx<int>(call.args[1])), call.args[2], call.args[3]).release().ptr();
}

struct FieldType {
    decltype(Target::convert) get, set, item;
    TypeText text;
    bool is_object, is_const;
    decltype(NumberField::store) store = nullptr;
};

BINDLINE_COLD inline void define_field(Handle cls, const char *name, const std::type_info &owner, std::ptrdiff_t offset, const FieldType &type, Live live, const char *doc) {
    const Callee data(FieldPlace{find_bound(owner), offset});
    if (type.store && find_bound(owner) == find_bound(cls)) registry().classes[as_type(cls)].numbers[name] = {offset, type.store};
    static constexpr TypeText any = Described<Caster<Handle>>::text, nothing = Described<Caster<Nothing>>::text;
    const auto *types = new TypeText[3]{any, type.text, nothing};
    const Target getter{type.get, data, types, 1};
    Object get = type.is_object ? function_of(getter, {type.is_const ? const_view<0>() : member_view<0>()})
                                : function_of(getter, {Policy::copy});
    Object set = type.set ? Object(function_of({type.set, data, types, 2}, {writes<0>()})) : none();
    label(set, name);
    static constexpr TypeText anything[] = {any, any, any, any, any};
    const Target item{type.item, data, anything, 4};
    if (type.item) make_live(get, set, live, function_of(item, {}), function_of(item, {writes<0>()}));
    else make_live(get, set, live);
    property(cls, name, get, set, doc);
}

template <bool Writable, class F> constexpr FieldType field_type_of() {
    using T = std::remove_cv_t<F>;
    FieldType type{get_field<T>, nullptr, nullptr, Described<Caster<T>>::text, has_identity<T>(), std::is_const_v<F>};
    if constexpr (Writable) type.set = set_field<T>;
    if constexpr (Writable && std::is_arithmetic_v<T> && !is_character<T>) type.store = store_number<T>;
    if constexpr (Writable && has_items<T> && !has_identity<T>()) type.item = field_item<T>;
    return type;
}

template <bool Writable, class F> inline constexpr FieldType field_type = field_type_of<Writable, F>();

template <bool Writable, class T, class F> BINDLINE_ALWAYS_INLINE inline void field(Handle cls, const char *name, F T::*member, Live live, const char *doc) {
    std::ptrdiff_t offset;
    static_assert(sizeof member == sizeof offset, "in the Itanium ABI a pointer to a field is its offset");
    std::memcpy(&offset, &member, sizeof offset);
    define_field(cls, name, typeid(T), offset, field_type<Writable, F>, live, doc);
}

template <class Array, std::size_t... Dimension> Tuple shape_of(std::index_sequence<Dimension...>) {
    return tuple_of(std::extent_v<Array, Dimension>...);
}

// The wrapper through which Python reached an object.
template <class T> Object wrapper_of(const T &object) { return to_object(std::addressof(object), Policy::reference); }

template <class Array> Object array_view(Array &array, Handle owner) {
    using T = std::remove_all_extents_t<Array>;
    Tuple shape = shape_of<Array>(std::make_index_sequence<std::rank_v<Array>>());
    return numpy_view(const_cast<std::remove_cv_t<T> *>(reinterpret_cast<T *>(&array)), element_of<T>(), shape, none(), std::is_const_v<T> || is_read_only(owner), owner);
}

// A field that is converted to an array, such as an Eigen matrix, as a view on its object.
template <class T> Object converted_view(T &value, Handle owner) {
    if (is_read_only(owner)) return guarded_array(to_object(std::as_const(value), Policy::reference_internal, owner), owner);
    return guarded_array(to_object(value, Policy::reference_internal, owner), owner);
}

// An array of anything but numbers. Objects are views.
template <class T, std::size_t N> List to_list(T (&array)[N]) {
    List list;
    for (T &element : array) {
        if constexpr (std::is_array_v<T>) list.append(to_list(element));
        else list.append(to_python(element));
    }
    return list;
}

template <class T, std::size_t N> void assign_array(T (&array)[N], const Tuple &values) {
    values.require_size(N);
    if constexpr (std::is_array_v<T>) {
        for (std::size_t index = 0; index < N; ++index) assign_array(array[index], Tuple(values[index]));
    } else {
        // All are converted first: one may be wrong, or be a view on this very array.
        Caster<std::vector<T>> converted;
        if (!converted.load(values, true)) throw type_error("an element has the wrong type");
        auto &elements = cast_op<std::vector<T> &>(converted);
        std::copy(elements.begin(), elements.end(), array);
    }
}

template <std::size_t N> Object text_in(const char (&array)[N]) {
    return text_or_bytes(array, std::size_t(std::find(array, array + N, '\0') - array));
}

BINDLINE_ONCE void fill_with_text(char *array, std::size_t size, const std::string &text) {
    if (text.size() >= size) throw value_error("the text must be shorter than " + std::to_string(size) + " bytes");
    std::fill(std::copy(text.begin(), text.end(), array), array + size, '\0');
}

template <std::size_t N> void assign_text(char (&array)[N], const std::string &text) { fill_with_text(array, N, text); }
}  // namespace bindline
