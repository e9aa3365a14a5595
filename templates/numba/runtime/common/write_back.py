"""Makes a change to a struct reach the variable that holds it.

Numba hands a method or an assignment a copy of the struct. The lowering leaves the changed copy in memory, and this
rewrite of the typed code loads it back into the variable, and from there into the struct or array that it came from.
"""

import re
from typing import Any

from .callees import CallSignature
from .lowering import changed_values
from .numba_api import Rewrite, errors, ir, models, register_model, register_rewrite, templates, typeof_impl, types
from .records import ArrayField, is_held_in_place, record_of


class StepSignature(templates.Signature):
    __slots__ = ("step",)


class Step(types.Callable, types.Opaque):
    """A function that a rewrite calls on one variable, and that gives a value of its type."""

    def __init__(self, *details: Any) -> None:
        self.details = details
        super().__init__(f"{type(self).__name__}{details}")

    def get_call_type(self, context: Any, positional: Any, named: Any) -> Any:
        signature = StepSignature(positional[0], tuple(positional), None)
        signature.step = self
        return signature

    def get_call_signatures(self) -> Any:
        return (), False

    def get_impl_key(self, signature: Any) -> Any:
        return Step

    def lower(self, context: Any, builder: Any, numba_type: Any, value: Any) -> Any:
        raise NotImplementedError


class Reload(Step):
    """It gives the changed copy of the argument at a position."""

    def lower(self, context: Any, builder: Any, numba_type: Any, value: Any) -> Any:
        return numba_type.reload(context, builder, changed_values(builder)[self.details[0]])


def kind(node: Any) -> str:
    """Numba and numba-cuda each have their own node classes, and a kernel can hold both."""
    return type(node).__name__


def inlined_from(variable: Any) -> str:
    """Numba starts the name of each variable of a function that it inlines with this. A `$` becomes `_v`."""
    found = re.match(r".*?_v\d+_", variable.name)
    return found[0] if found and not variable.is_temp else ""


def is_temporary(variable: Any) -> bool:
    return bool(variable.is_temp or re.search(r"_v\d+__v", variable.name))


def expression_of(statement: Any) -> Any:
    return statement.value if kind(statement) == "Assign" and kind(statement.value) == "Expr" else None


def is_value(numba_type: Any) -> bool:
    record = record_of(numba_type)
    return record is not None and record.is_value and not isinstance(numba_type, types.Optional)


class BlockRewriter:
    def __init__(self, state: Any, block: Any) -> None:
        self.state, self.block, self.typemap, self.calltypes = state, block, state.typemap, state.calltypes
        self.body: list[Any] = []
        # What each variable was assigned before any rewrite.
        self.given: dict[str, list[Any]] = vars(state.func_ir).setdefault(
            "bindline_given", {name: list(found) for name, found in state.func_ir._definitions.items()}
        )

    def origin(self, variable: Any) -> Any:
        """The variable that a temporary is a copy of. A conditional expression among the arguments makes such copies."""
        found = self.state.func_ir._definitions.get(variable.name, []) if is_temporary(variable) else []
        origins = {(each := self.origin(copy)).name: each for copy in found if kind(copy) == "Var"}
        return (
            next(iter(origins.values()))
            if len(origins) == 1 and all(kind(each) == "Var" for each in found)
            else variable
        )

    def definition(self, variable: Any) -> Any:
        """The expression that a temporary was first assigned."""
        found = self.state.func_ir._definitions.get(variable.name, []) if is_temporary(variable) else []
        return found[0] if found and kind(found[0]) == "Expr" else None

    def assign(self, value: Any, target: Any) -> None:
        self.body.append(ir.Assign(value, target, target.loc))
        self.state.func_ir._definitions[target.name].append(value)

    def step(self, step: Step, variable: Any, target: Any = None) -> None:
        numba_type = self.typemap[variable.name]
        function, unused = (self.block.scope.redefine("$bindline_step", variable.loc) for _ in range(2))
        self.typemap[function.name], self.typemap[unused.name] = step, numba_type
        self.assign(ir.Global("bindline_step", step, variable.loc), function)
        call = ir.Expr.call(function, [variable], (), variable.loc)
        self.calltypes[call] = step.get_call_type(None, [numba_type], {})
        self.assign(call, target or unused)

    def reload(self, variable: Any, position: int) -> None:
        self.step(Reload(position), variable, variable)

    def pass_on(self, variable: Any, source: Any, must: bool) -> None:
        """Carries a variable's new value to wherever it was read from, or has been copied to by Numba itself."""
        for statement in list(self.body):
            # The copy that stands for a phi node was put at the earliest place, which is now too early.
            is_copy = (
                kind(statement) == "Assign"
                and kind(statement.value) == "Var"
                and statement.value.name == variable.name
            )
            if is_copy and statement.target.unversioned_name == variable.unversioned_name:
                self.assign(variable, statement.target)
        holder = (
            self.origin(source.value) if source and source.op in ("getattr", "getitem", "static_getitem") else None
        )
        held_in = self.typemap[holder.name] if holder else None
        if must and not holder and isinstance(self.typemap[variable.name], ArrayField):
            raise errors.TypingError(
                "this is a copy of an array field; change the field itself, as in s.field[i] = x"
            )
        statement = self.storing(holder, source, variable) if holder else None
        if statement is None:
            if must and holder:
                raise errors.TypingError(
                    f"a struct inside {held_in} cannot be changed in place; assign a changed copy"
                )
            return
        holder_source = self.definition(holder)
        self.body.append(statement)
        if is_held_in_place(held_in):
            self.reload(holder, 0)
            self.pass_on(holder, holder_source, must)

    def storing(self, holder: Any, source: Any, variable: Any) -> Any:
        held_in, value_type = self.typemap[holder.name], self.typemap[variable.name]
        if source.op == "getattr":
            record = record_of(held_in)
            field = record and record.find_field(source.attr)
            if record:
                signature = field and field.writable and templates.signature(types.none, held_in, value_type)
            else:
                has_fields = isinstance(held_in, (types.ClassInstanceType, types.StructRef, types.CPointer))
                signature = has_fields and self.state.typingctx.resolve_setattr(held_in, source.attr, value_type)
            if not signature:
                return None
            statement = ir.SetAttr(holder, source.attr, variable, variable.loc)
        else:
            index = source.index_var if source.op == "static_getitem" else source.index
            given = index and (held_in, types.unliteral(self.typemap[index.name]), value_type)
            can_store = given and (is_held_in_place(held_in) or not isinstance(held_in, types.BaseTuple))
            signature = self.state.typingctx.resolve_setitem(*given) if can_store else None
            if not signature:
                return None
            statement = ir.SetItem(holder, index, variable, variable.loc)
        self.calltypes[statement] = signature
        return statement

    def changed_by(self, statement: Any) -> list[tuple[Any, int]]:
        """The variables that a statement changes, each with its position among the arguments."""
        if kind(statement) in ("SetAttr", "SetItem", "StaticSetItem"):
            return (
                [(self.origin(statement.target), 0)]
                if is_held_in_place(self.typemap[statement.target.name])
                else []
            )
        call = expression_of(statement)
        signature = self.calltypes.get(call) if call is not None and call.op == "call" else None
        if not isinstance(signature, CallSignature):
            return []
        positions = signature.call.written(signature.as_function().args)
        if positions and call.vararg:
            raise errors.TypingError("a struct that C++ changes cannot be passed with *")
        variables = [*call.args, *(variable for _, variable in call.kws)]
        if signature.recvr is not None:
            variables.insert(0, self.receiver(call.func) if 0 in positions else None)
        return [(self.origin(variables[position]), position) for position in positions]

    def receiver(self, method: Any) -> Any:
        if record_of(self.typemap[method.name]):
            return method
        source = self.definition(self.origin(method))
        if source is None or source.op != "getattr":
            raise errors.TypingError(
                "a method that changes its struct must be called where it is named: object.method(...)"
            )
        # Read again, since an argument may have changed the object after the method was looked up.
        self.body.append(ir.Assign(source, method, method.loc))
        return source.value

    def run(self) -> bool:
        for statement in self.block.body:
            changed = [
                (variable, position, self.definition(variable)) for variable, position in self.changed_by(statement)
            ]
            self.body.append(statement)
            for variable, position, _ in changed:
                self.reload(variable, position)
            for variable, _, source in changed:
                is_field = isinstance(self.typemap[variable.name], ArrayField)
                self.pass_on(variable, source, must=is_field or expression_of(statement) is None)
        return len(self.body) > len(self.block.body)


def register_steps(*kinds: type) -> None:
    for each in kinds:
        register_model(each)(models.OpaqueModel)


def register_write_back(target: Any, rewriter: type[BlockRewriter]) -> None:
    register_steps(Reload)
    # The body of a parallel loop is typed again.
    typeof_impl.register(Step)(lambda function, _: function)
    target.lower(Step, types.Any)(
        lambda context, builder, signature, values: signature.step.lower(context, builder, *signature.args, *values)
    )

    @register_rewrite("after-inference")
    class WriteBack(Rewrite):
        def __init__(self, state: Any) -> None:
            self.state, self.done = state, set[Any]()
            known = state.typemap.values()
            self.applies = any(map(is_held_in_place, known)) and not any(isinstance(each, Reload) for each in known)

        def match(self, func_ir: Any, block: Any, typemap: Any, calltypes: Any) -> bool:
            if not self.applies or block in self.done:
                return False
            self.done.add(block)
            self.rewriter = rewriter(self.state, block)
            return self.rewriter.run()

        def apply(self) -> Any:
            self.rewriter.block.body = self.rewriter.body
            return self.rewriter.block
