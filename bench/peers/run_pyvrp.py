"""PyVRP with its default parameters, on data scaled and grouped as its own reader does it."""

from collections import defaultdict

import numpy as np
import pyvrp
from exchange import Record, Reporter, Task, give_up
from pyvrp.constants import MAX_VALUE
from pyvrp.IteratedLocalSearch import IteratedLocalSearchCallbacks, IteratedLocalSearchParams

NO_LIMIT = int(np.iinfo(np.int64).max)


class Model:
    def __init__(self, task: Task) -> None:
        self.task = task
        self.clients: list[Record] = []
        self.shipments: list[Record] = []
        for order in task.orders:
            is_from_depot = "pickup" not in order or order["pickup"]["node"] in task.depots
            (self.clients if is_from_depot else self.shipments).append(order)
        self.has_trips = any("pickup" in order for order in self.clients)

        restricted = [order for order in task.orders if "vehicles" in order]
        alike = defaultdict(list)
        for position, vehicle in enumerate(task.fleet):
            barred = tuple(order["dropoff"]["node"] for order in restricted if position not in order["vehicles"])
            alike[barred, repr(vehicle)].append(position)
        self.types: list[list[int]] = list(alike.values())
        # A profile is a pair of matrices, in which the customers that a vehicle may not serve are far away.
        profiles = list(dict.fromkeys(barred for barred, _ in alike))
        task.require_memory(32 + 24 * len(profiles))

        distances, times = task.matrices()
        points = task.legs.get("points", [(0, 0)] * task.size)
        self.data = pyvrp.ProblemData(
            locations=[pyvrp.Location(x * task.scale, y * task.scale) for x, y in points],
            clients=[self.client(order) for order in self.clients],
            depots=[pyvrp.Depot(node) for node in task.depots],
            vehicle_types=[self.vehicle_type(alike[key], profiles.index(key[0])) for key in alike],
            distance_matrices=[out_of_reach(distances, list(barred)) for barred in profiles],
            duration_matrices=[times] * len(profiles),
            shipments=[self.shipment(order) for order in self.shipments],
        )

    def client(self, order: Record) -> pyvrp.Client:
        task, visit = self.task, order["dropoff"]
        earliest, latest = task.window(visit, NO_LIMIT)
        return pyvrp.Client(
            location=visit["node"],
            delivery=[task.amount(order["load"])],
            service_duration=task.amount(visit["service"]),
            tw_early=earliest,
            tw_late=latest,
            release_time=task.window(order.get("pickup", {}))[0],
            prize=task.cost(order.get("prize", 0)),
            required="prize" not in order,
        )

    def shipment(self, order: Record) -> pyvrp.Shipment:
        task, pickup, dropoff = self.task, order["pickup"], order["dropoff"]
        return pyvrp.Shipment(
            pickup["node"],
            dropoff["node"],
            *task.window(pickup, NO_LIMIT),
            task.amount(pickup["service"]),
            *task.window(dropoff, NO_LIMIT),
            task.amount(dropoff["service"]),
            amount=[task.amount(order["load"])],
        )

    def vehicle_type(self, positions: list[int], profile: int) -> pyvrp.VehicleType:
        task, vehicle = self.task, self.task.fleet[positions[0]]
        if vehicle["distanceCost"] != int(vehicle["distanceCost"]):
            give_up("cannot express", "a cost per unit of distance is not a whole number")
        depot = task.depots.index(vehicle["depot"])
        earliest, latest = task.window(vehicle, NO_LIMIT)
        return pyvrp.VehicleType(
            num_available=len(positions),
            capacity=[task.limit(vehicle.get("capacity"), NO_LIMIT)],
            start_depot=depot,
            end_depot=depot,
            fixed_cost=task.cost(vehicle["fixedCost"]),
            tw_early=earliest,
            tw_late=latest,
            shift_duration=task.limit(vehicle.get("maxDuration"), NO_LIMIT),
            max_distance=task.limit(vehicle.get("maxDistance"), NO_LIMIT),
            unit_distance_cost=int(vehicle["distanceCost"]),
            profile=profile,
            reload_depots=[depot] if self.has_trips and not vehicle.get("isSingleTrip") else [],
        )

    def routes(self, solution: pyvrp.Solution) -> list[Record]:
        unused = [iter(positions) for positions in self.types]
        return [
            {"vehicle": next(unused[route.vehicle_type()]), "visits": self.visits(route)} for route in solution.routes()
        ]

    def visits(self, route: pyvrp.Route) -> list[str]:
        visits: list[str] = []
        trip_start = 0
        for activity in route:
            if activity.is_depot():
                trip_start = len(visits)
            elif activity.is_client():
                order = self.clients[activity.idx]
                if "pickup" in order:
                    visits.insert(trip_start, order["pickup"]["id"])
                visits.append(order["dropoff"]["id"])
            else:
                visits.append(self.shipments[activity.idx]["pickup" if activity.is_pickup() else "dropoff"]["id"])
        return visits


def out_of_reach(distances: np.ndarray, nodes: list[int]) -> np.ndarray:
    if not nodes:
        return distances
    distances = distances.copy()
    distances[nodes, :] = distances[:, nodes] = MAX_VALUE
    np.fill_diagonal(distances, 0)
    return distances


def is_plan(solution: pyvrp.Solution) -> bool:
    """A visit by a vehicle that may not make it is, to PyVRP, feasible but very far."""
    return solution.is_feasible() and solution.distance() < MAX_VALUE


class Listener(IteratedLocalSearchCallbacks):
    def __init__(self, model: Model, reporter: Reporter) -> None:
        self.model = model
        self.reporter = reporter

    def on_start(self, ils: pyvrp.IteratedLocalSearch) -> None:
        self.on_best(ils.initial_solution)

    def on_best(self, best: pyvrp.Solution) -> None:
        if is_plan(best):
            self.reporter.improve(lambda: self.model.routes(best))


def main() -> None:
    task = Task()
    model = Model(task)
    reporter = Reporter()
    params = pyvrp.SolveParams(ils=IteratedLocalSearchParams(callbacks=Listener(model, reporter)))

    # MaxRuntime would start counting only after the first plan.
    def is_time_up(_cost: int) -> bool:
        return reporter.elapsed() >= task.seconds

    result = pyvrp.solve(model.data, is_time_up, task.seed, collect_stats=False, params=params)
    if is_plan(result.best):
        reporter.print_best(model.routes(result.best))


if __name__ == "__main__":
    main()
