"""The release, as in pyproject.toml. Asking the installed metadata would slow every command."""

__version__ = "0.3.0"
