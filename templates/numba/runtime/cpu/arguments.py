"""Makes a change to a struct that is a function's argument reach the caller.

Jitted functions pass a struct by the address of a copy, or of Python's own object. A function that changes the argument
stores it there again, and notes that it does, so that its callers load their variable back. One that returns a struct of
the argument's type works on a copy, as `Vec scaled(Vec v)` does in C++.
"""

import warnings
from typing import Any

from numba.core.datamodel.packer import ArgPacker

from ..common.llvm_steps import BYTES
from ..common.lowering import changed_values
from ..common.numba_api import errors, mark_for_reload, types
from ..common.records import Record, record_of
from ..common.write_back import BlockRewriter, Step, expression_of, inlined_from, is_temporary, is_value, kind
from .caching import Build


def homes_in(builder: Any) -> Any:
    """The addresses of the structs that a function has passed or been given, by their LLVM values."""
    return vars(builder).setdefault("bindline_homes", {})


class PassedByAddress:
    """A part of a struct's data model."""

    fe_type: Any

    def get_argument_type(self) -> Any:
        return BYTES

    def as_argument(self, builder: Any, value: Any) -> Any:
        # Python's object is passed itself.
        home = vars(builder).get("bindline_unboxed", {}).get(value)
        if home is None:
            home = self.fe_type.record.slot(builder)
            builder.store(value, builder.bitcast(home, value.type.as_pointer()))
        homes_in(builder)[value] = home
        return home

    def from_argument(self, builder: Any, address: Any) -> Any:
        own: Any = self
        value = builder.load(builder.bitcast(address, own.get_value_type().as_pointer()), align=1)
        homes_in(builder)[value] = address
        return value


class PassedRecord(Record):
    def model(self, manager: Any, numba_type: Any) -> Any:
        model = super().model(manager, numba_type)
        model.__class__ = type("PassedModel", (PassedByAddress, type(model)), {})
        return model


def note_addresses() -> None:
    """A data model does not know which argument it is, or whether it is a part of one."""
    pack, unpack = ArgPacker.as_arguments, ArgPacker.from_arguments

    def addresses(packer: Any, builder: Any, values: Any) -> dict[int, Any]:
        own = (at for at, each in enumerate(packer._dm_args) if isinstance(each, PassedByAddress))
        return {at: homes_in(builder)[values[at]] for at in own}

    def as_arguments(packer: Any, builder: Any, values: Any) -> Any:
        flat = pack(packer, builder, values)
        changed_values(builder).update(addresses(packer, builder, values))
        return flat

    def from_arguments(packer: Any, builder: Any, flat: Any) -> Any:
        values = unpack(packer, builder, flat)
        vars(builder).setdefault("bindline_given", {}).update(addresses(packer, builder, values))
        return values

    ArgPacker.as_arguments, ArgPacker.from_arguments = as_arguments, from_arguments


def change_key(function: Any, position: int) -> str:
    return f"{function.__qualname__}:{function.__code__.co_firstlineno} {position}"


def lost_change(name: str, reason: str) -> Any:
    return errors.TypingError(f"a change to the argument {name} cannot reach the caller {reason}; change a copy")


class Keep(Step):
    """It stores a changed argument where the caller finds it."""

    def lower(self, context: Any, builder: Any, numba_type: Any, value: Any) -> Any:
        name, position, function, key = self.details
        if context.fndesc.qualname != function:
            raise lost_change(name, "from a parallel loop")
        mark_for_reload(context, Build(numba_type.record.cls._backend, "change", key))
        numba_type.record.store(context, builder, value, builder.bindline_given[position])
        return value


def functions_behind(callee: Any) -> list[Any]:
    """The Python functions that a call of jitted code may run."""
    if isinstance(callee, types.BoundFunction) and isinstance(callee.this, types.ClassInstanceType):
        return [callee.this.jit_methods[callee.typing_key[1]].py_func]
    if isinstance(callee, types.Dispatcher):
        return [callee.dispatcher.py_func]
    made = (
        each
        for template in getattr(callee, "templates", [])
        for each in getattr(template, "_impl_cache", {}).values()
    )
    # An intrinsic's template has signatures there.
    return [each[0].py_func for each in made if isinstance(each, tuple) and each[0]]


class ArgumentRewriter(BlockRewriter):
    def changed_by(self, statement: Any) -> list[tuple[Any, int]]:
        expression = expression_of(statement)
        signature = self.calltypes.get(expression) if expression is not None else None
        if signature is None or hasattr(signature, "call"):
            return super().changed_by(statement)
        if expression.op == "inplace_binop" and is_value(self.typemap[expression.lhs.name]):
            return [(self.origin(expression.lhs), 0)]
        return self.changed_by_jitted(expression, signature) if expression.op == "call" else []

    def changed_by_jitted(self, call: Any, signature: Any) -> list[tuple[Any, int]]:
        callee, passed = self.typemap[call.func.name], signature.as_function().args
        names = list(signature.pysig.parameters) if signature.pysig else []
        variables = dict(enumerate(call.args, int(signature.recvr is not None)))
        variables |= {
            names.index(name) + len(passed) - len(names): each for name, each in call.kws if name in names
        }
        changed = []
        for position, given in enumerate(passed):
            record = record_of(given)
            known = record.cls._backend.changed_arguments if record and record.is_value else set()
            is_changed = any(change_key(each, position) in known for each in functions_behind(callee))
            if isinstance(callee, types.FunctionType) and any(each.endswith(f" {position}") for each in known):
                raise lost_change(f"of the type {record}", "through a function value")
            if not is_changed and not (isinstance(callee, types.RecursiveCall) and is_value(given)):
                continue
            variable = variables.get(position)
            if variable is None or self.typemap[variable.name] != given or not is_value(given):
                raise lost_change(f"of the type {record}", "if it is passed with *, is converted, or may be None")
            changed.append((self.origin(variable), position))
        return changed

    def roots(self, variable: Any, seen: set[str]) -> list[Any]:
        """What the variable may have been given, through the versions that Numba makes of it and through `a += b`."""
        if variable.name in seen:
            return []
        seen.add(variable.name)
        found = []
        for each in self.given.get(variable.name, []):
            is_version = kind(each) == "Var" and (
                is_temporary(each) or each.unversioned_name == variable.unversioned_name
            )
            if is_version and inlined_from(each) == inlined_from(variable):
                found += self.roots(each, seen)
            elif getattr(each, "op", None) == "inplace_binop" and not hasattr(self.calltypes[each], "call"):
                found += self.roots(each.lhs, seen)
            elif getattr(each, "op", None) != "null":
                found.append(each)
        return found

    def pass_on(self, variable: Any, source: Any, must: bool) -> None:
        roots = self.roots(variable, set())
        holders = (
            each.value for each in roots if getattr(each, "op", None) in ("getitem", "static_getitem", "getattr")
        )
        super().pass_on(variable, source, must or (source is not None and any(map(self.is_given, holders))))
        is_inlined = inlined_from(variable) and variable.unversioned_name not in self.state.func_id.code.co_varnames
        for each in self.passed_for(variable, set()) if is_inlined else []:
            self.assign(variable, each)
            self.pass_on(each, self.definition(each), must)
        argument = next((each for each in roots if kind(each) == "Arg"), None)
        if argument is not None and not is_inlined and is_value(self.typemap[variable.name]):
            self.keep(variable, argument, len(roots) > 1)
        if any(kind(each) in ("Global", "FreeVar") for each in roots):
            message = f"{roots[0].name} is a constant in jitted code, so only a copy of it is changed; pass it as an argument"
            warnings.warn(errors.NumbaWarning(message, loc=variable.loc), stacklevel=1)

    def passed_for(self, variable: Any, seen: set[str]) -> list[Any]:
        """For a parameter of a function that Numba has inlined: the caller's variable."""
        seen.add(variable.name)
        sources = [
            each for each in self.given.get(variable.name, []) if kind(each) == "Var" and each.name not in seen
        ]
        versions = (each for each in sources if each.unversioned_name == variable.unversioned_name)
        outer = [self.origin(each) for each in sources if inlined_from(each) != inlined_from(variable)]
        return outer or [found for each in versions for found in self.passed_for(each, seen)]

    def is_given(self, holder: Any) -> bool:
        """Whether it is a tuple or an optional among the arguments."""
        is_fixed = isinstance(self.typemap[holder.name], (types.BaseTuple, types.Optional))
        return is_fixed and any(kind(each) == "Arg" for each in self.roots(holder, set()))

    def returns(self, argument: Any) -> bool:
        ends = (each.terminator for each in self.state.func_ir.blocks.values())
        waiting, seen = [each.value for each in ends if kind(each) == "Return"], set[str]()
        while waiting:
            for each in self.roots(waiting.pop(), seen):
                if each is argument:
                    return True
                is_whole = kind(each) == "Var" or getattr(each, "op", None) in ("cast", "build_tuple")
                waiting += ([each] if kind(each) == "Var" else each.list_vars()) if is_whole else []
        return False

    def keep(self, variable: Any, argument: Any, is_mixed: bool) -> None:
        identity, result = self.state.func_ir.func_id, self.state.return_type
        if self.typemap[variable.name] in [result, *(result if isinstance(result, types.BaseTuple) else [])]:
            if not self.returns(argument):
                message = (
                    f"{identity.func_name} returns the type of {argument.name}, and so changes only a copy of that"
                )
                warnings.warn(errors.NumbaWarning(message, loc=variable.loc), stacklevel=1)
            return
        if is_mixed or identity.is_generator:
            raise lost_change(
                argument.name, "from a generator" if identity.is_generator else "if its name may hold another"
            )
        if not is_value(self.state.args[argument.index]):
            raise lost_change(argument.name, "if it is converted")
        key = change_key(identity.func, argument.index)
        self.typemap[variable.name].record.cls._backend.changed_arguments.add(key)
        self.step(Keep(argument.name, argument.index, identity.func_qualname, key), variable)
