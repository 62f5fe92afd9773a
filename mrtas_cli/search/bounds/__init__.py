"""What can be proved without searching: values that no plan beats, and causes of there being no plan."""

from mrtas_cli.search.bounds.causes import provable_causes
from mrtas_cli.search.bounds.objectives import lower_bounds

__all__ = ["lower_bounds", "provable_causes"]
