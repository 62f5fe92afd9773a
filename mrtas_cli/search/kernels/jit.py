from mrtas_cli.jit import inlined, kernel

__all__ = ["inlined", "kernel"]
