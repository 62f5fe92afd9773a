"""Batches of runs, and the runner of jobs that studies use too."""
