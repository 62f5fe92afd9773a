"""The algorithms that the paper compares itself with.

numba notices only edits to a kernel's own file and to `search.kernels`, so no kernel here calls one in
another file of this package.
"""
