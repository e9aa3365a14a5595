// What a Python callable returns, on its way to C++.
#pragma once

#include "bindline/callbacks/attributes.hpp"
#include "bindline/memory/references.hpp"

#include <algorithm>

BINDLINE_BEGIN(callbacks)

// The values behind the references and the texts that a callback or an object's overrides have returned, by method.
class Results {
public:
    // A value stays until its method has returned this many others.
    static constexpr std::size_t most = 256;

    Results();
    Results(const Results &other);
    Results &operator=(const Results &other);
    ~Results();

    template <class T> T &add(const char *method, T value) {
        std::shared_ptr<void> &slot = ring_for(method, typeid(T));
        if (!slot) slot = std::make_shared<Ring<T>>();
        auto &[values, next] = *static_cast<Ring<T> *>(slot.get());
        if constexpr (std::is_same_v<T, std::string> || std::is_integral_v<T>) {
            for (std::optional<T> &known : values) {
                if (known == value) return *known;
            }
        }
        std::optional<T> &place = values.size() < most ? values.emplace_back() : values[next++ % most];
        return place.emplace(std::move(value));
    }

private:
    template <class T> struct Ring {
        std::deque<std::optional<T>> values;
        std::size_t next = 0;
    };

    std::shared_ptr<void> &ring_for(const char *method, const std::type_info &type);

    std::map<std::pair<const char *, const std::type_info *>, std::shared_ptr<void>> rings;
};

template <class R>
constexpr bool needs_results =
    std::is_reference_v<R> || std::is_same_v<bare<R>, const char *> || std::is_same_v<bare<R>, std::string_view>;

// A Python callable, and what a call to it needs.
struct Callable {
    Handle function;
    // It outlives what C++ does with the result. Without one, that is kept for good.
    Handle keeper;
    const TextLengths &lengths;
    Results *results;
    const char *name;
    bool may_throw;
    // Null for an override, whose object has the group.
    const SharedGroup *group = nullptr;
    // A rule says that C++ takes over the object which it returns.
    bool is_result_taken = false;
};

// Null unless this is a thread of the library.
SharedGroup group_for_thread(const Callable &callable);

// Whether a converted value holds addresses inside the Python objects that it was made from.
template <class T> constexpr bool points_to_python = std::is_pointer_v<T>;
template <template <class...> class Template, class... A>
constexpr bool points_to_python<Template<A...>> =
    std::is_same_v<Template<A...>, std::string_view> || (points_to_python<A> || ...);

// What C++ has of a result.
enum class Taking { address, shallow_copy, deep_copy };

template <class R> constexpr Taking taking_of_value() {
    if constexpr (points_to_python<bare<R>>) return Taking::address;
    else if constexpr (std::is_class_v<R>)
        return std::is_trivially_destructible_v<R> ? Taking::shallow_copy : Taking::deep_copy;
    else return Taking::shallow_copy;
}

// Has the callable's keeper keep what C++ needs of the result, and of the frame's stand-ins.
void keep_result(Handle value, const Frame &frame, const Callable &callable, Taking taking);
[[noreturn]] void refuse_result(Handle value);
const char *text_result(Handle value, const Frame &frame, const Callable &callable);
// For a pointer to an object that C++ may delete. False if Python goes on owning it.
bool leave_to_cxx(Handle value, const Bound *bound, const Callable &callable);

template <class R> R from_python([[maybe_unused]] const Object &value, [[maybe_unused]] const Callable &callable) {
    using T = bare<R>;
    using Pointee = std::remove_pointer_t<std::remove_reference_t<R>>;
    const Collecting frame;
    if constexpr (std::is_void_v<R>) {
        return;
    } else if constexpr ((std::is_pointer_v<R> || std::is_reference_v<R>) && has_identity<Pointee>()) {
        // `to_cxx` would ask for traits of a handle's incomplete type.
        Caster<R> caster;
        if (!caster.load(value, true)) refuse_result(value);
        if constexpr (std::is_pointer_v<R> && is_bound_class<R>) {
            const bool may_delete = callable.is_result_taken || std::has_virtual_destructor_v<Pointee>;
            if (may_delete && leave_to_cxx(value, bound_type<intrinsic<R>>(), callable)) return cast_op<R>(caster);
        }
        keep_result(value, frame, callable, Taking::address);
        return static_cast<R>(cast_op<R>(caster));
    } else if constexpr (std::is_same_v<T, const char *> && !std::is_reference_v<R>) {
        return text_result(value, frame, callable);
    } else if constexpr (std::is_same_v<T, std::string_view> && !std::is_reference_v<R>) {
        if (const std::string_view *constant = constant_behind(value)) return *constant;
        return callable.results->add(callable.name, to_cxx<std::string>(value));
    } else if constexpr (std::is_pointer_v<R>) {
        const auto memory = to_cxx<Buffer<Pointee>>(value);
        keep_result(value, frame, callable, Taking::address);
        return memory.data();
    } else {
        T converted = to_cxx<std::conditional_t<std::is_same_v<T, char>, Character, T>>(value);
        keep_result(value, frame, callable, taking_of_value<R>());
        if constexpr (std::is_reference_v<R>)
            return static_cast<R>(callable.results->add(callable.name, std::move(converted)));
        else return converted;
    }
}

BINDLINE_END()
