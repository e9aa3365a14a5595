"""Smart pointers to objects. Their slot is `Holder` of `shim-support.hpp`."""

from typing import Any

from llvmlite import ir as llvm

from ..common.c_types import Adapted
from ..common.llvm_steps import BYTES
from ..common.numba_api import cgutils, types
from ..common.overloads import CHANGE_KIND, record_cost
from ..common.records import record_of
from .objects import ObjectRecord

HOLDER = llvm.LiteralStructType([BYTES] * 4)


def counting_function(context: Any, builder: Any, name: str) -> Any:
    """An entry of the table that Numba has for C code."""
    table = builder.bitcast(context.nrt.get_nrt_api(builder), BYTES.as_pointer())
    names = ["allocate", "allocate_external", "manage_memory", "acquire", "release"]
    return builder.load(builder.gep(table, [cgutils.intp_t(names.index(name))]))


class Holder(Adapted):
    """It gives the object or None, and a `shared_ptr` takes any object, which it keeps alive."""

    def __init__(self, record: ObjectRecord) -> None:
        super().__init__(f"std::shared_ptr<{record.cxx}>", types.Optional(record.numba_type), 32, 8)
        self.record = record

    def cost(self, given: Any) -> int | None:
        cost = 0 if given == types.none else record_cost(given, self.record)
        return cost if cost is None else cost + CHANGE_KIND

    def place(self, lowering: Any, value: Any, given: Any) -> Any:
        context, builder, slot = lowering.context, lowering.builder, self.slot(lowering.builder)
        if given == types.none:
            return slot
        has_object = cgutils.true_bit
        if isinstance(given, types.Optional):
            optional = context.make_helper(builder, given, value)
            value, given, has_object = optional.data, given.type, cgutils.as_bool_bit(builder, optional.valid)
        own: Any = record_of(given)
        with builder.if_then(has_object):
            owner = builder.bitcast(own.parts(context, builder, value).meminfo, BYTES)
            functions = [counting_function(context, builder, name) for name in ("release", "acquire")]
            parts = [lowering.pointer(value, given, self.record), owner, *functions]
            builder.store(cgutils.make_anonymous_struct(builder, parts), builder.bitcast(slot, HOLDER.as_pointer()))
        return slot

    def load(self, context: Any, builder: Any, address: Any) -> Any:
        held = self.record.numba_type
        found, owner, release, _ = cgutils.unpack_tuple(
            builder, builder.load(builder.bitcast(address, HOLDER.as_pointer())), 4
        )
        result = cgutils.alloca_once_value(builder, context.make_optional_none(builder, held))
        with builder.if_then(cgutils.is_not_null(builder, found)):
            made = self.record.make(context, builder, counted(context, builder, owner, release), found)
            builder.store(context.make_optional_value(builder, held, made), result)
        return builder.load(result)


def counted(context: Any, builder: Any, address: Any, destructor: Any) -> Any:
    """A count of references. With the last, the destructor is given the place that holds the address."""
    meminfo = context.nrt.meminfo_alloc_dtor(builder, context.get_constant(types.intp, 8), destructor)
    builder.store(address, builder.bitcast(context.nrt.meminfo_data(builder, meminfo), BYTES.as_pointer()))
    return meminfo
