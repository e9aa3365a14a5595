// The attributes of a binding, as plain data.
#pragma once

#include "template-hints.hpp"

namespace bindline BINDLINE_HIDDEN {

struct Extra {
    enum class Kind { keyword, doc, policy, is_operator, result, keeps, writes, keep_alive, text_length, gil, takes, freed_by, frees, callable, leaves_lists } kind;
    const char *text = nullptr;
    Positions first = 0, second = 0;

    Extra(const char *doc) : kind(Kind::doc), text(doc) {}
    Extra(Policy policy) : kind(Kind::policy), first(Positions(policy)) {}
    Extra(Kind own_kind, Positions one, Positions other = 0, const char *words = nullptr) : kind(own_kind), text(words), first(one), second(other) {}

    // Of a keyword: it takes only values of its own type.
    Extra strict() const { return {kind, first, true, text}; }
};
using Extras = std::initializer_list<Extra>;

// The next parameter, perhaps with a default.
inline Extra arg(const char *name) { return {Extra::Kind::keyword, 0, 0, name}; }
template <class T> BINDLINE_NOINLINE Extra arg(const char *name, T value) {
    return {Extra::Kind::keyword, reinterpret_cast<std::uintptr_t>(to_object(std::move(value)).release().ptr()), 0, name};
}
// The default of a parameter whose real one C++ evaluates.
inline Handle late() { return Py_Ellipsis; }
inline Extra is_operator() { return {Extra::Kind::is_operator, 0}; }

template <int... I> constexpr Positions positions = ((Positions(1) << I) | ... | 0);

// The result points into these arguments.
template <int... I> Extra view() { return {Extra::Kind::result, positions<I...>, Positions(Access::writable)}; }
template <int... I> Extra const_view() { return {Extra::Kind::result, positions<I...>, Positions(Access::read_only)}; }
template <int... I> Extra borrows() { return {Extra::Kind::result, positions<I...>, Positions(Access::borrowed)}; }
template <int... I> Extra member_view() { return {Extra::Kind::result, positions<I...>, Positions(Access::inherited)}; }
inline Extra keeping(int keeper, Keeps how, Positions arguments) { return {Extra::Kind::keeps, Positions(keeper) << 3 | Positions(how), arguments}; }
// The argument `Keeper` keeps these arguments, and whatever the call has retained.
template <int Keeper, int... I> Extra kept_by() { return keeping(Keeper, Keeps::kept, positions<I...>); }
template <int Keeper, int... I> Extra stored_by() { return keeping(Keeper, Keeps::stored, positions<I...>); }
// `Keeper` keeps a copy of them, and so what they point to.
template <int Keeper, int... I> Extra copied_by() { return keeping(Keeper, Keeps::copied, positions<I...>); }
template <int Keeper, int... I> Extra cloned_by() { return keeping(Keeper, Keeps::cloned, positions<I...>); }
template <int Keeper, int... I> Extra shared_by() { return keeping(Keeper, Keeps::shared, positions<I...>); }
template <int Keeper, int... I> Extra probed_by() { return keeping(Keeper, Keeps::probed, positions<I...>); }
// Python frees the result with this function, unless the result is given to a binding that `frees` its argument.
inline Extra freed_by(void (*free)(void *)) { return {Extra::Kind::freed_by, reinterpret_cast<std::uintptr_t>(free)}; }
inline Extra frees() { return {Extra::Kind::frees, 0}; }
// What an argument takes, for a TypeError.
template <int I> Extra takes(const char *words) { return {Extra::Kind::takes, I, reinterpret_cast<std::uintptr_t>(words)}; }
template <int Nurse, int Patient> Extra keep_alive() { return {Extra::Kind::keep_alive, Positions(Nurse), Positions(Patient)}; }
// The argument `Callback` is given a text with its length.
template <int Callback, int Text, int Length> Extra text_length() { return {Extra::Kind::text_length, Callback, Positions(Text) << 32 | Length}; }
// The overload declines a callable that is written for the callback of a later one. See `suits` in callables.py.
template <int I> Extra callable(const char *lists) { return {Extra::Kind::callable, I, reinterpret_cast<std::uintptr_t>(lists)}; }
inline Extra leaves_lists() { return {Extra::Kind::leaves_lists, 0}; }
inline Extra releases_gil() { return {Extra::Kind::gil, Positions(GilUse::released)}; }
inline Extra keeps_gil() { return {Extra::Kind::gil, Positions(GilUse::kept)}; }
// C++ may write to these arguments.
template <int... I> Extra writes() { return {Extra::Kind::writes, positions<I...>}; }
}  // namespace bindline
