"""Builds syntax from a graph or tree whose parts get their sorts from above, without recursion."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any, NamedTuple

from reducers.formats.constructs import Malformed, make


class Part(NamedTuple):
    """Something in the file that is still to be read as this sort."""

    source: Hashable
    sort: Any


class Plan(NamedTuple):
    """A construct, some of whose arguments are parts."""

    kind: Callable[..., Any]
    args: Sequence[Any]


class Cyclic(Exception):
    """An expression is a part of itself."""


class TooDeep(Exception):
    pass


class Assembler:
    """`expand` gives the node or the plan for a part, or raises `Malformed`. Each part is expanded once."""

    def __init__(self, expand: Callable[[Any, Any], Any], depth: int) -> None:
        self._expand, self._depth = expand, depth
        self._done: dict[Part, Any] = {}

    def __call__(self, root: Part | Plan) -> Any:
        done = self._done
        waiting: dict[Part | None, None] = {None: None}
        top = root if isinstance(root, Plan) else Plan(lambda node: node, [root])
        stack: list[tuple[Plan, list[Any]]] = [(top, [])]
        try:
            while True:
                plan, args = stack[-1]
                if len(args) == len(plan.args):
                    node, part = make(plan.kind, args), waiting.popitem()[0]
                    if part is None:
                        return node
                    done[part] = node
                    stack.pop()
                    continue
                arg = plan.args[len(args)]
                if type(arg) is not Part:
                    args.append(arg)
                elif arg in done:
                    if isinstance(done[arg], Malformed):
                        raise Malformed(*done[arg].args)
                    args.append(done[arg])
                elif arg in waiting:
                    raise Cyclic
                elif type(found := self._expand(*arg)) is Plan:
                    waiting[arg] = None
                    stack.append((found, []))
                    if len(stack) > self._depth:
                        raise TooDeep
                else:
                    done[arg] = found
        except Malformed as fault:
            done.update((part, fault.with_traceback(None)) for part in waiting if part is not None)
            raise
