"""The search for plans. It knows no files and prints nothing."""
