"""Runs what numba-cuda lowers without a GPU: linked to a cubin, and executed on the host."""

import ctypes
import subprocess
import tempfile
from pathlib import Path
from types import SimpleNamespace

import numba
from cuda.bindings import nvjitlink
from llvmlite import binding
from numba import cuda
from numba.cuda import compiler, dispatcher

CC = (8, 0)
SIGNATURE = (numba.float64[::1], numba.float32[::1])

if not cuda.is_available():
    # Compiling a device function asks the GPU for its architecture, whatever the caller has given.
    dispatcher.get_current_device = lambda: SimpleNamespace(compute_capability=CC)


def link(kernel, signature=SIGNATURE, ptx=False):
    """The cubin, or the whole program's PTX, through NVVM, NVRTC and nvJitLink with LTO."""
    codes, _ = cuda.compile_all(kernel, signature, device=False, abi="numba", cc=CC, output="ltoir")
    flags = ["-arch=sm_80", "-lto", *["-ptx"] * ptx]
    handle = nvjitlink.create(len(flags), flags)
    try:
        for code in codes:
            kind = nvjitlink.InputType.PTX if getattr(code, "kind", "") == "ptx" else nvjitlink.InputType.LTOIR
            data = (
                code
                if isinstance(code, bytes)
                else code.data.encode()
                if hasattr(code, "data")
                else bytes(code.code)
            )
            nvjitlink.add_data(handle, kind, data, len(data), "input")
        try:
            nvjitlink.complete(handle)
        except nvjitlink.nvJitLinkError as error:
            log = bytearray(nvjitlink.get_error_log_size(handle))
            nvjitlink.get_error_log(handle, log)
            raise RuntimeError(log.decode()) from error
        result = bytearray((nvjitlink.get_linked_ptx_size if ptx else nvjitlink.get_linked_cubin_size)(handle))
        (nvjitlink.get_linked_ptx if ptx else nvjitlink.get_linked_cubin)(handle, result)
        return result.decode() if ptx else bytes(result)
    finally:
        nvjitlink.destroy(handle)


def lowered(function, signature=SIGNATURE):
    return compiler.compile_cuda(
        function, numba.void, signature, cc=CC, abi="c", abi_info={"abi_name": "entry"}
    ).library


def shim_sources(library):
    return [each.data for each in library._linking_files if hasattr(each, "data")]


def run_on_host(function, out, data, includes=()):
    """Executes the CUDA target's own LLVM IR against its own shims, compiled as host code."""
    library = lowered(function)
    with tempfile.TemporaryDirectory() as folder:
        shims = Path(folder, "shims.so")
        flags = ["-D__device__=", "-D__host__=", "-include", "new", *(f"-I{each}" for each in includes)]
        command = ["g++", "-std=c++17", "-shared", "-fPIC", *flags, "-x", "c++", "-", "-o", shims]
        subprocess.run(command, input="\n".join(shim_sources(library)), text=True, check=True)
        binding.load_library_permanently(str(shims))
    binding.initialize_native_target()
    binding.initialize_native_asmprinter()
    machine = binding.Target.from_default_triple().create_target_machine()
    modules = [binding.parse_assembly(text) for text in library.llvm_strs]
    for module in modules:
        module.triple, module.data_layout = machine.triple, str(machine.target_data)
    modules.sort(key=lambda module: not any(each.name == "entry" for each in module.functions))
    for other in modules[1:]:
        modules[0].link_in(other)
    engine = binding.create_mcjit_compiler(modules[0], machine)
    engine.finalize_object()
    # An array is passed as its meminfo, parent, count, item size, address, shape and stride.
    words = [
        word
        for each in (out, data)
        for word in (0, 0, each.size, each.itemsize, each.ctypes.data, each.size, each.itemsize)
    ]
    ctypes.CFUNCTYPE(None, *[ctypes.c_int64] * len(words))(engine.get_function_address("entry"))(*words)
