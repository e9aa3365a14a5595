// A header as Numbast's users have them. Its functions are not inline, so linking it twice would fail.
#include <cuda_bf16.h>
#include <cuda_fp16.h>
#include <lib_config.cuh>

enum libMode { libFast, libExact };
struct libFoo {
    int x;
    __device__ libFoo() : x(0) {}
    __device__ libFoo(int v) : x(v) {}
    __device__ operator double() const { return x; }
    __device__ int get() { return x; }
    __device__ void read(int &into) { into = x; }
};
typedef libFoo Bar;
struct Word { unsigned short bits; __device__ Word(float f) : bits((unsigned short)f) {} __device__ operator float() const { return bits; } };
struct Hidden { int n; };
typedef Hidden HiddenAlias;

__device__ libFoo operator+(const libFoo &a, const libFoo &b) { return a.x + b.x; }
__device__ int lib_add(int a, int b) { return LIB_GAIN * (a + b); }
__device__ float lib_add(float a, float b) { return a + b; }
__device__ int lib_mode(libMode mode) { return mode; }
__device__ void lib_sync_grid() {}
__device__ void lib_store(int &out, int value) { out = value; }
__device__ int lib_external(int n);
__device__ __half lib_half(__half h) { return h; }
__device__ __nv_bfloat16 lib_brain(__nv_bfloat16 h) { return h; }
__device__ float4 lib_widen(float2 v) { return make_float4(v.x, v.y, v.y, v.x); }
__device__ int lib_foreign(Foreign f) { return f.bits; }
__device__ int __internal(int n) { return n; }
__device__ int lib_dropped() { return 0; }
int lib_on_host();
template <class T> __device__ T lib_twice(T v) { return v + v; }
