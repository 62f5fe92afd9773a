"""`mrtas show`."""

from dataclasses import replace
from typing import Annotated

import typer

from mrtas_cli.checker import check_plan
from mrtas_cli.cli import terminal
from mrtas_cli.cli.options import JsonOption, PlanOption, RunArgument
from mrtas_cli.plans.result import pick_plan
from mrtas_cli.runs.folder import read_run

EXAMPLES = (
    "mrtas show first",
    "mrtas show first --plan 3 --json",
    "mrtas show first --orders --json",
    "mrtas solve case1 --json | mrtas show - --plan balanced",
)

OrdersOption = Annotated[
    bool,
    typer.Option(
        "--orders", help="Give only each USV's orders: courses, distances and times. With --json, add them."
    ),
]


def show(
    run: RunArgument, choice: PlanOption = None, as_json: JsonOption = False, orders: OrdersOption = False
) -> None:
    """Draw and explain one plan of a run.

    Gives who is picked up and landed, who is not reached, and the limits at risk. Then come the plan's
    Gantt chart and schedule, what each task waited for, each USV's load, the critical chain and, after
    a replan, what changed. For a run with no feasible plan, tells why and exits 3.
    """
    from mrtas_cli.runs.document import explained_plan_json, result_json
    from mrtas_cli.views.front import result_text
    from mrtas_cli.views.order_legs import orders_of_fleet
    from mrtas_cli.views.plan import orders_text, plan_text

    result = read_run(run)
    terminal.warn(*result.warnings)
    if not result.plans and not (result.advice and result.advice.shifted):
        if as_json:
            terminal.show_json(result_json(result))
        else:
            terminal.show(result_text(result, terminal.width()))
        raise typer.Exit(terminal.ExitCode.NO_PLAN)
    plan = pick_plan(result, choice)
    # The folder may have been edited since it was written.
    plan = replace(plan, violations=tuple(check_plan(result.scenario, plan)))
    if as_json:
        more = {"orders": orders_of_fleet(result.scenario, plan)} if orders else {}
        terminal.show_json(explained_plan_json(result, plan, **more))
    else:
        terminal.show((orders_text if orders else plan_text)(result, plan, terminal.width()))
