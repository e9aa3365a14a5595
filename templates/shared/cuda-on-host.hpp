// Lets a host compiler read a header that was written for CUDA.
#pragma once

#ifndef __CUDACC__
#if __has_include(<cuda_runtime.h>)
#include <cuda_runtime.h>
#else
#define __host__
#define __device__
#define __global__
#define __constant__
#define __forceinline__ inline
#endif
#endif
