enum libMode { libFast, libExact };
enum class Shade : char { Dark, Light };
struct libFoo {
    int x;
    __device__ libFoo() : x(0) {}
    __device__ libFoo(int v) : x(v) {}
    __device__ operator double() const { return x; }
    __device__ int get() { return x; }
};
typedef libFoo Bar;
__device__ libFoo operator+(const libFoo &a, const libFoo &b) { return a.x + b.x; }
__device__ int lib_add(int a, int b) { return a + b; }
__device__ float lib_add(float a, float b) { return a + b; }
__device__ int lib_mode(libMode mode) { return mode; }
__device__ int lib_dropped() { return 0; }
__device__ int __internal(int n) { return n; }
template <class T> __device__ T lib_twice(T v) { return v + v; }
template <class T> struct Holder { T item; __device__ Holder(T v) : item(v) {} };
