"""Loads a kept kernel without reading its bitcode, through private names of numba.

numba keeps a kernel twice: as machine code to run, and as bitcode to link into any kernel that calls it.
Parsing the bitcode is most of the time of loading, and it is of use only if such a caller must be compiled.
"""

from functools import cache
from typing import Any

import llvmlite.binding as llvm
from numba.core import compiler


def rebuilt(context: Any, reduced: tuple[Any, ...]) -> Any:
    """The kernel again, from what `CompileResult._reduce` made of it."""
    (name, kind, (machine_code, bitcode)), function, *rest = reduced
    # numba looks up only the symbols that it knows, and would have learnt these from the bitcode.
    entry_points = function.llvm_func_name, function.llvm_cpython_wrapper_name
    context.codegen()._engine._defined_symbols.update(entry_points)

    no_bitcode = llvm.parse_assembly("").as_bitcode()
    library = name, kind, (machine_code, no_bitcode)
    # No `context.refresh()`, as numba has here: kernels need nothing of it, and it imports SciPy.
    kernel = compiler.CompileResult._rebuild(context, library, function, *rest)
    kernel.library._get_module_for_linking = cache(lambda: llvm.parse_bitcode(bitcode))
    return kernel
