from mrtas_cli.model.result import Finding

__all__ = ["Finding"]
