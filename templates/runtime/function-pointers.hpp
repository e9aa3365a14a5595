// Python callables as C function pointers.
#pragma once

#include "callbacks.hpp"

namespace bindline BINDLINE_HIDDEN {

// A function pointer parameter.
template <class Plain> struct Callback {
    Plain *function = nullptr;
};

// A function pointer parameter that no callable can stand for. It takes a `Pointer` or `None`.
struct FunctionAddress {
    void *address = nullptr;

    template <class F, class = std::enable_if_t<std::is_function_v<F>>> operator F *() const { return reinterpret_cast<F *>(address); }
};

// What the function behind a pointer does.
struct Thunk {
    Object function;
    TextLengths lengths;
    CallsPython counted{};

    template <class R, class... A> R call(A &&...arguments) const {
        const Gil gil;
        const Frame *frame = this_thread().frame;
        if (!gil || (frame && frame->noted().error)) return R();
        // An exception cannot pass through C code.
        return call_python<R>({function, {}, lengths, nullptr, nullptr, false}, {given_as<A>(arguments)...});
    }
};

// ctypes cannot return a struct, so a signature with structs by value has a fixed number of compiled functions.
template <class R, class... A> struct CompiledThunks {
    static constexpr std::size_t count = 256;
    static inline const Thunk *thunks[count];

    BINDLINE_NOINLINE static R run(A... arguments, std::size_t slot) { return thunks[slot]->template call<R>(std::forward<A>(arguments)...); }
    template <std::size_t Slot> static R entry(A... arguments) { return run(arguments..., Slot); }

    template <std::size_t... Slot> static void *add(const Thunk &thunk, std::index_sequence<Slot...>) {
        static constexpr R (*entries[])(A...) = {entry<Slot>...};
        const auto slot = std::size_t(std::find(thunks, thunks + count, nullptr) - thunks);
        if (slot == count) throw std::runtime_error("a callback that passes a struct by value can be given 256 different callables; use one again");
        thunks[slot] = &thunk;
        return reinterpret_cast<void *>(entries[slot]);
    }
};

// How ctypes passes a value: a pointer or reference as an address, an enum or character as its integer.
template <class T, class = void> struct Raw {
    using type = std::conditional_t<std::is_floating_point_v<T> || std::is_same_v<T, bool>, T, std::conditional_t<std::is_signed_v<T>, long long, unsigned long long>>;
    static constexpr Element element = element_of<T>();
    static T from(type raw) { return static_cast<T>(raw); }
    static type to(T value) { return static_cast<type>(value); }
};
template <class T> struct Raw<T, std::enable_if_t<std::is_enum_v<T>>> : Raw<std::underlying_type_t<T>> {
    static T from(typename Raw::type raw) { return static_cast<T>(raw); }
    static typename Raw::type to(T value) { return static_cast<typename Raw::type>(value); }
};
template <class T> struct Raw<T *> : Raw<std::uintptr_t> {
    static T *from(type raw) { return reinterpret_cast<T *>(raw); }
    static type to(T *value) { return reinterpret_cast<type>(value); }
};
template <class T> struct Raw<T &> : Raw<std::uintptr_t> {
    static T &from(type raw) { return *reinterpret_cast<T *>(raw); }
};

template <class T> constexpr Element raw_element() {
    if constexpr (std::is_void_v<T>) return {'v', 0};
    else return Raw<T>::element;
}

// Runs a thunk with the arguments that ctypes gives.
template <class Indices, class R, class... A> struct RawCall;
template <std::size_t... I, class R, class... A> struct RawCall<std::index_sequence<I...>, R, A...> {
    static Object run(const Thunk &thunk, [[maybe_unused]] PyObject *const *raw) {
        if constexpr (std::is_void_v<R>) return thunk.call<R>(Raw<A>::from(to_cxx<typename Raw<A>::type>(raw[I]))...), none();
        else return to_object(Raw<R>::to(thunk.call<R>(Raw<A>::from(to_cxx<typename Raw<A>::type>(raw[I]))...)));
    }
};

// The C function that runs a thunk through ctypes. The result's type comes first.
BINDLINE_ONCE void *closure_of(const Thunk &thunk, Object (*run)(const Thunk &, PyObject *const *), std::initializer_list<Element> types) {
    const Object entry = native([&thunk, run](Arguments given) { return run(thunk, given.values); });
    const Object ctypes = module_named("ctypes");
    List classes;
    for (const Element element : types) {
        const std::string name = element.kind != 'f' ? element.dtype() : element.size == 4 ? "float" : element.size == 8 ? "double" : "longdouble";
        classes.append(element.size == 0 ? none() : Object(ctypes.attr(("c_" + name).c_str())));
    }
    const Handle closure = call_with_keywords(ctypes.attr("CFUNCTYPE"), Tuple(classes), Handle())(entry).release();
    return *static_cast<void **>(PyLong_AsVoidPtr(ctypes.attr("addressof")(closure).ptr()));
}

template <class T> constexpr bool is_struct = std::is_class_v<T> || std::is_union_v<T> || is_complex<T>;

// `make` is for one signature. C gives no sign of when it is done with a function pointer, so each thunk stays for good.
BINDLINE_ONCE void *thunk_for(Handle callable, void *(*make)(const Thunk &)) {
    using Key = std::tuple<std::uintptr_t, const void *, Py_hash_t, std::size_t>;
    static auto &made = *new std::map<Key, void *>;
    const TextLengths lengths = loading_text_lengths();
    // A bound method is a new object at each look-up.
    Key key{reinterpret_cast<std::uintptr_t>(make), callable.ptr(), 0, lengths.size()};
    if (PyCFunction_Check(callable.ptr()) || is_instance(callable, module_named("types").attr("MethodType"))) {
        // Their hash is made of the addresses of the function and the object.
        key = {std::get<0>(key), attribute_or(callable, "__self__", Handle()).ptr(), PyObject_Hash(callable.ptr()), lengths.size()};
        PyErr_Clear();
    }
    if (auto known = made.find(key); known != made.end()) return known->second;
    std::unique_ptr<Thunk> thunk(new Thunk{share(callable), lengths});
    void *function = make(*thunk);
    return thunk.release(), made[key] = function;
}

template <class R, class... A> void *make_thunk(const Thunk &thunk) {
    if constexpr (is_struct<R> || (is_struct<A> || ...)) {
        return CompiledThunks<R, A...>::add(thunk, std::make_index_sequence<CompiledThunks<R, A...>::count>());
    } else {
        return closure_of(thunk, RawCall<std::index_sequence_for<A...>, R, A...>::run, {raw_element<R>(), raw_element<A>()...});
    }
}
}  // namespace bindline

BINDLINE_BEGIN_CASTERS
template <> struct type_caster<bindline::FunctionAddress> : bindline::ValueCaster<bindline::FunctionAddress> {
    static constexpr auto name = const_name("Pointer | None");

    bool load(bindline::Handle source, bool convert) {
        if (source.is_none()) return convert;
        return bindline::is_pointer(source) && (value.address = bindline::pointer_in(source).usable(), true);
    }
};

template <class R, class... A> struct type_caster<bindline::Callback<R(A...)>> : bindline::ValueCaster<bindline::Callback<R(A...)>> {
    using Callback = bindline::Callback<R(A...)>;
    static constexpr auto name = const_name("collections.abc.Callable");

    bool load(bindline::Handle source, bool convert) {
        if (source.is_none()) return convert;
        if (!bindline::is_pointer(source) && !PyCallable_Check(source.ptr())) return false;
        void *address = bindline::is_pointer(source) ? bindline::pointer_in(source).usable() : bindline::thunk_for(source, bindline::make_thunk<R, A...>);
        this->value.function = reinterpret_cast<R (*)(A...)>(address);
        return true;
    }
};
BINDLINE_END_CASTERS
