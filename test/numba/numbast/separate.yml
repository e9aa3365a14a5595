Entry Point: lib.cuh
GPU Arch: [sm_80, sm_90]
Module Name: separate
File List: [lib.cuh]
Clang Include Paths: [include]
Predefined Macros: [LIB_GAIN 3]
Use Separate Registry: true
Shim Include Override: os.environ["LIB_HEADER"]
Additional Import: [os]
Link Files: [external.cu]
Shim Folder: shims
