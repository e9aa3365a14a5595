// `shared_ptr` and `unique_ptr`, which share an object with its wrapper or take it from that.
#pragma once

#include "bound-casters.hpp"

namespace bindline BINDLINE_HIDDEN {

// The object of a Python subclass needs its wrapper, which is pinned for as long as C++ has it.
BINDLINE_ONCE std::shared_ptr<void> owner_in(Handle wrapper) {
    if (wrapper.is_none()) return {};
    Instance &own = *place_of(wrapper);
    if (!own.object) has_no_object(wrapper);
    if (!own.shared && (!own.is_owner || own.is_handed_over)) throw std::runtime_error("Non-owning holder: Python does not own this " + class_label(wrapper) + ", and so cannot share it");
    if (!own.shared) own.shared = std::shared_ptr<void>(own.object, OwnDeleter{own.bound->destroy});
    if (own.has_overrides) registry().pinned.emplace(wrapper.ptr(), share(wrapper));
    return own.shared;
}

BINDLINE_ONCE Handle wrap_shared(Located object, std::shared_ptr<void> owner) {
    Object wrapper = view_at(object.bound, object.address);
    if (Instance &own = *place_of(wrapper); !own.is_owner) own.shared = std::move(owner), own.is_owner = true;
    return wrapper.release();
}

template <class T> struct shared_caster {
    using Plain = std::remove_cv_t<T>;
    static constexpr auto name = Caster<T>::name;
    template <class U> using cast_op_type = ViewedAs<U>;
    Handle wrapper;
    void *object = nullptr;
    std::shared_ptr<T> value;

    bool load(Handle source, bool convert) { return bool(wrapper = load_wrapper(bound_type<Plain>(), source, convert, object)); }
    operator std::shared_ptr<T> &() { return value = std::shared_ptr<T>(owner_in(wrapper), static_cast<T *>(object)); }
    operator std::shared_ptr<T> *() { return &operator std::shared_ptr<T> &(); }
    static Handle cast(const std::shared_ptr<T> &source, Policy, Handle) { return source ? wrap_shared(locate<Plain>(source.get()), std::const_pointer_cast<Plain>(source)) : none().release(); }
};

// `is_armed` is of the deleter of the wrapper's `shared_ptr`, if that is one that the `unique_ptr` can stand in for.
BINDLINE_ONCE void hand_over(Handle wrapper, bool *is_armed) {
    Instance &own = *place_of(wrapper);
    if (!own.object || own.is_handed_over) has_no_object(wrapper);
    if (!own.is_owner) throw value_error("Cannot disown a non-owning " + class_label(wrapper));
    if (own.shared.use_count() > 1 || (own.shared && !is_armed)) throw value_error("Cannot disown a " + class_label(wrapper) + " that a shared_ptr owns");
    if (own.shared) *is_armed = false, own.shared.reset();
    if (!own.has_overrides) return empty_wrapper(wrapper);
    own.is_handed_over = true;
    own.bound->as_trampoline(own.object)->bindline_wrapper = wrapper.inc_ref().ptr();
}

// An object with overrides gets its old wrapper back.
BINDLINE_ONCE Handle wrap_unique(Located object) {
    Object known = find_wrapper(object.address, object.bound);
    if (!known) return wrap_new(object.bound, object.address);
    Instance &own = *place_of(known);
    if (std::exchange(own.is_handed_over, false)) take(std::exchange(own.bound->as_trampoline(own.object)->bindline_wrapper, nullptr));
    else if (own.is_owner) throw std::runtime_error("Invalid unique_ptr: another instance owns this pointer already");
    own.is_owner = true;
    return known.release();
}

template <class T, class D> struct UniqueCaster {
    using Plain = std::remove_cv_t<T>;
    using Unique = std::unique_ptr<T, D>;
    static constexpr bool is_default = std::is_same_v<D, std::default_delete<T>>;
    static constexpr auto name = Caster<T>::name;
    template <class U> using cast_op_type = std::conditional_t<std::is_const_v<std::remove_reference_t<U>>, const Unique &, Unique>;
    Handle wrapper;
    void *object = nullptr;
    // What a const reference sees, which owns nothing.
    std::shared_ptr<Unique> lent;

    bool load(Handle source, bool convert) { return bool(wrapper = load_wrapper(bound_type<Plain>(), source, convert, object)); }
    operator const Unique &() {
        lent.reset(new Unique(static_cast<T *>(object), deleter()), [](Unique *own) { own->release(), delete own; });
        return *lent;
    }
    operator Unique() {
        D own = deleter();
        auto *stored = object ? std::get_deleter<std::conditional_t<is_default, OwnDeleter, Releasable<D>>>(place_of(wrapper)->shared) : nullptr;
        if (object && !is_default && !stored) throw value_error("Cannot disown a " + class_label(wrapper) + " that has another deleter");
        if (object) hand_over(wrapper, stored ? &stored->is_armed : nullptr);
        return Unique(static_cast<T *>(object), std::move(own));
    }

    static Handle cast(Unique &&source, Policy, Handle) {
        if (!source) return none().release();
        const Located own = locate<Plain>(source.get());
        if (is_default && own.bound->destroy) return source.release(), wrap_unique(own);
        return wrap_shared(own, std::shared_ptr<Plain>(const_cast<Plain *>(source.release()), Releasable<D>{std::move(source.get_deleter())}));
    }
    static Handle cast(const Unique &source, Policy policy, Handle parent) { return Caster<T>::cast(source.get(), policy == Policy::reference ? policy : Policy::reference_internal, parent); }

private:
    D deleter() const {
        if constexpr (std::is_copy_constructible_v<D>) {
            if (auto *stored = object ? std::get_deleter<Releasable<D>>(place_of(wrapper)->shared) : nullptr) return stored->deleter;
        }
        return D();
    }
};
}  // namespace bindline

BINDLINE_BEGIN_CASTERS
template <class T> struct type_caster<std::shared_ptr<T>> : bindline::shared_caster<T> {};
template <class T, class D> struct type_caster<std::unique_ptr<T, D>> : bindline::UniqueCaster<T, D> {};
BINDLINE_END_CASTERS
