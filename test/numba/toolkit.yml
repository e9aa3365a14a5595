Entry Point: toolkit.cuh
File List: [toolkit.cuh, "**/cub/warp/warp_scan.cuh", "**/cub/block/block_reduce.cuh"]
GPU Arch: [sm_80]
Instantiate: ["cub::BlockReduce<int, 128>", "cub::BlockScan<int, 128>"]
Function Argument Intents:
  cub::BlockScan.InclusiveSum: {output: out_return}
