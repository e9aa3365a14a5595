// Binds a class and its constructors. A class costs the compiler only the few functions that need its type.
#pragma once

#include "bindline/dispatch/extras.hpp"
#include "bindline/lifetime/objects.hpp"
#include "bindline/platform/bases.hpp"

BINDLINE_BEGIN(lifetime)

// The first parameter of a constructor: the Python object that is to hold the C++ one.
struct Unbuilt {
    Construction *made;

    bool is_subclass() const { return made->is_subclass; }
    template <class T> void own(T *object) const { made->object = const_cast<std::remove_cv_t<T> *>(object); }
    // For an object of a class that derives from the bound class `T`.
    template <class T> void own_as(same<T> *object) const { own(object); }
    // The same for one that cannot be deleted through a pointer to `T`.
    template <class T, class Derived> void share_as(Derived *object) const {
        if constexpr (!is_counted<T>) made->shared = std::shared_ptr<T>(std::shared_ptr<Derived>(object));
        own<T>(object);
    }

    // These take what a factory has returned.
    template <class T> void adopt(T *object) const {
        if (!object) raise_error(PyExc_ValueError, "the factory returned a null pointer");
        own(object);
    }
    template <class T> void adopt(std::unique_ptr<T> object) const { adopt(object.release()); }
    template <class T, class D> void adopt(std::unique_ptr<T, D> object) const {
        adopt(std::shared_ptr<T>(std::move(object)));
    }
    template <class T> void adopt(const std::shared_ptr<T> &object) const {
        adopt(object.get());
        made->shared = std::const_pointer_cast<std::remove_cv_t<T>>(object);
    }
};

// The target's first parameter is `Unbuilt`. `name` is `__init__` or `__setstate__`.
void add_constructor(Handle cls, const char *name, const Target &own, Extras extras);

[[noreturn]] void only_for_subclasses(const char *name);
[[noreturn]] void not_for_subclasses(const char *factory);

// Whether an abstract class can be default-constructed shows only in a class that derives from it.
template <class Derived> Derived *make_default() {
    if constexpr (std::is_default_constructible_v<Derived>) return new Derived();
    else raise_error(PyExc_TypeError, "the C++ class has no default constructor");
}

// The bases of `std::default_delete` for a class whose own `operator delete` cannot be called, and for one whose
// destructor does not compile.
template <class T> struct global_deleter {
    void operator()(T *object) const { ::delete object; }
};
template <class T> struct never_deleter {
    void operator()(T *) const {}
};

// The standard's trait costs the compiler several times as much.
template <class T, class = void> constexpr bool is_destructible = false;
template <class T> constexpr bool is_destructible<T, decltype(std::declval<T &>().~T())> = true;

template <class T> void delete_object(void *object) {
    // The standard's deleter takes a class with only an empty array in it for an incomplete one.
    if constexpr (sizeof(T) == 0) delete static_cast<T *>(object);
    else std::default_delete<T>()(static_cast<T *>(object));
}
template <class T, class Base> void *upcast(void *object) { return static_cast<Base *>(static_cast<T *>(object)); }
template <class T> Trampoline *trampoline_of(void *object) {
    return object && whole_object(object).type ? dynamic_cast<Trampoline *>(static_cast<T *>(object)) : nullptr;
}

template <class Base>
const std::enable_shared_from_this<Base> *self_sharing_part(const std::enable_shared_from_this<Base> *object) {
    return object;
}
template <class T, class = void> constexpr bool shares_itself = false;
template <class T>
constexpr bool shares_itself<T, std::void_t<decltype(self_sharing_part(std::declval<T *>()))>> = true;

template <class T> std::shared_ptr<void> share_itself(void *address, const OwnDeleter *deleter) {
    T *object = static_cast<T *>(address);
    if (deleter) return std::shared_ptr<T>(object, *deleter);
    const auto owner = self_sharing_part(object)->weak_from_this().lock();
    return owner ? std::shared_ptr<void>(owner, object) : nullptr;
}

template <class T, class Overrides> constexpr ClassShape make_class_shape() {
    ClassShape shape{&typeid(T), sizeof(T), alignof(T)};
    shape.is_trivial = BINDLINE_DESTROYS_NOTHING(T) && std::is_void_v<Overrides>;
    if constexpr (is_destructible<T>) shape.destroy = delete_object<T>;
    if constexpr (shares_itself<T>) shape.share = share_itself<T>;
    if constexpr (is_counted<T>) {
        shape.share = share_by_count<T>;
        shape.counts_references = true;
    }
    if constexpr (!std::is_void_v<Overrides>) shape.as_trampoline = trampoline_of<T>;
    return shape;
}
template <class T, class Overrides> inline constexpr ClassShape class_shape = make_class_shape<T, Overrides>();

// What generated code says of a class. `ClassTraits` and `ClassDefinition` explain them.
enum ClassOption {
    lasting = 1,
    borrowing = 2,
    tidying = 4,
    displaced = 8,
    sealed = 16,
    module_local = 32,
    synchronized = 64,
    tangled = 128,
    using_python = 256,
    exporting = 512
};

// The part that has the buffer protocol has one of these as a static variable. An `exporting` class gets its slots.
struct LinkedBufferSlots : BufferSlots {
    explicit LinkedBufferSlots(const BufferSlots &own) noexcept;
};

// What a class has in common with its twins. `layout` tells it from another library's of the same name.
std::string class_identity(const std::type_info &type, const char *layout);

Handle register_class(Handle scope, const char *name, const ClassShape &shape, std::initializer_list<BaseShape> bases,
                      const char *layout, int options, const char *doc);

// An object of the class that forwards to Python's overrides is then known for one of `cls`.
template <class Overrides> BINDLINE_ALWAYS_INLINE inline void define_trampoline(Handle cls) {
    know_locally(typeid(Overrides), find_bound(cls));
}

// `Overrides` may be `void`, or `Trampoline` if a batch defines it.
template <class T, class Overrides, class... Bases>
BINDLINE_ALWAYS_INLINE inline Handle define_class(Handle scope, const char *name, const char *layout, int options = 0,
                                                  const char *doc = nullptr) {
    const Handle cls = register_class(scope, name, class_shape<T, Overrides>, {{&typeid(Bases), upcast<T, Bases>}...},
                                      layout, options, doc);
    cached_bound<T> = find_bound(cls);
    if constexpr (!std::is_void_v<Overrides> && !std::is_same_v<Overrides, Trampoline>)
        define_trampoline<Overrides>(cls);
    if constexpr (is_counted<T>) class_traits(as_type(cls)).references = &references_of<T>;
    return cls;
}

// Tells the fields of a class. They are ignored if the compiler has given it another size than the dump had.
void lay_out(Handle cls, bool is_as_dumped, std::initializer_list<FieldLayout> fields);

// Takes another module's class for the type.
void use_class(const std::type_info &type, Handle cls, const char *layout);

// Adds what the module of the target `numba` needs to take this one's objects, and to give some back.
void offer_to_numba(Handle module);

BINDLINE_END()

BINDLINE_BEGIN_CASTERS

template <> struct type_caster<Unbuilt> {
    static constexpr auto name = const_name("object");
};

template <> struct Loader<Unbuilt> {
    static bool load(Handle, bool, const Erasure *) { return true; }
    static Unbuilt get(Frame &frame) { return {static_cast<Construction *>(frame.subject)}; }
};

BINDLINE_END_CASTERS
