"""Compile a step only as far as the kernels that call it need.

numba optimises every function with all that it calls, and makes machine code for it, so a step
five calls deep is compiled six times over. Here a step stays as LLVM's code, to be linked into a
kernel and optimised once, there.
"""

from typing import Any

from numba import types
from numba.core.compiler import Compiler

from kirchhoff.kernels.support.internals import UnfinishedLibrary


class StepCompiler(Compiler):
    def compile_extra(self, function: Any) -> Any:
        # Python never calls a step, but numba files its code under a built-in method of its own.
        entry_point = object().__sizeof__
        context = self.state.targetctx
        self.state.library = UnfinishedLibrary(context.codegen(), function.__qualname__)
        self.state.flags.no_compile = True
        result = super().compile_extra(function)
        context.insert_user_function(entry_point, result.fndesc, [result.library])
        return result._replace(entry_point=entry_point)


def for_any_constants(dispatcher: Any) -> Any:
    """numba would compile a function again for each constant that it is called with."""
    typed = dispatcher.get_call_template

    def get_call_template(args: Any, keywords: Any) -> Any:
        return typed([types.unliteral(kind) for kind in args], keywords)

    dispatcher.get_call_template = get_call_template
    return dispatcher
