__device__ int lib_external(int n) { return n + 1; }
