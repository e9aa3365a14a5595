// Looks into wrappers, makes them, and frees them.
#include "bindline/backends/nanobind/instances.hpp"
#include "bindline/core/errors.hpp"
#include "bindline/core/threads.hpp"

#include <cstring>

BINDLINE_BEGIN(backend)

namespace {

// The memory of freed wrappers, for the next ones.
struct {
    PyObject *wrappers[64];
    std::size_t count;
} spare;

Instance &instance_of(Handle wrapper) { return *reinterpret_cast<Instance *>(wrapper.ptr()); }

// While C++ owns a trampoline, this is its counted reference to the wrapper.
void *&wrapper_kept_by(Trampoline &trampoline) { return trampoline.bindline_state[0]; }

// Moves `object` to its base `wanted`. Another module's class for the same type will do.
bool upcast_to(const Bound *from, const Bound *wanted, void *&object) {
    if (from->first_twin == wanted->first_twin) return true;
    for (const BoundBase &base : from->bases) {
        void *part = base.upcast(object);
        if (!upcast_to(base.bound, wanted, part)) continue;
        object = part;
        return true;
    }
    return false;
}

[[noreturn]] void refuse_empty(Handle wrapper) {
    const Instance &own = instance_of(wrapper);
    if (!own.is_built)
        raise_error(PyExc_TypeError, "%s.__init__() must be called when overriding __init__",
                    printed_text(as_handle(own.bound->cls).attr("__name__")).c_str());
    raise_error(PyExc_ValueError, "Missing value for this %s: it was disowned, freed or only lent",
                class_label(wrapper).c_str());
}

bool load_as_it_is(const Bound *bound, Handle source, void *&object) {
    if (!is_wrapper(source)) return false;
    object = instance_of(source).object;
    if (!upcast_to(instance_of(source).bound, bound, object)) return false;
    if (!object) refuse_empty(source);
    return true;
}

BINDLINE_NOINLINE Handle load_slowly(const Bound *bound, Handle source, bool convert, void *&object) {
    object = nullptr;
    if (source.is_none()) return convert ? source : Handle();
    if (!bound) return {};
    if (load_as_it_is(bound, source, object)) return source;
    for (std::size_t at = 0; convert && at < bound->conversions.size(); ++at) {
        const Object made = take(bound->conversions[at](source.ptr(), bound->cls));
        if (!made || !load_as_it_is(bound, made, object)) continue;
        // The stand-in keeps it.
        stand_in(made);
        return made.ptr();
    }
    return {};
}

// Null unless the wrapper is of just this class.
void *object_of_exact(const Bound *bound, Handle source) {
    return bound && Py_TYPE(source.ptr()) == bound->cls ? instance_of(source).object : nullptr;
}

void fill(Instance &wrapper, void *object, bool is_owner) {
    wrapper.object = object;
    wrapper.is_owner = is_owner;
    wrapper.is_built = true;
    wrapper.is_listed = true;
    all_instances->by_address.insert(object, &wrapper);
}

// `shared_from_this` needs a `shared_ptr` to own the object from the start.
BINDLINE_NOINLINE void share_with_itself(Instance &wrapper) {
    const OwnDeleter deleter{wrapper.bound->destroy};
    wrapper.shared = wrapper.bound->share(wrapper.object, nullptr);
    if (!wrapper.shared) wrapper.shared = wrapper.bound->share(wrapper.object, &deleter);
}

void give_object(Instance &wrapper, void *object) {
    const Bound &bound = *wrapper.bound;
    fill(wrapper, object, true);
    wrapper.has_overrides = bound.as_trampoline && bound.as_trampoline(object);
    if (wrapper.has_overrides) bound.as_trampoline(object)->bindline_owner = &wrapper.ob_base;
    if (bound.share && !wrapper.shared) share_with_itself(wrapper);
}

void unlist(Instance &wrapper) {
    if (std::exchange(wrapper.is_listed, false)) all_instances->by_address.erase(wrapper.object, &wrapper);
}

// Leaves the wrapper empty, so that any use of it raises, and gives what it had.
Taken take_object(Instance &wrapper) {
    unlist(wrapper);
    if (std::exchange(wrapper.has_overrides, false))
        wrapper.bound->as_trampoline(wrapper.object)->bindline_owner = nullptr;
    const bool destroys = wrapper.object && wrapper.is_owner && !wrapper.shared && !wrapper.is_handed_over;
    return {std::exchange(wrapper.object, nullptr), destroys ? wrapper.bound->destroy : nullptr,
            std::move(wrapper.shared)};
}

} // namespace

Shared<Instances> all_instances("nanobind instances", Sharing::same_library);

Trampoline::Trampoline() = default;

Trampoline::~Trampoline() {
    if (!bindline_owner) return;
    const Gil gil;
    PyObject *wrapper = gil ? bindline_owner.exchange(nullptr) : nullptr;
    if (!wrapper) return;
    Instance &own = instance_of(wrapper);
    own.has_overrides = false;
    if (auto *deleter = std::get_deleter<OwnDeleter>(own.shared)) deleter->is_armed = false;
    // Any other owner would delete the object again, so that is never let go of.
    else if (own.shared) static_cast<void>(new (std::nothrow) auto(own.shared));
    empty_wrapper(wrapper);
    if (!wrapper_kept_by(*this)) return;
    const InPython python;
    Py_DECREF(wrapper);
}

const Bound *bound_of(Handle wrapper) { return instance_of(wrapper).bound; }
Extent storage_of(Handle wrapper) {
    return {static_cast<const char *>(instance_of(wrapper).object), bound_of(wrapper)->size};
}
bool is_owner(Handle wrapper) { return instance_of(wrapper).is_owner; }
const std::shared_ptr<void> *shared_owner_of(Handle wrapper) { return &instance_of(wrapper).shared; }

Handle load_wrapper(const Bound *bound, Handle source, bool convert, void *&object) {
    object = object_of_exact(bound, source);
    return object ? source : load_slowly(bound, source, convert, object);
}

bool load_argument(const Bound *&cached, const std::type_info &type, Handle source, bool convert, void *&object) {
    object = object_of_exact(cached, source);
    if (object) return true;
    if (!cached) cached = find_bound(type);
    return bool(load_slowly(cached, source, convert, object));
}

Object new_wrapper(const Bound *bound) {
    Object made = steal(spare.count > 0 ? PyObject_Init(spare.wrappers[--spare.count], bound->cls)
                                        : PyObject_GC_New(PyObject, bound->cls));
    std::memset(static_cast<void *>(&instance_of(made).reserved), 0, sizeof(Instance) - sizeof(PyObject));
    instance_of(made).bound = bound;
    return made;
}

Object new_wrapper(PyTypeObject *cls) {
    const Bound *bound = find_bound(as_handle(cls));
    if (!bound) raise_error(PyExc_TypeError, "this class stands for no C++ type");
    if (bound->cls == cls) return new_wrapper(bound);
    Object made = steal(PyType_GenericAlloc(cls, 0));
    instance_of(made).bound = bound;
    return made;
}

Object find_wrapper(const void *object, const Bound *bound) {
    auto is_wanted = [bound](Instance *each) {
        return each->bound->first_twin == bound->first_twin && Py_REFCNT(&each->ob_base) > 0;
    };
    Instance *found = all_instances->by_address.find(object, is_wanted);
    return found ? share(&found->ob_base) : Object();
}

Object view_at(const Bound *bound, void *address) {
    if (Object known = find_wrapper(address, bound)) return known;
    Object made = new_wrapper(bound);
    fill(instance_of(made), address, false);
    if (bound->share) instance_of(made).shared = bound->share(address, nullptr);
    return made;
}

Object unlisted_view(PyTypeObject *cls, void *address) {
    Object view = new_wrapper(cls);
    instance_of(view).object = address;
    instance_of(view).is_built = true;
    return view;
}

void repoint(Handle view, void *object) {
    Instance &own = instance_of(view);
    const bool is_listed = own.is_listed;
    unlist(own);
    own.object = object;
    if (is_listed) fill(own, object, false);
}

Object wrap_new(const Bound *bound, void *object) {
    Object made = new_wrapper(bound);
    give_object(instance_of(made), object);
    return made;
}

Object wrap_unique(const Bound *bound, void *object) {
    Object known = find_wrapper(object, bound);
    if (!known) return wrap_new(bound, object);
    Instance &own = instance_of(known);
    if (own.is_handed_over) {
        own.is_handed_over = false;
        wrapper_kept_by(*own.bound->as_trampoline(own.object)) = nullptr;
        known.dec_ref();
    } else if (own.is_owner) {
        raise_error(PyExc_RuntimeError, "Invalid unique_ptr: another instance owns this pointer already");
    }
    own.is_owner = true;
    return known;
}

Object wrap_shared(const Bound *bound, void *object, const std::shared_ptr<void> &owner) {
    Object wrapper = view_at(bound, object);
    Instance &own = instance_of(wrapper);
    if (!own.is_owner) own.shared = owner;
    own.is_owner = true;
    return wrapper;
}

bool is_constructed(Handle wrapper, const Bound *bound) {
    if (bound_of(wrapper) != bound)
        raise_error(PyExc_TypeError, "the __init__ of a base cannot construct this %s", class_label(wrapper).c_str());
    return instance_of(wrapper).is_built;
}

void finish_construction(const Bound *, Construction &made) {
    if (made.shared) instance_of(made.wrapper).shared = std::move(made.shared);
    give_object(instance_of(made.wrapper), made.object);
}

SharedObject share_object(Handle wrapper, const Bound *) {
    Instance &own = instance_of(wrapper);
    if (!own.object) refuse_empty(wrapper);
    if (!own.shared) {
        if (!own.is_owner || own.is_handed_over)
            raise_error(PyExc_RuntimeError, "Non-owning holder: Python does not own this %s, and so cannot share it",
                        class_label(wrapper).c_str());
        own.shared = std::shared_ptr<void>(own.object, OwnDeleter{own.bound->destroy});
    }
    return {own.shared, own.has_overrides};
}

void hand_over(Handle wrapper, const Bound *, bool *is_armed) {
    Instance &own = instance_of(wrapper);
    if (!own.object || own.is_handed_over) refuse_empty(wrapper);
    if (!own.is_owner) raise_error(PyExc_ValueError, "Cannot disown a non-owning %s", class_label(wrapper).c_str());
    if (own.shared) {
        if (auto *usual = std::get_deleter<OwnDeleter>(own.shared)) is_armed = &usual->is_armed;
        if (!is_armed || own.shared.use_count() > 1)
            raise_error(PyExc_ValueError, "Cannot disown a %s that a shared_ptr owns", class_label(wrapper).c_str());
        *is_armed = false;
        own.shared.reset();
    }
    if (!own.has_overrides) {
        empty_wrapper(wrapper);
        return;
    }
    own.is_handed_over = true;
    wrapper_kept_by(*own.bound->as_trampoline(own.object)) = wrapper.inc_ref().ptr();
}

Taken take_next_object(Handle wrapper) {
    if (instance_of(wrapper).is_handed_over) return {};
    Taken object = take_object(instance_of(wrapper));
    if (!object.destroy && !object.shared) object.address = nullptr;
    return object;
}

void empty_wrapper(Handle wrapper) { take_object(instance_of(wrapper)); }

void move_object(Handle source, Handle wrapper) {
    Taken object = take_object(instance_of(source));
    fill(instance_of(wrapper), object.address, true);
    instance_of(wrapper).shared = std::move(object.shared);
}

void free_wrapper(Handle wrapper) {
    const Handle cls = type_of(wrapper);
    if (instance_of(wrapper).weak_references) PyObject_ClearWeakRefs(wrapper.ptr());
    // The object of a Python subclass is larger.
    const bool is_reusable = as_type(cls) == bound_of(wrapper)->cls && spare.count < std::size(spare.wrappers);
    if (is_reusable) spare.wrappers[spare.count++] = wrapper.ptr();
    else PyObject_GC_Del(wrapper.ptr());
    cls.dec_ref();
}

bool free_trivially(Handle wrapper) {
    Instance &own = instance_of(wrapper);
    if (own.shared || (own.is_owner && !own.bound->is_trivial)) return false;
    unlist(own);
    if (own.is_owner && own.object && own.bound->destroy) own.bound->destroy(own.object);
    free_wrapper(wrapper);
    return true;
}

BINDLINE_END()
