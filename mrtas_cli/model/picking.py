from mrtas_cli.model.result import pick_plan, plan_name

__all__ = ["pick_plan", "plan_name"]
