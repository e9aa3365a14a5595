#include <cuComplex.h>
#include <cuda/std/complex>

__device__ inline cuda::std::complex<double> squared(cuda::std::complex<double> z) { return z * z; }
template <class T> __device__ cuda::std::complex<T> turned(const cuda::std::complex<T> &z) { return {-z.imag(), z.real()}; }
