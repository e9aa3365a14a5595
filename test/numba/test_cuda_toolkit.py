"""The toolkit's own headers, and CUB."""

import cuda_bf16
import cuda_fp8
import numpy as np
import pytest
import toolkit
from device import cuda, types, whole_ptx

cub = toolkit.cub
INTEGERS = (types.int32[::1],)
Fp8 = getattr(cuda_fp8, "__nv_fp8_e4m3")
Brain, multiply = getattr(cuda_bf16, "__nv_bfloat16"), getattr(cuda_bf16, "__hmul")


def test_fp8():
    def kernel(out, data):
        out[0] = float(Fp8(data[0]))

    assert "st.global" in whole_ptx(kernel)


def test_bf16():
    def kernel(out, data):
        out[0] = float(multiply(Brain(data[0]), cuda_bf16.hsqrt(Brain(data[1]))) + Brain(1.0))

    assert "bf16" in whole_ptx(kernel)


def test_block_reduce():
    def kernel(out):
        out[0] = cub.BlockReduce_int_128().Sum(out[cuda.threadIdx.x])

    ptx = whole_ptx(kernel, INTEGERS)
    assert ".shared" in ptx and "bar.sync" in ptx


def test_block_scan_with_its_own_storage():
    storage_type = cub.BlockScan_int_128.TempStorage

    def kernel(out):
        storage = cuda.shared.array(1, dtype=storage_type)
        out[cuda.threadIdx.x] = cub.BlockScan(storage, T=np.int32, BLOCK_DIM_X=128).InclusiveSum(
            out[cuda.threadIdx.x]
        )

    assert "shfl" in whole_ptx(kernel, INTEGERS)


def test_collectives_that_the_config_does_not_list():
    warp_scan = cub.WarpScan(T=np.float32)
    storage_type = warp_scan.TempStorage

    def kernel(out):
        storage = cuda.shared.array(1, dtype=storage_type)
        reduce = cub.BlockReduce(T=np.float32, BLOCK_DIM_X=64, ALGORITHM="BLOCK_REDUCE_RAKING")
        out[0] = reduce.Sum(warp_scan(storage).Broadcast(out[cuda.threadIdx.x], 0))

    ptx = whole_ptx(kernel, (types.float32[::1],))
    assert "shfl" in ptx and "bar.sync" in ptx


def test_a_template_whose_header_is_not_kept_says_what_to_instantiate():
    with pytest.raises(Exception, match=r"Instantiate:\s+- cub::BlockScan<float, 64>"):
        cub.BlockScan(T=np.float32, BLOCK_DIM_X=64)
