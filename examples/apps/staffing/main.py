"""Finds the cheapest shifts that cover each hour's need for drivers, with HiGHS."""

import argparse
import csv
import json
import sys
from pathlib import Path

import highspy


def read(name: str) -> list[dict[str, str]]:
    with Path("inputs", name).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def write(name: str, text: str) -> None:
    path = Path("outputs", name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("--duration", type=float, default=10)
    shifts, demand = read("shifts.csv"), read("demand.csv")

    model = highspy.Highs()
    model.setOptionValue("time_limit", parser.parse_args().duration)
    drivers = [model.addIntegral(obj=float(shift["cost"])) for shift in shifts]
    for need in demand:
        hour = int(need["hour"])
        working = [n for n, shift in zip(drivers, shifts) if int(shift["start"]) <= hour < int(shift["end"])]
        if not working:
            sys.exit(f"No shift covers hour {hour}.")
        model.addConstr(model.qsum(working) >= int(need["drivers"]))
    model.minimize()

    counts = {shift["shift"]: round(model.val(n)) for n, shift in zip(drivers, shifts)}
    status = model.modelStatusToString(model.getModelStatus())
    result = {"value": model.getObjectiveValue(), "custom": {"drivers": sum(counts.values()), "status": status}}
    write("solutions/drivers.json", json.dumps(counts))
    write("statistics/statistics.json", json.dumps({"schema": "v1", "run": {"duration": model.getRunTime()}, "result": result}))


if __name__ == "__main__":
    main()
