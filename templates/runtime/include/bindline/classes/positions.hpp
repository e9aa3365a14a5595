// The standard's iterators without their types, and the ranges of bound classes that they run through.
#pragma once

#include "bindline/classes/iteration.hpp"
#include "bindline/containers/views.hpp"

BINDLINE_BEGIN(classes)

// Of a map's entry.
enum class Part { whole, key, value };

// One iterator. Nothing here checks that it is valid.
class Position {
public:
    virtual ~Position();
    virtual std::unique_ptr<Position> copy() const = 0;
    // Fills a `std::optional` of the type, if the iterator converts to that.
    virtual bool convert_to(const std::type_info &type, void *target) const = 0;
    // False for one that does not convert to this one's type.
    virtual bool is_at(const Position &other) const = 0;
    // It moves by more than 1 only if it `can_jump`.
    virtual void move_by(std::ptrdiff_t steps) = 0;
    // Only if it `can_jump`.
    virtual std::ptrdiff_t distance_to(const Position &other) const = 0;
    virtual const void *element_address() const = 0;
    virtual Object element(Part part, Handle owner) const = 0;
    // Assigns to the element, or to an entry's value. False if that is const.
    virtual bool assign(Handle value) const = 0;

    bool can_jump = false;
    bool can_go_back = false;
    bool is_entry = false;
};
using OwnPosition = std::unique_ptr<Position>;

// What generated code says of the elements, or of a map's values.
enum ElementOption { assignable = 1, viewed = 2 };

// Before C++20 the standard's adaptors claim to convert, whether or not what they wrap does.
template <class From, class To> constexpr bool iterator_converts = std::is_convertible_v<From, To>;
template <class From, class To>
constexpr bool iterator_converts<std::reverse_iterator<From>, std::reverse_iterator<To>> = iterator_converts<From, To>;

// `Others` are the types of iterator that it may convert to.
template <class It, int Options, class... Others> class PositionOf final : public Position {
public:
    explicit PositionOf(It own) : at(own) {
        can_jump = is_of<std::random_access_iterator_tag>;
        can_go_back = is_of<std::bidirectional_iterator_tag>;
        is_entry = is_pair;
    }

    OwnPosition copy() const override { return std::make_unique<PositionOf>(at); }
    bool convert_to(const std::type_info &type, void *target) const override {
        return (store<It>(type, target) || ... || store<Others>(type, target));
    }
    bool is_at(const Position &other) const override { return at == as_own(other); }
    void move_by(std::ptrdiff_t steps) override { std::advance(at, steps); }
    std::ptrdiff_t distance_to(const Position &other) const override {
        return std::distance(at, as_own(other).value());
    }
    const void *element_address() const override { return std::addressof(*at); }

    Object element([[maybe_unused]] Part part, Handle owner) const override {
        if constexpr (is_pair) {
            if (part == Part::whole) return tuple_of(element(Part::key, owner), element(Part::value, owner));
            if (part == Part::key) return to_python(bare<decltype(at->first)>(at->first));
        }
        if constexpr ((Options & viewed) != 0) {
            return to_object(viewed_result<(Options & assignable) != 0>(value()), Policy::reference, owner);
        } else {
            Object made = to_python(value());
            adopt(made, element_access<false, decltype(value())>(), {owner});
            return made;
        }
    }

    bool assign([[maybe_unused]] Handle given) const override {
        if constexpr ((Options & assignable) != 0) {
            using T = bare<decltype(value())>;
            Caster<T> caster;
            if (!load_value<T>(caster, given, true))
                raise_error(PyExc_TypeError, "a %s is no %s", class_label(given).c_str(), cxx_name(typeid(T)).c_str());
            replacing(value()) = cast_op<T>(std::move(caster));
        }
        return (Options & assignable) != 0;
    }

private:
    template <class Tag>
    static constexpr bool is_of = std::is_base_of_v<Tag, typename std::iterator_traits<It>::iterator_category>;
    static constexpr bool is_pair = is_a<typename std::iterator_traits<It>::value_type, std::pair>;

    auto &value() const {
        if constexpr (is_pair) return at->second;
        else return *at;
    }

    template <class To> bool store([[maybe_unused]] const std::type_info &type, [[maybe_unused]] void *target) const {
        if constexpr (iterator_converts<It, To>) {
            if (type == typeid(To)) static_cast<std::optional<To> *>(target)->emplace(at);
            return type == typeid(To);
        }
        return false;
    }

    static std::optional<It> as_own(const Position &other) {
        std::optional<It> converted;
        other.convert_to(typeid(It), &converted);
        return converted;
    }

    It at;
};

// A range of one object, as it is now.
struct Ends {
    OwnPosition begin;
    OwnPosition end;
    // `unknown_count` if its class has no `size()`.
    std::size_t size;
};

// A pair of methods such as `begin` and `end`.
struct RangeOfClass {
    const Bound *bound;
    const std::type_info *iterator;
    Ends (*ends)(void *object);
};

BINDLINE_END()
