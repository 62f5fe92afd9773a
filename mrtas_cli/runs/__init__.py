"""The run folder: what a search leaves on disk, and reading it back."""
