// What the shims of a kernel use. It follows the header, whose own macros so cannot be disturbed.
namespace bindline {
template <class T> using same = T;
template <class T, int N> using array = T[N];
template <class T> struct bare {
    using type = T;
};
template <class T> struct bare<const T> : bare<T> {};
template <class T> struct bare<T &> : bare<T> {};
template <class T> struct bare<T &&> : bare<T> {};
template <class T> struct bare<const T *> : bare<T *> {};
// Where a type stands among others, and what constants are read from.
template <class T, class... Known> struct find {
    static constexpr int at = 1;
};
template <class T, class... Rest> struct find<T, T, Rest...> {
    static constexpr int at = 0;
};
template <class T, class First, class... Rest> struct find<T, First, Rest...> {
    static constexpr int at = 1 + find<T, Rest...>::at;
};
template <int...> __global__ void answers() {}
// An array of Numba's for a reference to a C array whose length the callee knows. It has `Most` elements, if that is
// known.
template <class T, int Most> struct any_length {
    T *start;
    template <int N> __device__ operator array<T, N> &() const {
        static_assert(N <= Most, "the array is too short");
        return *reinterpret_cast<array<T, N> *>(start);
    }
};
template <class T> __device__ any_length<T, 0x7fffffff> first_of(T *const &start) { return {start}; }
template <class T, int N> __device__ any_length<T, N> first_of(T (&all)[N]) { return {all}; }
// The same where the callee deduces the length.
template <class T> __device__ any_length<T, 0x7fffffff> elements(T *const &start) { return {start}; }
template <class T, int N> __device__ array<T, N> &elements(T (&all)[N]) { return all; }
} // namespace bindline
