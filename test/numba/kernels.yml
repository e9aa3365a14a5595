Entry Point: kernels.cuh
Language Standard: c++20
Clang Include Paths: [own]
GPU Arch: [sm_80]
Module Callbacks: { setup: "lambda module: LOADED.append(module)" }
Declarations:
  - { match: "lib::Ladder::up", intents: { to: out_return } }
