// The attributes that say what a call does to lifetimes.
#pragma once

#include "bindline/dispatch/extras.hpp"
#include "bindline/lifetime/adoption.hpp"

BINDLINE_BEGIN(lifetime)

// In place of an argument's position.
inline constexpr int the_result = -1;
inline constexpr int the_library = -2;

// How an object keeps an argument.
enum class Keeps {
    // It may store the address.
    kept,
    // It does, on good evidence, so a buffer can no longer be resized.
    stored,
    // It keeps a shallow copy, and so needs what the argument points to.
    copied,
    // It keeps a deep copy, which needs only what the argument itself keeps.
    cloned,
    // It keeps a `shared_ptr`.
    shared,
    // It is taken to store the address if its fields point there after the call.
    probed,
    // It is unlikely to store the address, so only the latest of what it is given are kept.
    streamed
};

// The result points into these arguments.
Extra points_into_arguments(GivenPositions sources, Access access);
template <int... I> Extra view() { return points_into_arguments({I...}, Access::writable); }
template <int... I> Extra const_view() { return points_into_arguments({I...}, Access::read_only); }
template <int... I> Extra member_view() { return points_into_arguments({I...}, Access::inherited); }
template <int... I> Extra borrows() { return points_into_arguments({I...}, Access::borrowed); }

// The argument `Keeper` keeps these arguments, and whatever the call has retained.
Extra keeping(int keeper, Keeps how, GivenPositions arguments);
template <int Keeper, int... I> Extra kept_by() { return keeping(Keeper, Keeps::kept, {I...}); }
template <int Keeper, int... I> Extra stored_by() { return keeping(Keeper, Keeps::stored, {I...}); }
template <int Keeper, int... I> Extra copied_by() { return keeping(Keeper, Keeps::copied, {I...}); }
template <int Keeper, int... I> Extra cloned_by() { return keeping(Keeper, Keeps::cloned, {I...}); }
template <int Keeper, int... I> Extra shared_by() { return keeping(Keeper, Keeps::shared, {I...}); }
template <int Keeper, int... I> Extra probed_by() { return keeping(Keeper, Keeps::probed, {I...}); }
template <int Keeper, int... I> Extra streamed_by() { return keeping(Keeper, Keeps::streamed, {I...}); }

// What a rule's `keep_alive` asks for.
Extra keeping_alive(int nurse, int patient);
template <int Nurse, int Patient> Extra keep_alive() { return keeping_alive(Nurse, Patient); }

// Python frees the result with this function, unless the result is given to a binding that `frees` its first argument.
Extra freed_by(void (*free)(void *));
Extra frees();
// It frees its first argument, which then needs nothing that it has kept.
Extra ends_handle();

// C++ takes over the object that this argument points to.
Extra taking_over(std::size_t position);
template <int I> Extra takes_over() { return taking_over(I); }

// The overload declines an object that Python owns, since another one copies or shares that.
Extra leaves_owned(std::size_t position, bool subclasses_too);

// Keeps a converted argument on the heap, for its keeper to keep. It runs while C++ does.
void retain_for_keeper(std::shared_ptr<const void> value);
template <class T> T &retain(std::shared_ptr<T> value) {
    retain_for_keeper(value);
    return *value;
}
template <class T> const T &retain_copy(const T &value) { return retain(std::make_shared<T>(value)); }

BINDLINE_END()
