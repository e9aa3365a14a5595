// What only the CUDA target has: templates on demand, vector types, and standard headers that NVRTC lacks.
#pragma once
#include <algorithm>
#include <array>
#include <cstdio>
#include <string.h>
#include <vector>
#include <version>

#include <gain.h>

template <class T> concept Small = sizeof(T) <= 4;
__device__ inline int clamped(int x) { return std::min(std::array<int, 1>{x}[0], Small<int> ? GAIN : 0); }

namespace lib {
enum class Route { Direct, Reversed };
template <class T> struct Base {
    __device__ int width() const { return sizeof(T); }
};
template <class T, int Step = 2, Route How = Route::Direct, int Extra = Step * 10> struct Stepper : Base<T> {
    struct Storage {
        T last;
    };
    T value;
    __device__ Stepper(T start) : value(start) {}
    __device__ Stepper(Storage &storage, int) : value(storage.last) {}
    __device__ T next() { return value += How == Route::Direct ? Step : -Step; }
    __device__ T operator()(T times) const { return value * times; }
    __device__ void store(Storage &storage) const { storage.last = value; }
    __device__ void fill(T (&all)[Step]) const {
        for (T &each : all) each = value;
    }
    template <class U> __device__ U as(U) const { return U(value); }
    __device__ static int extra() { return Extra; }
};
template <class T> struct Ladder {
    __device__ Ladder() {}
    __device__ void up(T from, T &to) const { to = from + 1; }
    template <class Step> __device__ T twice(T from, Step step) const { return step(step(from)); }
};
template <class T> struct Duo {
    T first, second;
};
template <class T> struct Guard {
    __device__ Guard(T) {}
    __device__ ~Guard() {}
};
}  // namespace lib

#if __CUDA_ARCH__ >= 900
using Word = long;
#else
using Word = int;
#endif
template <class T> __device__ auto word_of(T n) { return Word(n); }

__device__ inline int2 operator-(int2 a, int2 b) { return {a.x - b.x, a.y - b.y}; }
__device__ inline int2 operator*(int k, int2 a) { return {k * a.x, k * a.y}; }
__device__ inline int2 &operator+=(int2 &a, int k) { return a.x += k, a.y += k, a; }

struct alignas(32) Wide {
    float parts[8];
};
__device__ inline bool is_aligned(const Wide *wide) { return reinterpret_cast<unsigned long>(wide) % 32 == 0; }
__device__ inline long address(const Wide *wide) { return reinterpret_cast<long>(wide); }
struct Point {
    short x;
    double y;
    __device__ double sum() const { return x + y; }
    __device__ void shift(double by) { y += by; }
};
struct Line {
    Point from, to;
};
class Scaled {
    int hidden;

public:
    __device__ explicit Scaled(int n) : hidden(3 * n) {}
    __device__ int get() const { return hidden; }
};
struct Counting {
    int copies = 0;
    Counting() = default;
    __device__ Counting(const Counting &other) : copies(other.copies + 1) {}
};
#ifndef __CUDACC_RTC__
#ifdef __CUDACC__
template <class Kernel> void launch(Kernel kernel) { kernel<<<1, 1>>>(); }
#endif
#endif
