// Iteration from `begin()` to `end()`, which raises if the container changes under it.
#pragma once

#include "bindline/classes/changes.hpp"
#include "bindline/lifetime/ties.hpp"
#include "bindline/memory/references.hpp"

#include <iterator>

BINDLINE_BEGIN(classes)

// One running iteration over the object of a wrapper.
class Iteration {
public:
    explicit Iteration(Object wrapper);
    Iteration(const Iteration &) = delete;
    virtual ~Iteration();

    // Raises `StopIteration` at the end.
    Object next();

protected:
    // Null at the end. It moves on only now, since an iterator may own what it has just given.
    virtual Object advance() = 0;
    // Whether the container is still what it was. It is asked only if other calls have run since the last step.
    virtual bool is_intact() = 0;

    WatchedObject owner;

private:
    std::size_t calls;
    bool ended = false;
};

// Holds what needs the GIL to end, since a wrapper may destroy its object without that.
template <class T> struct EndsWithGil {
    explicit EndsWithGil(std::unique_ptr<T> own) : held(std::move(own)) {}
    EndsWithGil(const EndsWithGil &) = delete;
    ~EndsWithGil() {
        const Gil gil;
        if (gil) held.reset();
        else static_cast<void>(held.release());
    }

    std::unique_ptr<T> held;
};

// It owns the iteration.
Object python_iterator(Iteration *iteration);

template <class C> using begin_of = bare<decltype(std::declval<C &>().begin())>;
template <class C> using end_of = bare<decltype(std::declval<C &>().end())>;

template <class C, class = void> constexpr bool has_size = false;
template <class C>
constexpr bool has_size<C, std::enable_if_t<std::is_integral_v<decltype(std::declval<const C &>().size())>>> = true;

template <class It, class = void> struct CategoryOf {
    // One that declares none is taken to be a plain position if it is plain data.
    using type =
        std::conditional_t<std::is_trivially_copyable_v<It>, std::forward_iterator_tag, std::input_iterator_tag>;
    static constexpr bool is_declared = false;
};
template <class It> struct CategoryOf<It, std::void_t<typename std::iterator_traits<It>::iterator_category>> {
    using type = typename std::iterator_traits<It>::iterator_category;
    static constexpr bool is_declared = true;
};

template <class C, class = void> constexpr bool has_const_begin = false;
template <class C> constexpr bool has_const_begin<C, std::void_t<begin_of<const C>>> = true;

// As a span does.
template <class C, class = void> constexpr bool gives_writable_when_const = false;
template <class C>
constexpr bool gives_writable_when_const<C, std::void_t<decltype(*std::declval<begin_of<const C> &>())>> =
    std::is_same_v<begin_of<const C>, begin_of<C>>;

// Whether `begin()` can be asked again without disturbing a running iteration.
template <class C> constexpr bool is_multipass() {
    using Category = CategoryOf<begin_of<C>>;
    constexpr bool is_forward = std::is_base_of_v<std::forward_iterator_tag, typename Category::type>;
    return std::is_same_v<begin_of<C>, end_of<C>> && is_forward && (Category::is_declared || has_const_begin<C>);
}

// How an element relates to its container.
template <bool Copy, class Reference> constexpr Access element_access() {
    if (Copy || !(std::is_reference_v<Reference> || std::is_pointer_v<Reference>)) return Access::borrowed;
    const bool is_const_object =
        !std::is_pointer_v<bare<Reference>> && std::is_const_v<std::remove_reference_t<Reference>>;
    return is_const_object ? Access::read_only : Access::inherited;
}

// With `Copy`, elements are copies. Without it they are views, or objects that may point into the container.
template <bool Copy, class C> class Range final : public Iteration {
public:
    explicit Range(C &own) : Iteration(wrapper_of(own)), container(own) {
        if constexpr (has_size<C>) size = std::size_t(container.size());
        if constexpr (is_multipass<C>()) {
            // Some iterators can only be compared with the end.
            if (!(container.begin() != at) && !(container.end() != end)) first.reset(new auto(container.begin()));
        }
    }

private:
    Object advance() override {
        if (steps++ > 0) ++at;
        if (!(at != end)) return {};
        using Given = decltype(*at);
        constexpr bool is_new = std::is_class_v<Given> && is_bound_class<bare<Given>>;
        if constexpr (std::conjunction_v<std::bool_constant<is_new>, std::negation<is_copy_constructible<bare<Given>>>>)
            return proxy();
        else return element();
    }

    Object element() {
        Object made;
        if constexpr (Copy) made = to_python(bare<decltype(*at)>(*at));
        else made = to_python(*at);
        constexpr Access usual = element_access<Copy, decltype(*at)>();
        adopt(made, usual == Access::inherited && gives_writable_when_const<C> ? Access::writable : usual,
              {owner.wrapper});
        return made;
    }

    // An element that cannot be copied may refer to its iterator, and so gets one of its own where it can.
    Object proxy() {
        using Proxy = std::remove_cv_t<decltype(*at)>;
        begin_of<C> *source = &at;
        Object kept = none();
        if constexpr (is_multipass<C>()) {
            source = new begin_of<C>(at);
            kept = capsule_owning(source);
        }
        Object made = steal(Caster<Proxy>::own(new Proxy(**source)).ptr());
        adopt(made, Access::borrowed, {owner.wrapper});
        ties_of(made).keep(kept);
        return made;
    }

    bool is_intact() override {
        if constexpr (has_size<C>) {
            if (std::size_t(container.size()) != size) return false;
        }
        if constexpr (is_multipass<C>()) {
            if (!first) return true;
            if (container.begin() != *first || container.end() != end) return false;
            if (std::is_base_of_v<std::random_access_iterator_tag, typename CategoryOf<begin_of<C>>::type> ||
                !owner.may_have_changed())
                return true;
            // A node may have been replaced.
            auto again = container.begin();
            for (std::size_t step = 1; step < steps && again != end; ++step) ++again;
            return !(again != at);
        }
        return true;
    }

    C &container;
    begin_of<C> at = container.begin();
    end_of<C> end = container.end();
    // No `optional`, which does not compile for an iterator whose assignment takes a non-const reference.
    std::unique_ptr<begin_of<C>> first;
    std::size_t size = 0;
    std::size_t steps = 0;
};

template <bool Copy, class Container> Object iterate(Container &container) {
    return python_iterator(new Range<Copy, Container>(container));
}

BINDLINE_END()
