// clang's CUDA wrapper includes this header, which a toolkit may lack. Nothing in it is needed for parsing.
