// The functions of sm_70 that libcu++ and CUB call, for a toolkit that lacks the compiler's own headers.
#pragma once

__device__ void __nanosleep(unsigned int);
__device__ unsigned short atomicCAS(unsigned short *, unsigned short, unsigned short);
template <class T> __device__ unsigned int __match_any_sync(unsigned int, T);
template <class T> __device__ unsigned int __match_all_sync(unsigned int, T, int *);
