"""A whole result in text: the front with its bounds, or why there is none."""

import math
from collections import Counter
from collections.abc import Sequence

from mrtas_cli.mission.figures import Figures, figure
from mrtas_cli.mission.units import UNITS_PER_HOUR, spell, units
from mrtas_cli.plans.plan import Plan
from mrtas_cli.plans.result import (
    Result,
    changes_of,
    named_picks,
    pick_plan,
    plan_name,
    plan_word,
    plans_outside_front,
)
from mrtas_cli.scheduling.lifesaving import lifesaving_of
from mrtas_cli.scheduling.proof_coverage import unmodelled
from mrtas_cli.scheduling.spare_work import how_to_give_up_work
from mrtas_cli.scheduling.voyages import Voyages
from mrtas_cli.settings.unused import unused_settings
from mrtas_cli.views.gantt import Gantt
from mrtas_cli.views.plan import advice_text, changes_text, margin_sentences, plan_heading, rescue_text
from mrtas_cli.views.text import bullets, paragraphs, table, wrap
from mrtas_cli.wording.words import counted

MOST_LISTED = 20
# The summary says how much sooner the soonest plan lands the last persons, if it is this much or more.
LEAST_MINUTES_WORTH_TELLING = 5
CHART_FILE_WIDTH = 100
# Past this, a chart would push the front off any screen.
MOST_TASKS_DRAWN = 1_000

_STOPS = {
    "generations": "",
    "time_limit": ", stopped by the time limit",
    "interrupt": ", interrupted",
    "proof": ", stopped by a proof",
    "infeasible": "",
}


def result_text(result: Result, width: int) -> list[str]:
    scenario, advice = result.scenario, result.advice
    size = f"{counted(len(scenario.tasks), 'task')}, {counted(len(scenario.usvs), 'USV')}"
    heading = wrap(f"{scenario.name}: {size}", width) + wrap(search_summary(result), width)
    if method := method_summary(result):
        heading += wrap(method, width)
    figures = Figures(scenario)
    verdict = advice_text(advice, figures, width) if advice else []
    if not result.plans:
        return paragraphs(
            heading, _failure(result, width), _chart(result, result.nearest_miss, width), verdict
        )
    plan = pick_plan(result)
    changes = changes_text(advice.changes.get(plan.id, ()), figures, width) if advice else []
    sentences = [*_offer_of_soonest(result, plan), *standing(result)]
    if len(result.plans) > MOST_LISTED:
        sentences.insert(
            0, f"Showing {MOST_LISTED} of {len(result.plans):,} plans; pareto.csv lists them all."
        )
    remarks = [line for sentence in sentences for line in wrap(sentence, width)]
    lead = rescue_text(scenario, plan, width, in_brief=True)
    return paragraphs(
        heading,
        [f"In {plan_name(plan)}:", *lead] if lead else [],
        _front(result, width),
        remarks,
        _chart(result, plan, width),
        changes,
        verdict,
    )


def charts_text(result: Result) -> list[str]:
    """The plans on one time scale: all of them, or some spread over a large front."""
    width = CHART_FILE_WIDTH
    plans = _spread(result)
    heading = wrap(result.scenario.name, width)
    if len(plans) < len(result.plans):
        heading.append(f"{len(plans)} of {len(result.plans):,} plans. `mrtas show RUN --plan N` draws any.")
    if not plans:
        heading += _failure(result, width)
    plans += [plan for plan in (*plans_outside_front(result), result.nearest_miss) if plan]
    gantt, horizon = Gantt(result.scenario, width), max((plan.mct for plan in plans), default=0)
    return paragraphs(
        heading, *(plan_heading(result, plan, width) + gantt.draw(plan, horizon) for plan in plans)
    )


def search_summary(result: Result) -> str:
    settings = result.settings
    effort = f", {counted(result.history[-1].generation, 'generation')}" if result.history else ""
    margin = f", margin {spell(100 * settings.margin)}%" if settings.margin else ""
    return f"Preset {settings.preset}{margin}, seed {settings.seed}{effort}{_STOPS[result.stopped_by]}"


def method_summary(result: Result) -> str:
    """The decoder, operator mode and mutation reading, as far as they act on this mission."""
    settings, unused = result.settings, unused_settings(result.scenario, result.settings)
    phrases = {
        "decoder": f"decoder {settings.decoder}",
        "operators": f"operators {settings.operators}",
        "mutation": f"mutation per {settings.mutation}",
    }
    return ", ".join(phrase for name, phrase in phrases.items() if name not in unused).capitalize()


def _spread(result: Result) -> list[Plan]:
    """At most MOST_LISTED plans, evenly along the front, with the picks and the soonest among them."""
    plans = result.plans
    if len(plans) <= MOST_LISTED:
        return list(plans)
    places = [round(step * (len(plans) - 1) / (MOST_LISTED - 1)) for step in range(MOST_LISTED)]
    named_ids = named_picks(result).values()
    named = [place for place, plan in enumerate(plans) if plan.id in named_ids]
    for wanted in named:
        if wanted not in places:
            _, nearest = min((abs(place - wanted), place) for place in places if place not in named)
            places[places.index(nearest)] = wanted
    return [plans[place] for place in sorted(places)]


def _offer_of_soonest(result: Result, shown: Plan) -> list[str]:
    """What the soonest plan gains on the one that the summary shows, if that is another."""
    if result.soonest is None or plan_word(result.soonest) == plan_word(shown):
        return []
    voyages, figures = Voyages(result.scenario), Figures(result.scenario)
    best, own = lifesaving_of(voyages, result.soonest), lifesaving_of(voyages, shown)
    what, means = "lifesaving tasks end", (best.mean_end, own.mean_end)
    # Of the plans in which these end as soon, the soonest is the one that lands persons first.
    if best.mean_end >= own.mean_end and best.mean_landing < own.mean_landing:
        what, means = "persons are landed", (best.mean_landing, own.mean_landing)
    least, other = (figures.span(units(mean)) for mean in means)
    since = " from now" if result.scenario.progress else ""
    against = "as" if other == least else f"against {other}"
    offer = f"With --plan soonest, {what} after a mean of {least}{since}, {against} in {plan_name(shown)}."
    return [" ".join([offer, *_gain_in_last_landing(voyages, result.soonest, shown)])]


def _gain_in_last_landing(voyages: Voyages, soonest: Plan, shown: Plan) -> list[str]:
    """The slack bounds only the mean time of landing, which can hide a long passage for a few."""
    scenario, figures = voyages.scenario, Figures(voyages.scenario)
    if not scenario.has_landings:
        return []
    best, own = (
        units(max(voyages.last_landings(voyages.of_known(plan)).values(), default=0))
        for plan in (soonest, shown)
    )
    if (own - best) / UNITS_PER_HOUR[scenario.time_unit] * 60 < LEAST_MINUTES_WORTH_TELLING:
        return []
    return [f"The soonest plan lands the last persons {figures.span(own - best)} sooner."]


def _front(result: Result, width: int) -> list[str]:
    picks = named_picks(result)
    figures, unit = Figures(result.scenario), result.scenario.time_unit

    def row(plan: Plan) -> Sequence[str]:
        proven = "yes" if plan.proven and not result.proven_optimal else ""
        listed = changes_of(result, plan)
        kinds = None if listed is None else Counter(change.kind for change in listed)
        changes = ["" if kinds is None else str(kinds[kind]) for kind in ("reassigned", "moved")]
        words = ", ".join(word for word, number in picks.items() if number == plan.id)
        ends = "" if figures.start is None else figures.moment(plan.mct)
        late, undone = figure(plan.lateness or 0), str(len(plan.undone))
        ranks = "" if plan.wait is None else figure(plan.wait), *((late, undone) if unlike else ("", ""))
        objectives = figure(plan.mct), ends, figure(plan.rc), *ranks
        return plan_word(plan), *objectives, proven, *changes, words

    plans = _spread(result) + plans_outside_front(result)
    # Along a front these are the same, but a plan outside it may differ.
    unlike = len({(plan.lateness or 0, len(plan.undone)) for plan in plans}) > 1
    headers = (
        "Plan",
        f"MCT ({unit})",
        "Ends",
        figures.resource_heading("RC"),
        f"Wait ({unit})",
        f"Late ({unit})",
    )
    more = "Undone", "Proven", "Reassigned", "Moved", ""
    return table((*headers, *more), map(row, plans), "rrrrrrrlrrl", width, ("Ends", "Moved"))


def standing(result: Result) -> list[str]:
    """Sentences on how complete and how good a front is."""
    plans, bounds = result.plans, result.bounds
    remarks = margin_sentences(result, plans[0])
    if result.plans_found > len(plans):
        thinned = f"The front was thinned from {result.plans_found:,} plans to {len(plans):,}"
        remarks.append(f"{thinned}; --max-plans keeps more.")
    mct, rc = gap(bounds.mct, plans[0].mct), gap(bounds.rc, plans[-1].rc)
    remarks.append(f"Lower bounds: MCT {mct}, RC {rc}.")
    proven = sum(plan.proven for plan in plans)
    if result.proven_optimal:
        ends = {"fastest": "no plan is faster", "leanest": "no plan is leaner"}
        what = ends.get(result.settings.focus, "this is the whole front")
        remarks.append(
            f"Proven optimal: {'these plans are on the front' if result.plans_found > len(plans) else what}."
        )
    elif proven or result.settings.exact:
        remarks.append(
            f"{proven} of {counted(len(plans), 'plan')} proven optimal; the front as a whole is not proven."
        )
    return remarks + _unfinished_proof(result)


def _unfinished_proof(result: Result) -> list[str]:
    return [f"The proof is unfinished: {result.remark}."] if result.remark else []


def gap(bound: float, best: float) -> str:
    if best <= bound:
        return f"{figure(bound)} (reached)"
    # Rounded up, so that "at most" holds.
    share = max(1, math.ceil(round(1000 * (best - bound) / best, 6))) / 1000
    return f"{figure(bound)} (gap at most {share:.1%})"


def fallback(result: Result) -> str:
    """How to get a plan for a mission that has none, if its own limits are what stands in the way."""
    scenario = result.scenario
    hard_deadlines = not result.settings.allow_late and any(
        task.deadline is not None or task.land_by is not None for task in scenario.tasks
    )
    limits = (limit for usv in scenario.usvs for limit in (usv.endurance, usv.until, usv.capacity))
    # A proven cause brings its own remedy, and so does the advice of a replan.
    if result.causes or result.advice or not (hard_deadlines or any(limit is not None for limit in limits)):
        return ""
    soft = ", or give --allow-late to make deadlines soft" if hard_deadlines else ""
    return f"To get a plan all the same, {how_to_give_up_work(scenario) or 'add a USV'}{soft}."


def _failure(result: Result, width: int) -> list[str]:
    if result.causes:
        return wrap("No feasible plan exists:", width) + bullets(result.causes, width)
    if result.stopped_by == "interrupt":
        return wrap("No feasible plan was found before the interrupt.", width)
    found = "No feasible plan was found, which does not prove that there is none."
    can_try_proof = not result.settings.exact and not unmodelled(result.scenario, result.settings)
    remedy = (
        "Search for longer, or try --exact." if can_try_proof else "Search for longer, or ease the limits."
    )
    return wrap(" ".join([found, *_unfinished_proof(result), remedy, fallback(result)]).rstrip(), width)


def _chart(result: Result, plan: Plan | None, width: int) -> list[str]:
    if plan is None:
        return []
    if len(plan.schedule) > MOST_TASKS_DRAWN:
        return plan_heading(result, plan, width) + wrap("Its chart is in gantt.txt.", width)
    return plan_heading(result, plan, width) + Gantt(result.scenario, width).draw(plan)
