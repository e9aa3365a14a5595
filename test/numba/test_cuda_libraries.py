"""Device libraries of the toolkit, each with no config beyond its headers."""

import cg
import complex_numbers
import cubs
import cuda_fp16
import curand_kernel as curand
import numpy as np
from device import cuda, launched, linked, types, whole_ptx

cub, groups = cubs.cub, cg.cooperative_groups
FLOATS, INTEGERS = (types.float32[::1],), (types.int32[::1],)


def test_curand():
    def kernel(out):
        at = cuda.grid(1)
        state = curand.curandState()
        curand.curand_init(1234, at, 0, state)
        out[at] = curand.curand_uniform(state) + curand.curand_normal(state)

    assert "st.global" in linked(kernel, FLOATS).get_lto_ptx()


def test_curand_gives_the_published_values_of_philox():
    def kernel(out):
        state = curand.curandStatePhilox4_32_10_t()
        curand.curand_init(0, 0, 0, state)
        out[0], out[1] = curand.curand(state), curand.curand(state)

    # The known answer of Random123 for a counter and a key of zeros.
    assert launched(kernel, np.zeros(2, np.uint32), folds=True) == [0x6627E8D5, 0xE169C58D]


def test_block_load_radix_sort_and_scan():
    def kernel(data):
        keys = cuda.local.array(4, np.int32)
        cub.BlockLoad(T=np.int32, BLOCK_DIM_X=64, ITEMS_PER_THREAD=4).Load(data, keys)
        cub.BlockRadixSort(KeyT=np.int32, BLOCK_DIM_X=64, ITEMS_PER_THREAD=4).Sort(keys)
        # The length of `keys` is deduced.
        cub.BlockScan(T=np.int32, BLOCK_DIM_X=64).ExclusiveSum(keys, keys)
        data[cuda.threadIdx.x] = keys[3]

    ptx = linked(kernel, INTEGERS).get_lto_ptx()
    assert ".shared" in ptx and "bar.sync" in ptx


def test_a_device_function_reduces_a_block_and_a_warp():
    @cuda.jit(device=True)
    def larger(a, b):
        return a if a > b else b

    storage_type = cub.WarpReduce(T=np.float32).TempStorage

    def kernel(out):
        storage = cuda.shared.array(1, storage_type)
        of_warp = cub.WarpReduce(storage, T=np.float32).Reduce(out[cuda.threadIdx.x], larger)
        out[0] = cub.BlockReduce(T=np.float32, BLOCK_DIM_X=128).Reduce(of_warp, larger)

    ptx = linked(kernel, FLOATS).get_lto_ptx()
    assert "shfl" in ptx and "call" not in ptx


def test_cooperative_groups():
    def kernel(out):
        block = groups.this_thread_block()
        tile = groups.tiled_partition(block, Size=16)
        total = out[block.thread_rank()] + tile.shfl_down(out[0], 1)
        block.sync()
        out[tile.thread_rank()] = total

    ptx = whole_ptx(kernel, INTEGERS)
    assert "shfl" in ptx and "bar" in ptx


def test_half_precision():
    fused = getattr(cuda_fp16, "__hfma")

    def kernel(out):
        half = cuda_fp16.__float2half(out[0])
        out[0] = types.float32(fused(half, half, cuda_fp16.hexp(half)))

    assert "fma.rn.f16" in linked(kernel, FLOATS).get_lto_ptx()


def test_complex_numbers():
    m = complex_numbers

    def kernel(out):
        z = complex(out[0], out[1])
        product, own = m.cuCmul(z, z), m.squared(z)
        out[0], out[1], out[2], out[3] = m.cuCreal(product), product.y, own.real, m.turned(z).imag

    assert launched(kernel, np.array([1.0, 2, 0, 0]), folds=True) == [-3, 4, -3, 1]
