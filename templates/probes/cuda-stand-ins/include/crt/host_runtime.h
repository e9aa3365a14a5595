// The host functions that clang's CUDA wrapper calls, for a toolkit that lacks the compiler's own headers.
#pragma once

#include <math.h>

extern "C" {
float rsqrtf(float) __THROW;
float rcbrtf(float) __THROW;
float sinpif(float) __THROW;
float cospif(float) __THROW;
void sincospif(float, float *, float *) __THROW;
float erfcinvf(float) __THROW;
float normcdfinvf(float) __THROW;
float normcdff(float) __THROW;
float erfcxf(float) __THROW;
}
