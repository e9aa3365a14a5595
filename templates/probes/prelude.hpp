// What the probes use. It is parsed after the user's headers, as C++11 or later, and includes nothing.
template <class...> struct __bindline_types {};
template <unsigned long long...> struct __bindline_values {};
template <class> struct __bindline_bare;
template <class T> struct __bindline_bare<T &> {
    using type = T;
};
template <class T> struct __bindline_bare<const T &> {
    using type = T;
};

#ifdef __CUDA__
#define __BINDLINE_ANYWHERE __attribute__((host, device))
#else
#define __BINDLINE_ANYWHERE
#endif

// As generated code has it.
namespace bindline {
template <class T> using same = T;
template <class T> T &&some();
template <class T> using bare = typename __bindline_bare<T &>::type;

// They stand in for those of the runtime's `callbacks/functors.hpp`.
inline namespace in_callbacks {
struct CallResult {
    ~CallResult();
    template <class T> operator T() const;
    void *held[2];
};
template <class R> struct Functor {
    ~Functor();
    template <class... A> R operator()(A &&...) const;
    void *held[4];
};
}
}

namespace __bindline {
template <class T> using same = T;
template <class T> __BINDLINE_ANYWHERE T &&value();

// It is called, and for a type with no linkage that takes a definition.
template <class, class T> __BINDLINE_ANYWHERE T &&value_in() { __builtin_trap(); }
struct place {};

// It converts to a `T` and to nothing else, so only a parameter of just that type takes it.
template <class T> struct exactly {
    template <class U, class = char[__is_same(T, U) ? 1 : -1]> __BINDLINE_ANYWHERE operator U() const;
};

template <class R, class C, class... A> __BINDLINE_ANYWHERE auto as_function(R (C::*)(A...)) -> R (*)(A...);
template <class R, class C, class... A> __BINDLINE_ANYWHERE auto as_function(R (C::*)(A...) const) -> R (*)(A...);

template <class T, class = decltype(value<T &>().~T())> char destructible(int);
template <class T> long destructible(...);
template <class T, class = decltype(value<const T &>().operator==(value<const T &>()))> char comparable(int);
template <class T, class = decltype(operator==(value<const T &>(), value<const T &>()))> char comparable(long);
template <class T> long comparable(...);

// A constant as 64 bits. A string gives its length, and of other pointers only null is a constant.
using word = unsigned long long;
template <class T> __BINDLINE_ANYWHERE constexpr word bits(T number) { return static_cast<word>(number); }
template <class T> __BINDLINE_ANYWHERE constexpr word bits(T *pointer) { return pointer ? value<word>() : 0; }
__BINDLINE_ANYWHERE constexpr word bits(decltype(nullptr)) { return 0; }
__BINDLINE_ANYWHERE constexpr word bits(double number) { return __builtin_bit_cast(word, number); }
__BINDLINE_ANYWHERE constexpr word bits(float number) { return bits(static_cast<double>(number)); }
__BINDLINE_ANYWHERE constexpr word bits(long double number) { return bits(static_cast<double>(number)); }
__BINDLINE_ANYWHERE constexpr word bits(const char *text) { return text ? __builtin_strlen(text) : ~word(0); }
} // namespace __bindline

__BINDLINE_ANYWHERE void *operator new(decltype(sizeof 0), __bindline::place);
