"""Numbast's config keys, exported names and ways of calling."""

import os
import re
from pathlib import Path

import cffi
import crossing
import device
import lib_bindings as lib
import numpy as np
import pytest
import separate
from device import bfloat16, cuda, linked, linked_sources, types, whole_ptx

ffi = cffi.FFI()
INTEGERS = (types.int32[::1],)


def stored(kernel, signature=INTEGERS):
    """The constants that the kernel stores, once LTO has folded it."""
    ptx = whole_ptx(kernel, signature)
    registers = dict(re.findall(r"mov\.\w+\s+(%\w+), (-?\d+);", ptx))
    return [int(registers.get(value, value)) for value in re.findall(r"st\.global\.\w+\s+\[.*\], (\S+);", ptx)]


def test_exported_names():
    assert {"Foo", "_type_Foo", "Word", "Mode", "add", "twice"} <= set(lib.__all__)
    assert lib.Bar is lib.Foo and lib.Foo._nbtype is lib._type_Foo and lib.Mode.Exact == 1
    assert (lib._type_Foo.alignof_, lib._type_Foo.bitwidth, isinstance(lib._type_Foo, types.Number)) == (
        4,
        32,
        True,
    )
    assert not {"dropped", "Hidden", "HiddenAlias", "__internal", "on_host"} & set(dir(lib))
    assert lib.lib_twice is lib.twice and lib.__half == types.float16
    assert lib.os is os
    exec("from lib_bindings import *", {})


def test_a_kernel_written_for_numbast():
    def kernel(out):
        foo = lib.Foo(3) + lib.Bar(4)
        out[0] = (
            lib.add(foo.x, 1) + foo.get() + foo.read() + lib.mode(lib.Mode.Exact) + lib.twice(out.dtype.type(2))
        )
        out[1] = types.float64(foo) + lib.foreign(9)

    def through_a_pointer(out):
        lib.store(ffi.from_buffer(out), 6)

    assert (stored(kernel), stored(through_a_pointer)) == ([16 + 7 + 7 + 1 + 4, 16], [6])
    assert "lib_add" in lib.shim_stream.getvalue()


def test_half_precision_and_vector_types():
    def kernel(out, halves):
        wide = lib.widen(cuda.float32x2(out[0], out[1]))
        out[3] = types.float32(lib.Word(out[0]))
        out[2] = wide.z + types.float32(lib.half(halves[0])) + types.float32(lib.brain(bfloat16(out[3])))

    assert "st.global" in whole_ptx(kernel, (types.float32[::1], types.float16[::1]))


def test_a_missing_definition_fails_and_a_linked_file_supplies_it():
    def without(out):
        out[0] = lib.external(1)

    def supplied(out):
        out[0] = separate.lib_external(1)

    with pytest.raises(Exception, match="lib_external"):
        linked(without, INTEGERS)
    if not device.IS_MLIR:
        with pytest.raises(Exception, match="No definition for lowering"):
            linked(supplied, INTEGERS)
        cuda.descriptor.cuda_target.typing_context.install_registry(separate.typing_registry)
        cuda.descriptor.cuda_target.target_context.install_registry(separate.target_registry)
    assert stored(supplied) == [2]
    (written,) = Path(separate.__file__).with_name("shims").iterdir()
    assert "lib_external" in written.read_text()


def test_cooperative_launch_and_callbacks():
    def cooperative(out):
        lib.sync_grid()
        out[0] = lib.add(1, 2)

    def plain(out):
        out[0] = lib.add(1, 2)

    library = linked(cooperative, INTEGERS)
    assert library.use_cooperative and not linked(plain, INTEGERS).use_cooperative
    assert library._setup_functions == [print] and len(library._teardown_functions) == 1


def test_two_modules_and_device_functions_in_one_kernel():
    one = cuda.jit(device=True)(lambda n: lib.add(n, 1))
    other = cuda.jit(device=True, inline="never")(lambda n: lib.Foo(n).get())

    def kernel(out):
        out[0] = one(1) + other(5) + crossing.kind(np.float64(1))

    assert stored(kernel) == [11]
    assert sum("lib.cuh" in source for source in linked_sources(linked(kernel, INTEGERS))) == 1
