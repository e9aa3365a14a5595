"""Stands in for the CUDA driver where there is no GPU.

All else is numba-cuda's own: `kernel[grid, block](...)` types, lowers, links a cubin, runs the module's callbacks and
marshals the arguments. The kernel's LLVM IR then runs on the host, thread by thread, against its C++ compiled by g++.
"""

import ctypes
import functools
import itertools
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from types import SimpleNamespace

import numba
import numpy as np
import pytest
from folding import stored_constants, with_constants
from llvmlite import binding
from numba import cuda
from numba.cuda import api, config, dispatcher, types
from numba.cuda.bf16 import bfloat16
from numba.cuda.cuda_paths import get_cuda_paths
from numba.cuda.cudadrv import devices, driver

__all__ = ["bfloat16", "cuda", "types"]

IS_MLIR = False
TYPING_ERRORS = (numba.TypingError, cuda.core.errors.TypingError)
SIGNATURE = (types.float64[::1], types.float32[::1])
REGISTERS = [f"{group}.{axis}" for group in ("tid", "ntid", "ctaid", "nctaid") for axis in "xyz"]
HAS_GPU = cuda.is_available()
DEVICE = SimpleNamespace(compute_capability=(8, 0), id=0)
# The configuration of each launch.
launches = []

with_and_without_lto = pytest.mark.parametrize("lto", [True, False], ids=["lto", "no-lto"])


def linked_sources(library):
    return sorted(Path(each).read_text() if isinstance(each, str) else each.data for each in library._linking_files)


@functools.cache
def host_library(sources):
    toolkit = get_cuda_paths()["include_dir"].info
    # The stand-ins for the standard's headers are NVRTC's alone.
    folders = [
        each
        for each in (config.CUDA_NVRTC_EXTRA_SEARCH_PATHS or "").split(":")
        if each and not Path(each, "cstddef").exists()
    ]
    readers = "".join(
        f"int read_{name.replace('.', '_')}() {{ return registers[{at}]; }}" for at, name in enumerate(REGISTERS)
    )
    with tempfile.TemporaryDirectory() as folder:
        for position, text in enumerate([*sources, f'extern "C" {{ int registers[12]; {readers} }}']):
            Path(folder, f"{position}.cpp").write_text(text)
        flags = [
            "-w",
            "-std=c++20",
            "-shared",
            "-fPIC",
            "-include",
            "new",
            "-include",
            "vector_types.h",
            "-idirafter",
            toolkit,
        ]
        command = [
            "g++",
            *flags,
            *(f"-I{each}" for each in folders),
            *Path(folder).iterdir(),
            "-o",
            f"{folder}/host.so",
        ]
        subprocess.run(command, check=True)
        return ctypes.CDLL(f"{folder}/host.so")


def run_on_host(library, configuration, arguments):
    compiled = host_library(tuple(linked_sources(library)))
    machine = binding.Target.from_default_triple().create_target_machine()
    texts = [re.sub(r"llvm\.nvvm\.read\.ptx\.sreg\.(\w+)\.(\w)", r"read_\1_\2", each) for each in library.llvm_strs]
    whole, *others = modules = [binding.parse_assembly(each) for each in texts]
    for module in modules:
        module.triple, module.data_layout = machine.triple, str(machine.target_data)
    for other in others:
        whole.link_in(other)
    for function in whole.functions:
        if function.is_declaration and not function.name.startswith("llvm."):
            binding.add_symbol(function.name, ctypes.cast(getattr(compiled, function.name), ctypes.c_void_p).value)
    engine = binding.create_mcjit_compiler(whole, machine)
    engine.finalize_object()
    words = [ctypes.c_int64(each) if isinstance(each, int) else each for each in arguments]
    entry = ctypes.CFUNCTYPE(None, *map(type, words))(engine.get_function_address(library._entry_name))
    grid, block = configuration.grid, configuration.block
    for place in itertools.product(*map(range, (*grid, *block))):
        (ctypes.c_int * 12).in_dll(compiled, "registers")[:] = [*place[3:], *block, *place[:3], *grid]
        entry(*words)


class LoadedModule(driver.CudaPythonModule):
    def get_function(self, name):
        function = SimpleNamespace(module=self, name=name)
        function.kernel = function
        return function


def load_module(cubin, setup, teardown):
    assert bytes(cubin.code[:4]) == b"\x7fELF"
    return LoadedModule(None, SimpleNamespace(code=cubin.code, handle=None), None, setup, teardown)


def in_place(array):
    """The host's memory serves as the device's."""
    array = np.asarray(array)
    layout = SimpleNamespace(strides_in_bytes=array.strides)
    placed = SimpleNamespace(
        size=array.size, dtype=array.dtype, shape=array.shape, ptr=array.ctypes.data, _layout=layout
    )
    return SimpleNamespace(to_device=lambda *_: placed)


def replace_driver():
    binding.initialize_native_target()
    binding.initialize_native_asmprinter()
    context = SimpleNamespace(device=DEVICE, create_module_image=load_module)
    cuda.get_current_device = api.get_current_device = dispatcher.get_current_device = lambda: DEVICE
    devices.get_context = dispatcher.get_context = lambda *_: context
    driver._to_core_stream = lambda stream: stream
    # cuda.core asks the driver before it compiles to PTX.
    sys.modules["cuda.core._program"].driver_version = lambda: (99, 0, 0)
    dispatcher.wrap_arg, dispatcher.LaunchConfig = in_place, SimpleNamespace
    bind = dispatcher._Kernel.bind

    def bind_with_library(kernel):
        bind(kernel)
        kernel._codelibrary.get_cufunc().library = kernel._codelibrary

    def launch(stream, configuration, function, *arguments):
        launches.append(configuration)
        run_on_host(function.library, configuration, arguments)

    dispatcher._Kernel.bind, dispatcher.launch = bind_with_library, launch


if not HAS_GPU:
    replace_driver()


def linked(function, signature=SIGNATURE, lto=True):
    """The code library of a kernel that has been compiled, linked and loaded, and need not run on the host."""
    return cuda.jit(signature, lto=lto)(function).overloads[signature]._codelibrary


def whole_ptx(function, signature=SIGNATURE):
    """It also links with no LTO."""
    linked(function, signature, lto=False)
    return linked(function, signature).get_lto_ptx()


def launched(function, *arguments, lto=True, threads=1, folds=False):
    """The first argument, after the launch. For C++ that only a device has, it `folds`."""
    if folds:
        library = linked(
            with_constants(cuda, function, arguments), (types.CPointer(numba.typeof(arguments[0]).dtype),)
        )
        return stored_constants(library.get_lto_ptx(), arguments[0].dtype)
    cuda.jit(function, lto=lto)[1, threads](*arguments)
    return arguments[0].tolist()
