"""The parameters of proving a front with CP-SAT."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ProofParameters:
    """The memory and the effort that a proof may take, and how it is stopped."""

    # A proof ends unfinished if the process grows by more than this.
    most_bytes: int = 700 * 2**20
    # Roughly what one solver needs as it learns: by itself, and for each option or leg of the model.
    bytes_per_solver: int = 20 * 2**20
    bytes_per_choice: int = 8_000

    # The effort for each box in the first round. The unit is CP-SAT's deterministic second, which counts work
    # and so is the same in every run.
    first_effort: float = 1.0
    # After a round that leaves a box unsettled, the effort grows by this factor.
    effort_growth: float = 4
    # Presolve is left off for a model with numbers of this many steps or more. There it can leave a model in
    # which a bound rises by only one step for each conflict.
    most_steps_presolved: int = 2**22

    # How often the time limit, Ctrl-C and the memory are looked at.
    poll_seconds: float = 0.05
    # How long a solver that is asked to stop may take to hand in its answer.
    grace_seconds: float = 0.25


PROOF = ProofParameters()
