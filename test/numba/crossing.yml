Entry Point: crossing.cuh
GPU Arch: [sm_80]
Function Argument Intents:
  divide: {remainder: out_return}
  split: {1: out_return, rest: {intent: out_return}}
  powers: {out: {intent: out_return, length: 3}}
  bump: {v: inout_ptr}
  twice: {v: inout_return}
  mean: {values: array}
