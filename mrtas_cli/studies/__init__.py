"""The paper's experiments, and the algorithms that it compares itself with."""
