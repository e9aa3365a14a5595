// CUDA's keywords, for a toolkit that lacks the compiler's own headers.
#pragma once

#ifdef __CUDA__
#define __bindline_cuda(...) __attribute__((__VA_ARGS__))
#else
#define __bindline_cuda(...)
#endif

#define __host__ __bindline_cuda(host)
#define __device__ __bindline_cuda(device)
#define __global__ __bindline_cuda(global)
#define __shared__ __bindline_cuda(shared)
#define __constant__ __bindline_cuda(constant)
#define __managed__ __bindline_cuda(device)
#define __launch_bounds__(...) __bindline_cuda(launch_bounds(__VA_ARGS__))
#define __forceinline__ __inline__ __attribute__((always_inline))
#define __no_return__ __attribute__((noreturn))
#define __align__(n) __attribute__((aligned(n)))
#define __builtin_align__(n) __align__(n)

// These change no declaration.
#define CUDARTAPI
#define CUDARTAPI_CDECL
#define __cluster_dims__(...)
#define __cudart_builtin__
#define __device_builtin__
#define __device_builtin_surface_type__
#define __device_builtin_texture_type__
#define __grid_constant__
#define __maxnreg__(n)
#define __nv_pure__
#define __specialization_static
#define __tile__
#define __tile_builtin__
#define __tile_global__
