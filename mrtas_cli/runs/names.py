"""The files of a run folder."""

RESULT, SCENARIO, SCHEDULES = "pareto.json", "scenario.yaml", "schedules.csv"
HISTORY, POPULATIONS, COAST = "history.csv", "populations.csv", "coast.geojson"
ALWAYS_WRITTEN = RESULT, SCENARIO, SCHEDULES, HISTORY, "pareto.csv", "chromosomes.csv", "gantt.txt"
SOMETIMES_WRITTEN = (
    POPULATIONS,
    *("report.html", "plans.xlsx", "routes.geojson", "routes.gpx", "mission-*.waypoints", "mission-*.plan"),
    *(
        f"{picture}.{kind}"
        for picture in ("front", "gantt", "precedence", "map", "rescued")
        for kind in ("png", "svg")
    ),
)
