"""Compiles parts of the kernel to object code that needs neither Numba nor Python to run."""

import inspect
import sys
from functools import cache

import llvmlite.binding as llvm
import numba
from numba.extending import register_jitable

from aloha_tui.model.radio import decibels, draws
from aloha_tui.simulation.kernel.program import PARTS
from aloha_tui.simulation.native.dialect import WORK
from aloha_tui.simulation.native.machine_code import symbol_of, this_machine

OPTIONS = {"error_model": "numpy", "_nrt": False}


def compile_part(name: str) -> bytes:
    _register_helpers()
    function = numba.cfunc(numba.void(WORK), **OPTIONS)(PARTS[name])
    module = llvm.parse_assembly(function.inspect_llvm())
    # With all else private, the optimiser sees that nothing raises, and drops Numba's calls into Python.
    for value in (*module.functions, *module.global_variables):
        if value.name == function.native_name:
            value.name = symbol_of(name)
        elif not value.is_declaration:
            value.linkage = "internal"
    machine = this_machine()
    tuning = llvm.create_pipeline_tuning_options(speed_level=3)
    tuning.loop_unrolling = False  # most loops are short, and unrolled they mispredict twice
    builder = llvm.create_pass_builder(machine, tuning)
    builder.getModulePassManager().run(module, builder)
    if foreign := [f.name for f in module.functions if f.is_declaration and not f.name.startswith("llvm.")]:
        raise RuntimeError(f"{name} does not stand alone: it calls {', '.join(foreign)}")
    return bytes(machine.emit_object(module))


@cache
def _register_helpers() -> None:
    """Let compiled code call any function of the modules that hold parts."""
    for module in {decibels, draws, *(sys.modules[part.__module__] for part in PARTS.values())}:
        for _, function in inspect.getmembers(module, inspect.isfunction):
            if function.__module__ == module.__name__:
                register_jitable(forceinline=True, **OPTIONS)(function)
