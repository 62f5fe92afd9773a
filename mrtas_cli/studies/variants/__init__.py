"""The variants of MOEA/D that the paper discusses but does not run, as policies on one loop."""
