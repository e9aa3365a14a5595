// Iteration from `begin()` to `end()`, which raises if the container changes under it.
#pragma once

#include "members.hpp"

namespace bindline BINDLINE_HIDDEN {

struct Iterator {
    Object owner;
    std::function<Object()> next;
};

BINDLINE_ONCE Object python_iterator(Object owner, std::function<Object()> next) {
    static Handle cls;
    if (!cls) {
        cls = define_class<Iterator, void>(steal(PyModule_New("bindline")).release(), "iterator", support_digest);
        method(cls, "__iter__", [](Object self) { return self; });
        add_function(cls, "__next__", target(+[](Iterator &self) { return self.next(); }), {}, Role::method);
    }
    return to_object(Iterator{std::move(owner), std::move(next)});
}

template <class C> using begin_of = decltype(std::declval<C &>().begin());

template <class C, class = void> constexpr bool has_size = false;
template <class C> constexpr bool has_size<C, std::enable_if_t<std::is_integral_v<decltype(std::declval<const C &>().size())>>> = true;

template <class It, class = void> struct category_of {
    // One that declares none is taken to be a plain position if it is plain data.
    using type = std::conditional_t<std::is_trivially_copyable_v<It>, std::forward_iterator_tag, std::input_iterator_tag>;
    static constexpr bool is_declared = false;
};
template <class It> struct category_of<It, std::void_t<typename std::iterator_traits<It>::iterator_category>> {
    using type = typename std::iterator_traits<It>::iterator_category;
    static constexpr bool is_declared = true;
};

template <class C, class = void> constexpr bool has_const_begin = false;
template <class C> constexpr bool has_const_begin<C, std::void_t<begin_of<const C>>> = true;

// Whether `begin()` can be asked again without disturbing a running iteration.
template <class C, class = void> constexpr bool is_multipass = false;
template <class C>
constexpr bool is_multipass<C, std::enable_if_t<std::is_same_v<begin_of<C>, decltype(std::declval<C &>().end())>>> =
    std::is_base_of_v<std::forward_iterator_tag, typename category_of<begin_of<C>>::type> && (category_of<begin_of<C>>::is_declared || has_const_begin<C>);

template <class C> class Range {
public:
    Range(C &own, Handle wrapper) : container(own), owner(wrapper), address(address_of(wrapper)), changes(changes_now()) {
        ++registry().iterations;
        if constexpr (has_size<C>) size = std::size_t(container.size());
        if constexpr (is_multipass<C>) {
            // Some iterators can only be compared with the end.
            if (!(container.begin() != at) && !(container.end() != end)) first.emplace(container.begin());
        }
    }
    Range(const Range &) = delete;
    ~Range() { --registry().iterations; }

    // Advanced only now, since an iterator may own what it has just given.
    bool advance() {
        if (ended) return false;
        // The call to `__next__` is one of the calls.
        if (std::exchange(calls, registry().calls) + 1 != registry().calls && !is_intact()) ended = true, throw std::runtime_error("the container changed during iteration");
        if (steps++ > 0) ++at;
        return !(ended = !(at != end));
    }
    decltype(auto) current() { return *at; }

private:
    std::size_t changes_now() const { return ties_of(owner).changes + (is_wrapper(root_of(owner)) ? ties_of(root_of(owner)).changes : 0); }

    bool is_intact() {
        if (address_of(owner) != address) return false;
        if constexpr (has_size<C>) {
            if (std::size_t(container.size()) != size) return false;
        }
        if constexpr (is_multipass<C>) {
            if (!first) return true;
            if (container.begin() != *first || container.end() != end) return false;
            using Category = typename category_of<begin_of<C>>::type;
            if (std::is_base_of_v<std::random_access_iterator_tag, Category> || std::exchange(changes, changes_now()) == changes_now()) return true;
            // A node may have been replaced.
            auto again = container.begin();
            for (std::size_t step = 1; step < steps && again != end; ++step) ++again;
            return !(again != at);
        }
        return true;
    }

    C &container;
    const Handle owner;
    const void *const address;
    begin_of<C> at = container.begin();
    decltype(std::declval<C &>().end()) end = container.end();
    std::optional<begin_of<C>> first;
    std::size_t changes, size = 0, steps = 0, calls = registry().calls;
    bool ended = false;
};

// With `Copy`, elements are copies. Without it they are views, or objects that may point into the container.
template <bool Copy, class Container> Object iterate(Container &container) {
    const Object wrapper = wrapper_of(container);
    return python_iterator(wrapper, [range = std::make_shared<Range<Container>>(container, wrapper), owner = Handle(wrapper)] {
        if (!range->advance()) throw stop_iteration();
        using Reference = decltype(range->current());
        Object element;
        if constexpr (Copy) element = to_python(bare<Reference>(range->current()));
        else element = to_python(range->current());
        const bool is_view = !Copy && (std::is_reference_v<Reference> || std::is_pointer_v<Reference>);
        const bool is_const = std::is_const_v<std::remove_pointer_t<bare<Reference>>> || std::is_const_v<std::remove_reference_t<Reference>>;
        adopt(element, !is_view ? Access::borrowed : is_const && !std::is_pointer_v<bare<Reference>> ? Access::read_only : Access::inherited, {owner});
        return element;
    });
}
}  // namespace bindline
