// clang reads a toolkit's version from here. Code that includes this name gets the real header.
#define CUDA_VERSION 13000
