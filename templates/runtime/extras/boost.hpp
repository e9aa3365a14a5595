// Boost's `shared_ptr` and `optional`, which cross as the standard's do, and its `intrusive_ptr`.
#pragma once

#include "bindline/lifetime/smart-pointers.hpp"
#include "bindline/values/variants.hpp"

namespace boost {
template <class T> class shared_ptr;
template <class T> class intrusive_ptr;
template <class T> class optional;
} // namespace boost

BINDLINE_BEGIN_CASTERS

// The deleter of one library's `shared_ptr`, which holds the other's.
template <class Owner> struct Holding {
    Owner owner;

    void operator()(const void *) { owner.reset(); }
};

template <class T> struct type_caster<boost::shared_ptr<T>> {
    using Standard = Caster<std::shared_ptr<T>>;
    // It depends on `T` only because Boost's header comes after this one.
    using FromBoost = Holding<boost::shared_ptr<std::conditional_t<true, const void, T>>>;
    using FromStandard = Holding<std::shared_ptr<const void>>;
    static constexpr auto name = Standard::name;
    template <class U> using cast_op_type = ViewedAs<U>;

    bool load(Handle source, bool convert) { return standard.load(source, convert); }
    // An object that has come from Boost goes back with its own count, which a `weak_ptr` may be watching.
    operator boost::shared_ptr<T> &() {
        const std::shared_ptr<T> &own = cast_op<std::shared_ptr<T> &>(standard);
        if (const auto *original = std::get_deleter<FromBoost>(own)) value = {original->owner, own.get()};
        else if (own) value.reset(own.get(), FromStandard{own});
        return value;
    }
    operator boost::shared_ptr<T> *() { return &operator boost::shared_ptr<T> &(); }

    static Handle cast(const boost::shared_ptr<T> &source, Policy policy, Handle parent) {
        if (!source) return none().release();
        return Standard::cast(std::shared_ptr<T>(source.get(), FromBoost{source}), policy, parent);
    }

private:
    Standard standard;
    boost::shared_ptr<T> value;
};

// Only for a class that counts its references, of which each wrapper holds one.
template <class T> struct type_caster<boost::intrusive_ptr<T>> : ValueCaster<boost::intrusive_ptr<T>> {
    static constexpr auto name = Caster<T>::name;

    bool load(Handle source, bool convert) {
        Caster<T> object;
        if (!object.load(source, convert)) return false;
        this->value = cast_op<T *>(object);
        return true;
    }

    static Handle cast(const boost::intrusive_ptr<T> &source, Policy, Handle) {
        Object made = steal(Caster<T>::cast(source.get(), Policy::reference, Handle()).ptr());
        // Without a count to read, a view does not know that its object is on the heap.
        if (!has_count<std::remove_cv_t<T>> && source && Py_REFCNT(made.ptr()) == 1) hold_counted_object(made);
        return made.release();
    }
};

template <class T> struct type_caster<boost::optional<T>> : OptionalCaster<boost::optional<T>, T> {};

template <class T> struct type_caster<boost::optional<T &>> {
    static constexpr auto name = Caster<T>::name + const_name(" | None");

    static Handle cast(const boost::optional<T &> &source, Policy policy, Handle parent) {
        return source ? Caster<T>::cast(*source, policy, parent) : none().release();
    }
};

BINDLINE_END_CASTERS
