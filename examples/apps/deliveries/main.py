"""Routes vans of one capacity over points on a plane, with OR-Tools."""

import argparse
import json
import math
import sys
import time

from ortools.constraint_solver import pywrapcp, routing_enums_pb2


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("--duration", type=float, default=1)
    parser.add_argument("--search", default="GUIDED_LOCAL_SEARCH")
    options = parser.parse_args()
    problem = json.load(sys.stdin)
    stops, vehicles = problem["stops"], problem["vehicles"]
    places = [problem["depot"], *(stop["at"] for stop in stops)]
    began = time.monotonic()

    nodes = pywrapcp.RoutingIndexManager(len(places), vehicles, 0)
    model = pywrapcp.RoutingModel(nodes)
    legs = model.RegisterTransitMatrix([[round(math.dist(a, b)) for b in places] for a in places])
    model.SetArcCostEvaluatorOfAllVehicles(legs)
    loads = model.RegisterUnaryTransitVector([0, *(stop["load"] for stop in stops)])
    model.AddDimension(loads, 0, problem["capacity"], True, "load")
    search = pywrapcp.DefaultRoutingSearchParameters()
    search.local_search_metaheuristic = getattr(routing_enums_pb2.LocalSearchMetaheuristic, options.search)
    search.time_limit.FromMilliseconds(round(1000 * options.duration))
    plan = model.SolveWithParameters(search)
    if plan is None:
        sys.exit("No plan serves every stop.")

    def route_of(vehicle: int) -> list[str]:
        route, at = [], plan.Value(model.NextVar(model.Start(vehicle)))
        while not model.IsEnd(at):
            route.append(stops[nodes.IndexToNode(at) - 1]["id"])
            at = plan.Value(model.NextVar(at))
        return route

    routes = [route for route in map(route_of, range(vehicles)) if route]
    result = {"value": plan.ObjectiveValue(), "custom": {"used_vehicles": len(routes)}}
    statistics = {"schema": "v1", "run": {"duration": time.monotonic() - began}, "result": result}
    json.dump({"solution": {"routes": routes}, "statistics": statistics}, sys.stdout)


if __name__ == "__main__":
    main()
