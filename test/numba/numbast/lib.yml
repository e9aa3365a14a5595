Name: A library
Version: 0.1
Entry Point: &entry !numbast_join [lib, .cuh]
File List: [*entry]
GPU Arch: [sm_80]
Types: {libFoo: Number, Word: Number}
Data Models: {Word: PrimitiveModel}
Exclude: {Function: [lib_dropped], Struct: [Hidden]}
Clang Include Paths: [include]
Additional Import: [os, from builtins import print as announce]
Predefined Macros: [LIB_GAIN=2]
Output Name: lib_bindings.py
Cooperative Launch Required Functions Regex: [".*_grid$"]
API Prefix Removal: {Function: lib_, Struct: [other, lib], Enum: lib}
Module Callbacks: {setup: announce, teardown: "lambda module: None"}
Skip Prefix: __
Function Argument Intents:
  lib_store: {0: out_ptr}
  libFoo.read: {into: out_return}
External Types: {Foreign: int32}
MLIR Backend: false
