// Data members. A field is an offset, so that all fields of one type share their accessors' code.
#pragma once

#include "bindline/containers/views.hpp"
#include "bindline/dispatch/functions.hpp"
#include "bindline/dispatch/properties.hpp"
#include "bindline/lifetime/effects.hpp"

BINDLINE_BEGIN(classes)

// The address of the field that an accessor's call is for.
void *field_in(const Call &call, const FunctionRef &place);

template <class T> BINDLINE_NOINLINE PyObject *get_field(const Call &call, const FunctionRef &place, Frame &) {
    return checked(Caster<typename Returned<T>::type>::cast(*static_cast<const T *>(field_in(call, place)),
                                                            call.callee.policy, call.parent()));
}

template <class T, bool IsViewed>
BINDLINE_NOINLINE PyObject *set_field(const Call &call, const FunctionRef &place, Frame &frame) {
    caster_for<T> caster;
    frame.loading = 1;
    if (!caster.load(call.args[1], true)) return nullptr;
    T &stored = *static_cast<T *>(field_in(call, place));
    const auto &value = cast_op<const typename Loaded<T>::type &>(caster);
    {
        const Running running(frame, std::is_trivially_destructible_v<T>);
        if constexpr (IsViewed) before_assignment(&stored);
        stored = value;
    }
    return none().release().ptr();
}

template <class F, bool Writable> PyObject *view_field(const Call &call, const FunctionRef &place, Frame &) {
    return view_on(viewed_field<Writable>(*static_cast<F *>(field_in(call, place))).whole(), call.parent())
        .release()
        .ptr();
}

// A field that is a number, which a constructor can set with no call. `store` is null for any other.
struct NumberField {
    std::ptrdiff_t offset = 0;
    bool (*store)(void *, Handle) = nullptr;
};
NumberField number_field(Handle cls, const char *name);

template <class T> BINDLINE_NOINLINE bool store_number(void *field, Handle value) {
    Caster<T> caster;
    if (!caster.load(value, true)) return false;
    *static_cast<T *>(field) = caster.value;
    return true;
}

// The standard's own allocators, comparisons and traits are empty.
template <class T, bool = std::is_class_v<T>> struct RunsCodeIf : std::false_type {};
template <class T>
struct RunsCodeIf<T, true>
    : std::bool_constant<is_a<T, std::function> ||
                         (!is_complete<type_caster<T>> && !std::is_empty_v<T> && !std::is_trivially_copyable_v<T>)> {};
template <class T> struct RunsCode : RunsCodeIf<T> {};

struct FieldType {
    TypeText text;
    bool is_object;
    bool is_const;
    // Assigning it runs no code of the library, and destroys none of its objects.
    bool is_inert;
    Converter get;
    // These may be null.
    Converter set = nullptr;
    bool (*store)(void *, Handle) = nullptr;
};

template <bool Writable, bool IsViewed, class F> constexpr FieldType make_field_type() {
    using T = std::remove_cv_t<F>;
    FieldType type{Described<Caster<T>>::text, has_identity<T>(), std::is_const_v<F>, !holds_within<RunsCode, T>,
                   nullptr};
    if constexpr (IsViewed) type.get = view_field<F, Writable>;
    else type.get = get_field<T>;
    if constexpr (Writable) type.set = set_field<T, IsViewed>;
    if constexpr (Writable && std::is_arithmetic_v<T> && !is_character<T>) type.store = store_number<T>;
    return type;
}
template <bool Writable, bool IsViewed, class F>
inline constexpr FieldType field_type = make_field_type<Writable, IsViewed, F>();

void define_field(Handle cls, const char *name, const std::type_info &owner, std::ptrdiff_t offset,
                  const FieldType &type, const char *doc);

template <bool Writable, bool IsViewed, class T, class F>
BINDLINE_ALWAYS_INLINE inline void field(Handle cls, const char *name, F T::*member, const char *doc) {
    std::ptrdiff_t offset = 0;
    static_assert(sizeof member == sizeof offset, "in the Itanium ABI a pointer to a field is its offset");
    std::memcpy(&offset, &member, sizeof offset);
    define_field(cls, name, typeid(T), offset, field_type<Writable, IsViewed, F>, doc);
}

BINDLINE_END()
