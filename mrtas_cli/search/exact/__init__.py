"""Proofs of optimality with CP-SAT. Importing a module of this package loads OR-Tools."""
