"""What `../device.py` has, for numba-cuda-mlir. The host cannot run its code, so values are those that LTO folds."""

import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from cuda.core import Program
from folding import stored_constants, with_constants
from numba_cuda_mlir import compiler, cuda
from numba_cuda_mlir.numba_cuda import types
from numba_cuda_mlir.numba_cuda.core.errors import TypingError
from numba_cuda_mlir.numba_cuda.cudadrv import devices
from numba_cuda_mlir.numba_cuda.typing.typeof import typeof
from numba_cuda_mlir.types import bf16 as bfloat16

__all__ = ["bfloat16", "cuda", "typeof", "types"]

IS_MLIR = True
TYPING_ERRORS = (TypingError,)
SIGNATURE = (types.float64[::1], types.float32[::1])

with_and_without_lto = pytest.mark.parametrize("lto", [True, False], ids=["lto", "no-lto"])

devices.get_context = lambda *_: SimpleNamespace(device=SimpleNamespace(compute_capability=(8, 0), id=0))
# cuda.core asks the driver before it compiles to PTX.
sys.modules[Program.__module__].driver_version = lambda: (99, 0, 0)


def linked_sources(library):
    return sorted(Path(each).read_text() if isinstance(each, str) else each.data for each in library.files)


def linked(function, signature=SIGNATURE, lto=True):
    made = compiler._compile_and_optimize(function, types.void(*signature), {"lto": lto}).metadata
    assert bytes(made["cubin"][:4]) == b"\x7fELF"

    def get_lto_ptx():
        return (
            made["linker"].recreate_with_lto(ltoir_only=True, kernel_ltoir=made["ltoir"]).get_linked_ptx().decode()
        )

    return SimpleNamespace(
        get_lto_ptx=get_lto_ptx,
        cubin=bytes(made["cubin"]),
        files=made["linked_external_link_items"],
        use_cooperative=made.get("use_cooperative", False),
        _setup_functions=made.get("setup_callbacks", []),
        _teardown_functions=made.get("teardown_callbacks", []),
    )


def whole_ptx(function, signature=SIGNATURE):
    linked(function, signature, lto=False)
    return linked(function, signature).get_lto_ptx()


def launched(function, *arguments, lto=True, folds=True):
    """The first argument, after the kernel has run in one thread."""
    linked(function, tuple(map(typeof, arguments)), lto)
    library = linked(with_constants(cuda, function, arguments), (types.CPointer(typeof(arguments[0]).dtype),))
    return stored_constants(library.get_lto_ptx(), arguments[0].dtype)
