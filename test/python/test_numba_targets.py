import bindline
import numba
from device import whole_ptx


def versions(header, text, **options):
    for number in (1, 2):
        header.write_text(text.replace("#", str(number)))
        yield bindline.load(header, **options)


def test_the_cpu_target_sees_an_edit(tmp_path):
    text = "struct P { int n; int plus() const { return n + #; } };\ninline int kept() { static int own = #; return own++; }"

    def work(lib):
        return numba.njit(lambda: (lib.P(10).plus(), lib.kept()))()

    assert [work(lib) for lib in versions(tmp_path / "cpu.hpp", text, target="numba")] == [(11, 1), (12, 2)]


def test_the_cuda_target_sees_an_edit(tmp_path):
    def constants(lib):
        def kernel(out):
            out[0] = lib.gain()

        return [each in whole_ptx(kernel, (numba.int32[::1],)) for each in (", 1111;", ", 2222;")]

    text = "__device__ inline int gain() { return ####; }"
    loaded = versions(tmp_path / "gpu.cuh", text, target="numba-cuda")
    assert [constants(lib) for lib in loaded] == [[True, False], [False, True]]
