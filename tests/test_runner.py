import os
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from mrtas_cli.batches.batch import read_seeds
from mrtas_cli.batches.runner import Failure, Runner, open_runner
from mrtas_cli.wording.faults import InputError
from tests.batches import behave


def test_a_job_that_raises_or_kills_its_process_fails_alone(tmp_path):
    jobs = [(kind, tmp_path) for kind in ("fine", "raise", "die", "die once", "fine too")]
    with open_runner(2, None, print) as runner:
        outcomes = {job[0]: outcome for job, outcome in runner.run(behave, jobs)}
    assert outcomes.pop("raise") == Failure("ValueError: as asked")
    assert "died 2 times" in outcomes.pop("die").reason
    assert outcomes.keys() == {"fine", "die once", "fine too"}
    assert all(isinstance(pid, int) and pid != os.getpid() for pid in outcomes.values())


def test_leaving_ends_the_jobs_that_are_running():
    with open_runner(2, None, print) as runner:
        assert next(runner.run(time.sleep, [3600, 0.1, 3600])) == (0.1, None)


def test_jobs_are_drawn_only_as_they_are_needed():
    jobs = iter(range(1000))
    with ThreadPoolExecutor(1) as executor:
        next(Runner(executor, lambda: 3).run(abs, jobs))
    assert next(jobs) == 6


@pytest.mark.parametrize("text", ["1-3,7", "7, 1 - 3", "1..3;7", "[1, 2, 3, 7]", "1–3，07", "1-3,2-3,7,"])
def test_seeds_as_people_type_them(text):
    assert read_seeds(text) == [1, 2, 3, 7]


@pytest.mark.parametrize("text", ["", "-1", "5-1", "1.5", "a", "1-", "1-2-3", "0-1000000", "9" * 20])
def test_other_seeds_are_refused(text):
    with pytest.raises(InputError, match="--seeds"):
        read_seeds(text)
