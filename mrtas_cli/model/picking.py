"""Choose one plan of a result by its number or by a word."""

from mrtas_cli.model.faults import Fault, InputError
from mrtas_cli.model.plan import Plan
from mrtas_cli.model.result import Result


def pick_plan(result: Result, choice: str | int | None = None) -> Plan:
    """A number, `fastest`, `leanest`, `balanced` or, after a replan, `kept` (also 0).

    With no choice: the kept plan where that is the advice, and otherwise the fastest.
    """
    plans = {str(plan.id): plan for plan in result.plans}
    plans |= {word: plans[str(number)] for word, number in result.picks.items()}
    words = list(result.picks)
    if (advice := result.advice) and advice.shifted:
        plans["kept"] = plans["0"] = advice.shifted
        words.append("kept")
    if not plans:
        raise InputError(Fault("this run found no feasible plan", "`mrtas show RUN` tells why."))
    if choice is None:
        choice = (
            "kept"
            if advice and advice.shifted and (advice.action == "keep" or not result.plans)
            else "fastest"
        )
    if plan := plans.get(str(choice).strip().lower()):
        return plan
    numbers = [f"1 to {len(result.plans)}" if len(result.plans) > 1 else "1"] if result.plans else []
    raise InputError(
        Fault(f"there is no plan {choice}", f"Choose from: {', '.join(numbers + words)}.", "--plan")
    )


def plan_name(plan: Plan) -> str:
    """What a plan of a result is called in a sentence."""
    if plan.id:
        return f"plan {plan.id}"
    return "the nearest miss" if plan.violations else "the kept plan"
