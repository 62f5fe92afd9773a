"""Speed and quality beside peers. Run on a quiet machine: `make bench`."""
