"""Object code for this processor, and how it is made callable. Only LLVM is needed, which imports quickly."""

from contextlib import suppress
from functools import cache
from importlib import metadata
from typing import Any

import llvmlite
import llvmlite.binding as llvm

_engines: list[Any] = []
"""Code lives as long as its engine."""


def symbol_of(part: str) -> str:
    return f"aloha_{part}"


@cache
def processor() -> tuple[str, str, str]:
    """The system, the model and the features: code made for one such processor may crash another."""
    features = ""
    with suppress(RuntimeError):  # not every system names its features
        features = llvm.get_host_cpu_features().flatten()
    return llvm.get_process_triple(), llvm.get_host_cpu_name(), features


def compiler_version() -> str:
    """The versions of Numba and llvmlite, found without importing Numba."""
    try:
        return f"{metadata.version('numba')} {llvmlite.__version__}"
    except metadata.PackageNotFoundError:
        return f"unknown {llvmlite.__version__}"


@cache
def check_executable_memory() -> None:
    """Raise where the system lets no memory become executable. Calling loaded code would crash there."""
    try:
        llvm.check_jit_execution()
    except OSError:
        raise PermissionError("this system forbids executable memory") from None


def this_machine() -> Any:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    triple, model, features = processor()
    target = llvm.Target.from_triple(triple)
    relocation = "static" if target.name.startswith("x86") else "pic" if target.name.startswith("ppc") else "default"
    return target.create_target_machine(model, features, opt=3, reloc=relocation, codemodel="jitdefault", jit=True)


def address_of(part: str, code: bytes) -> int:
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), this_machine())
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    _engines.append(engine)
    return int(engine.get_function_address(symbol_of(part)))
