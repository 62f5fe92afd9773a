"""Many independent runs: batches, and the experiments of the paper."""
