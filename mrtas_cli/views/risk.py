"""How sure plans are, in words: the table of `mrtas risk`, and the sentences that the report shares."""

from collections.abc import Sequence

from mrtas_cli.mission.figures import Figures, column_decimals, figure, fixed
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.plans.plan import Plan
from mrtas_cli.plans.result import Result, named_picks, plan_name, plan_word
from mrtas_cli.plans.risk import Assumptions, LimitRisk, PlanRisk
from mrtas_cli.scheduling.margins import LimitName
from mrtas_cli.views.captions import roles
from mrtas_cli.views.text import paragraphs, table, wrap
from mrtas_cli.wording.words import first_few

# Another plan is pointed out if its chance is higher by this much, which is more than the draws' noise.
_CLEARLY_SURER = 0.05
_MOST_LIMITS_NAMED = 3


def chance_text(chance: float) -> str:
    """Only what holds in every replay is 100%, and only what holds in none is 0%."""
    if 0.99 < chance < 1:
        return ">99%"
    return "<1%" if 0 < chance < 0.01 else f"{chance:.0%}"


def limit_name(limit: LimitRisk) -> str:
    return str(LimitName(limit.kind, limit.owner))


def assumptions_sentence(scenario: Scenario, assumptions: Assumptions) -> str:
    spreads = f"each task's duration varies by {figure(100 * assumptions.spread)}%"
    if any(task.spread is not None for task in scenario.tasks):
        spreads += " or its own spread"
    if scenario.has_positions:
        spreads += f", and all sailing by {figure(100 * assumptions.sailing_spread)}%"
    replays = f"{assumptions.runs:,} {'replay' if assumptions.runs == 1 else 'replays'}"
    return (
        f"In {replays} (seed {assumptions.seed}), {spreads}; "
        "the default spreads are our assumption, not measured data."
    )


def limit_sentences(plan: Plan, risk: PlanRisk) -> list[str]:
    """The limits that the plan misses anyway, and the one that is most at risk."""
    name = plan_name(plan)
    if not risk.limits:
        return [f"{name.capitalize()} has no deadline, landing deadline, time limit or endurance to keep."]
    sentences = []
    missed = [limit_name(limit) for limit in risk.limits if limit.missed_as_planned]
    if missed:
        sentences.append(f"Even at its planned times, {name} misses {first_few(missed, _MOST_LIMITS_NAMED)}.")
        if len(missed) < len(risk.limits):
            others = chance_text(risk.chance_of_no_new_miss)
            sentences.append(f"It keeps all its other limits in {others} of the replays.")
    if at_risk := risk.limits_at_risk:
        which = "Of those, the one" if missed else f"In {name}, the limit"
        kept = f"kept in {chance_text(at_risk[0].chance)} of the replays"
        sentences.append(f"{which} most at risk is {limit_name(at_risk[0])}, {kept}.")
    elif not missed:
        sentences.append(f"{name.capitalize()} keeps every limit in every replay.")
    return sentences


def risk_text(
    result: Result, replayed: Sequence[tuple[Plan, PlanRisk]], assumptions: Assumptions, width: int
) -> list[str]:
    """The table, under the assumptions on which it rests."""
    figures, picks = Figures(result.scenario), named_picks(result)
    risks = [risk for _, risk in replayed]
    columns = {"Plan": [plan_word(plan) for plan, _ in replayed]}
    for name, spans in (("MCT", [risk.mct for risk in risks]), ("Wait", [risk.wait for risk in risks])):
        decimals = column_decimals([time for span in spans for time in span or ()])
        columns[f"{name} p50"] = [fixed(span.p50, decimals) if span else "" for span in spans]
        columns[f"{name} p90"] = [fixed(span.p90, decimals) if span else "" for span in spans]
    columns["Chance"] = [chance_text(risk.chance) for risk in risks]
    columns[""] = [", ".join(roles(picks, plan)) for plan, _ in replayed]
    key = (
        f"Times are in {figures.time_unit} from the start: p50 is the median, and 9 in 10 replays stay "
        "within p90. Chance is that of keeping every limit."
    )
    return paragraphs(
        wrap(assumptions_sentence(result.scenario, assumptions), width),
        table(list(columns), zip(*columns.values(), strict=True), "rrrrrrl", width, spare=[""]),
        wrap(key, width),
    )


def verdict_sentences(replayed: Sequence[tuple[Plan, PlanRisk]], plan: Plan, risk: PlanRisk) -> list[str]:
    """The limits of one plan, and any other plan that is clearly surer."""
    sentences = limit_sentences(plan, risk)
    surest, best = max(replayed, key=lambda pair: pair[1].chance)
    if best.chance >= risk.chance + _CLEARLY_SURER:
        sentences.append(f"The surest is {plan_name(surest)}, with a chance of {chance_text(best.chance)}.")
    return sentences
