// `shared_ptr` and `unique_ptr`, which share an object with its wrapper or take it from that.
#pragma once

#include "bindline/lifetime/objects.hpp"
#include "bindline/lifetime/ties.hpp"

BINDLINE_BEGIN(lifetime)

// What owns the object of a wrapper, for C++ to share. It is empty for `None`.
std::shared_ptr<void> owner_for_cxx(Handle wrapper, const Bound *bound);

// Leaves a wrapper's object to C++, which is to delete it through a raw pointer.
void give_to_cxx(Handle wrapper, const Bound *bound);

// The base of a caster that loads an object together with its wrapper.
template <class T> struct WrapperCaster {
    using Plain = std::remove_cv_t<T>;
    static constexpr auto name = Caster<T>::name;

    bool load(Handle source, bool convert) {
        wrapper = load_wrapper(bound_type<Plain>(), source, convert, object);
        return bool(wrapper);
    }

protected:
    static Located located(const T *source) {
        return locate(source, cached_bound<Plain>, typeid(T), std::is_polymorphic_v<T>);
    }

    Handle wrapper;
    void *object = nullptr;
};

template <class T> struct SharedCaster : WrapperCaster<T> {
    using Plain = std::remove_cv_t<T>;
    template <class U> using cast_op_type = ViewedAs<U>;

    operator std::shared_ptr<T> &() {
        value = std::shared_ptr<T>(owner_for_cxx(this->wrapper, cached_bound<Plain>), static_cast<T *>(this->object));
        return value;
    }
    operator std::shared_ptr<T> *() { return &operator std::shared_ptr<T> &(); }

    static Handle cast(const std::shared_ptr<T> &source, Policy, Handle) {
        if (!source) return none().release();
        const Located found = SharedCaster::located(source.get());
        return wrap_shared(found.bound, found.address, std::const_pointer_cast<Plain>(source)).release();
    }

private:
    std::shared_ptr<T> value;
};

// An object with a deleter of its own lives in a `shared_ptr` that it can leave again.
template <class T, class D> struct UniqueCaster : WrapperCaster<T> {
    using Plain = std::remove_cv_t<T>;
    using Unique = std::unique_ptr<T, D>;
    template <class U>
    using cast_op_type = std::conditional_t<std::is_const_v<std::remove_reference_t<U>>, const Unique &, Unique>;

    operator const Unique &() {
        lent.reset(new Unique(static_cast<T *>(this->object), deleter()), [](Unique *own) {
            static_cast<void>(own->release());
            delete own;
        });
        return *lent;
    }

    operator Unique() {
        D own = deleter();
        if (this->object) {
            Releasable<D> *stored = stored_deleter();
            if (!is_default && !stored)
                raise_error(PyExc_ValueError, "Cannot disown a %s that has another deleter",
                            class_label(this->wrapper).c_str());
            require_unused_buffer(this->wrapper);
            let_object_leave(this->wrapper);
            hand_over(this->wrapper, cached_bound<Plain>, stored ? &stored->is_armed : nullptr);
        }
        return Unique(static_cast<T *>(this->object), std::move(own));
    }

    static Handle cast(Unique &&source, Policy, Handle) {
        if (!source) return none().release();
        const Located found = UniqueCaster::located(source.get());
        auto *object = const_cast<Plain *>(source.release());
        if (is_default && can_delete(found.bound)) return wrap_unique(found.bound, found.address).release();
        return wrap_shared(found.bound, found.address,
                           std::shared_ptr<Plain>(object, Releasable<D>{std::move(source.get_deleter())}))
            .release();
    }
    static Handle cast(const Unique &source, Policy policy, Handle parent) {
        return Caster<T>::cast(source.get(), policy == Policy::reference ? policy : Policy::reference_internal, parent);
    }

private:
    static constexpr bool is_default = std::is_same_v<D, std::default_delete<T>>;

    Releasable<D> *stored_deleter() const {
        const std::shared_ptr<void> *owner = is_wrapper(this->wrapper) ? shared_owner_of(this->wrapper) : nullptr;
        return owner ? std::get_deleter<Releasable<D>>(*owner) : nullptr;
    }

    D deleter() const {
        if constexpr (std::is_copy_constructible_v<D>) {
            if (const auto *stored = stored_deleter()) return stored->deleter;
        }
        return D();
    }

    // What a const reference sees, which owns nothing.
    std::shared_ptr<Unique> lent;
};

BINDLINE_END()

BINDLINE_BEGIN_CASTERS

template <class T> struct type_caster<std::shared_ptr<T>> : SharedCaster<T> {};
template <class T, class D> struct type_caster<std::unique_ptr<T, D>> : UniqueCaster<T, D> {};

BINDLINE_END_CASTERS
