from mrtas_cli.jit import inlined, kernel, subroutine

__all__ = ["inlined", "kernel", "subroutine"]
