"""Keeps an array or an object that C++ goes on pointing to until the jitted function returns.

Numba frees a value after its last use, which would be the call that stores its address.
"""

from typing import Any

from ..common.callees import CallSignature
from ..common.numba_api import Rewrite, ir, register_rewrite, types
from ..common.records import record_of
from ..common.write_back import BlockRewriter, Step, expression_of, kind


class Use(Step):
    def lower(self, context: Any, builder: Any, numba_type: Any, value: Any) -> Any:
        context.nrt.incref(builder, numba_type, value)
        return value


def is_counted(numba_type: Any) -> bool:
    record = record_of(numba_type)
    return isinstance(numba_type, (types.Array, types.ArrayCTypes)) or bool(record and not record.is_value)


def has_fields(numba_type: Any) -> bool:
    return bool(record_of(numba_type.dtype if isinstance(numba_type, types.CPointer) else numba_type))


def kept_by(state: Any, statement: Any) -> list[Any]:
    call = expression_of(statement)
    signature = state.calltypes.get(call) if call is not None and call.op == "call" else None
    found = []
    if kind(statement) == "SetAttr" and has_fields(state.typemap[statement.target.name]):
        found = [statement.value]
    elif isinstance(signature, CallSignature) and not call.vararg:
        variables = [*([call.func] if signature.recvr else []), *call.args, *(each for _, each in call.kws)]
        parameters = signature.call.overload.parameters
        found = [variables[position] for at, position in signature.call.sources.items() if parameters[at].kept]
    held = (getattr(state.typemap[each.name], "this", state.typemap[each.name]) for each in found)
    return [each for each, numba_type in zip(found, held, strict=True) if is_counted(numba_type)]


def extend_lifetimes(state: Any) -> bool:
    """Each is also held by a variable of its own, which is None at the start and is used before each return."""
    blocks, holders = state.func_ir.blocks, []
    for block in blocks.values():
        rewriter, kept = BlockRewriter(state, block), []
        for statement in block.body[:-1]:
            rewriter.body.append(statement)
            for variable in kept_by(state, statement):
                holders.append(block.scope.redefine("$bindline_kept", variable.loc))
                state.typemap[holders[-1].name] = types.Optional(
                    getattr(state.typemap[variable.name], "type", state.typemap[variable.name])
                )
                rewriter.assign(variable, holders[-1])
                kept.append(variable)
        # The body of a parallel loop has copies of the holders.
        for variable in kept:
            rewriter.step(Use(), variable)
        block.body = [*rewriter.body, *block.body[-1:]]
    for block in blocks.values() if holders else []:
        rewriter = BlockRewriter(state, block)
        for holder in holders if block is blocks[min(blocks)] else []:
            rewriter.assign(ir.Const(None, holder.loc), holder)
        rewriter.body += block.body[:-1]
        for holder in holders if kind(block.terminator) == "Return" else []:
            rewriter.step(Use(), holder)
        block.body = [*rewriter.body, block.terminator]
    return bool(holders)


def register_lifetimes() -> None:
    @register_rewrite("after-inference")
    class ExtendLifetimes(Rewrite):
        def __init__(self, state: Any) -> None:
            self.state, self.is_done = state, any(isinstance(each, Use) for each in state.typemap.values())

        def match(self, func_ir: Any, block: Any, typemap: Any, calltypes: Any) -> bool:
            was_done, self.is_done, self.block = self.is_done, True, block
            return not was_done and extend_lifetimes(self.state)

        def apply(self) -> Any:
            return self.block
