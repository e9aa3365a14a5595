// Lets generated code name a private type that a public function returns. ir-schema/syntax/hidden-types.ts says how.
namespace bindline {

template <class T> struct Exposed {
    using type = T;
};

#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wnon-template-friend"
#endif
template <unsigned long long number> struct HiddenNumber {
    friend auto exposed_as(HiddenNumber);
};
#pragma GCC diagnostic pop

template <unsigned long long number, class T> struct Expose {
    friend auto exposed_as(HiddenNumber<number>) { return Exposed<T>(); }
};

template <unsigned long long number> using hidden = typename decltype(exposed_as(HiddenNumber<number>()))::type;

} // namespace bindline
