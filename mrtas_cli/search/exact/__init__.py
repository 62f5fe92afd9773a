"""Proofs of optimality with CP-SAT. Its model and solver load OR-Tools."""
