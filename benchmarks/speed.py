"""The published method and the decoders, beside pymoo, the readable decoder and `import numba`."""

import random
import statistics
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measure import in_turns, print_table, run_mrtas, run_python, timed, verdict
from benchmarks.missions import generated_mission
from benchmarks.options import Options
from benchmarks.pymoo_peer import pymoo_search
from benchmarks.sea_missions import incident
from benchmarks.solving import CASE1_FRONT, NO_PLAN, share, solved
from mrtas_cli import load, solve
from mrtas_cli.formats.save import scenario_yaml
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.scheduling.decoders import decode
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.kernels.bundles import Genes, row_of
from mrtas_cli.search.moead import Moead
from mrtas_cli.search.space import Space
from mrtas_cli.settings.settings import Settings

PAPER = Settings(preset="paper", mutation="gene", population=200, generations=300)
ORDER, USVS = "4,6,17,5,2,7,1,8,10,12,3,9,13,14,11,15,18,16", "3,1,4,5,2,4,1,1,2,3,3,1,3,5,1,4,1,5"

Row = tuple[str, str, str, str]


def run(options: Options) -> None:
    parts = _quality(), _search(), _decoders(), _commands(), _memory()
    print_table(("Measure", "Figure", "Target", "Verdict"), (row for part in parts for row in part))


def _ratio(name: str, over: float, under: float, unit: str, *, least: float = 0, most: float = 0) -> Row:
    ratio = over / under
    target, met = (f"≥ {least}", ratio >= least) if least else (f"≤ {most}", ratio <= most)
    return name, f"{ratio:.2f} ({over:.4g} / {under:.4g} {unit})", target, verdict(met)


def _quality() -> Iterator[Row]:
    case1 = load("case1")
    results = [solve(case1, preset="paper", seed=seed) for seed in range(1, 31)]
    mean = statistics.mean(share([(p.mct, p.rc) for p in result.plans], CASE1_FRONT) for result in results)
    yield (
        "`paper` on Case 1: mean share of the optimal hypervolume",
        f"{mean:.1f}%",
        "≥ 90%",
        verdict(mean >= 90),
    )


def _search() -> Iterator[Row]:
    scenario = load("rescue-100")
    space = Space(Problem(scenario), PAPER)

    def search() -> Moead:
        moead = Moead(space, PAPER)
        moead.start()
        for generation in range(1, 301):
            moead.step(generation / 300)
        return moead

    last = search().population.genes
    ours = timed(search)
    yield _ratio(
        "pymoo's MOEA/D over our search", timed(lambda: pymoo_search(scenario), 1), ours, "s", least=50
    )
    peer = run_python("-m", "benchmarks.pymoo_peer", "rescue-100").seconds
    command = statistics.median(solved("rescue-100", "--preset", "paper").usage.seconds for _ in range(3))
    yield _ratio("The same, as whole commands", peer, command, "s", least=10)
    decodes = timed(lambda: space.evaluate(last), 51) * 200 / 201
    yield _ratio(
        "A generation over the decoding of its children alone", ours / 301 * 1e3, decodes * 1e3, "ms", most=3
    )


def _decoders() -> Iterator[Row]:
    def sample(scenario: Scenario) -> tuple[Space, Genes]:
        moead = Moead(Space(Problem(scenario), PAPER), PAPER)
        moead.start()
        return moead.space, Genes(*(layer[:200] for layer in moead.population.genes))

    def compiled(scenario: Scenario) -> float:
        space, genes = sample(scenario)
        return timed(lambda: space.evaluate(genes), 51) / genes.order.size * 1e9

    plain = generated_mission(100, 10, seed=1)
    space, genes = sample(plain)
    chromosomes = [space.chromosome(row_of(genes, row)) for row in random.Random(1).sample(range(200), 50)]
    readable = timed(lambda: [decode(space.problem, c, "idle-aware") for c in chromosomes]) / 5000 * 1e9
    small, unit = compiled(plain), "ns a task"
    yield _ratio("Readable over compiled decoder", readable, small, unit, least=25)
    large = compiled(generated_mission(1000, 30, seed=1))
    yield _ratio("Decoding 1,000 tasks on 30 USVs over 100 on 10", large, small, unit, most=2)
    at_sea = compiled(generated_mission(100, 10, seed=1, sea=True))
    yield _ratio("Decoding with transit over without", at_sea, small, unit, most=3)


def _commands() -> Iterator[Row]:
    numba, warm, decoding = in_turns(
        lambda: (
            run_python("-c", "import numba").seconds,
            solved("case1", "--preset", "paper").usage.seconds,
            run_mrtas("decode", "--seq", ORDER, "--usv", USVS).seconds,
        ),
        repeats=5,
    )
    yield _ratio("Warm `solve case1 --preset paper` over `import numba`", warm, numba, "s", most=4)
    yield _ratio("`mrtas decode` over `import numba`", decoding, numba, "s", most=1.5)


def mutation(options: Options) -> None:
    """What mutating each gene costs `--preset paper` at 1,000 tasks, as whole commands.

    The peer is the baseline with its own default, or without one, this version's `--mutation chromosome`.
    """
    peer = "the baseline" if options.baseline else "`--mutation chromosome`"
    paper = "--preset", "paper"
    peer_flags = () if options.baseline else ("--mutation", "chromosome")

    def row(name: str, scenario: Scenario) -> Row:
        def turn() -> tuple[float, float]:
            ours = solved(scenario, *paper, may_exit=NO_PLAN)
            theirs = solved(scenario, *paper, *peer_flags, may_exit=NO_PLAN, checkout=options.baseline)
            return ours.usage.seconds, theirs.usage.seconds

        # The first turn compiles.
        turn()
        ours, theirs = in_turns(turn)
        return _ratio(f"{name}, over {peer}", ours, theirs, "s", most=2)

    missions = {
        "1,000 tasks": generated_mission(1000, 30, seed=1),
        "1,000 tasks at sea": generated_mission(1000, 30, seed=1, sea=True),
    }
    rows = (row(name, scenario) for name, scenario in missions.items() if options.wants(name))
    print_table(("Measure", "Figure", "Target", "Verdict"), rows)


def first_run(options: Options) -> None:
    """With an empty cache, so that everything that the mission needs is compiled."""

    def row(name: str, scenario: Scenario, preset: str, most: int | None) -> Row:
        with tempfile.TemporaryDirectory() as scratch:
            source, flags = Path(scratch, "mission.yaml"), ("--preset", preset, "--generations", 1)
            source.write_text(scenario_yaml(scenario), encoding="utf-8")
            env = {"NUMBA_CACHE_DIR": scratch, "XDG_CACHE_HOME": scratch}
            cold = run_mrtas("solve", source, *flags, "-o", Path(scratch, "run"), env=env).seconds
        judged = (f"≤ {most} s", verdict(cold <= most)) if most else ("", "")
        return f"First run of {name}, `{preset}`", f"{cold:.1f} s", *judged

    cases = (
        ("`case1`", load("case1"), "paper", 20),
        ("`case1`", load("case1"), "best", 40),
        ("`ferry`", load("ferry"), "best", 45),
        ("an incident with every rescue key", incident(100, 9, seed=1), "best", None),
    )
    print_table(("Measure", "Figure", "Target", "Verdict"), (row(*c) for c in cases if options.wants(c[0])))


def _memory() -> Iterator[Row]:
    for preset in ("paper", "best"):
        result = solved(generated_mission(1000, 30, seed=1), "--preset", preset)
        peak = result.usage.peak_mb
        yield f"Peak memory at 1,000 tasks, `{preset}`", f"{peak:.0f} MB", "< 300 MB", verdict(peak < 300)
        early, late = (float(result.history[row]["memory_mb"]) for row in (20, -1))
        yield _ratio("The same at generation 200 over generation 20", late, early, "MB", most=1.05)
