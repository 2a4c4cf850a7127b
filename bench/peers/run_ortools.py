"""OR-Tools' routing library with guided local search. Transits are matrices, so the search never waits for Python."""

from collections.abc import Callable

import numpy as np
from exchange import Record, Reporter, Task, give_up
from ortools.constraint_solver import pywrapcp, routing_enums_pb2


class Model:
    """A node for each depot and then one for each visit. Loading at the depot is a pickup like any other."""

    def __init__(self, task: Task) -> None:
        if any(vehicle.get("isSingleTrip") for vehicle in task.fleet):
            give_up("cannot express", "release times for vehicles that may not reload")
        rates = {vehicle["distanceCost"] for vehicle in task.fleet}
        task.require_memory(96 + 8 * len(rates))
        self.task = task
        self.visits: list[Record] = [{"node": node, "service": 0, "load": 0} for node in task.depots]
        for order in task.orders:
            load = task.amount(order["load"])
            if "pickup" in order:
                self.visits += [{**order["pickup"], "load": load}, {**order["dropoff"], "load": -load}]
            else:
                self.visits.append({**order["dropoff"], "load": load})

        homes = [task.depots.index(vehicle["depot"]) for vehicle in task.fleet]
        self.manager = pywrapcp.RoutingIndexManager(len(self.visits), len(task.fleet), homes, homes)
        self.routing = pywrapcp.RoutingModel(self.manager)
        self.index_of = {
            visit["id"]: self.manager.NodeToIndex(node) for node, visit in enumerate(self.visits) if "id" in visit
        }
        self.id_at = {index: visit_id for visit_id, index in self.index_of.items()}

        nodes = [visit["node"] for visit in self.visits]
        distances, times = (matrix[np.ix_(nodes, nodes)] for matrix in task.matrices())
        self.add_costs(distances, rates)
        self.add_limit("capacity", lambda: self.routing.RegisterUnaryTransitVector([v["load"] for v in self.visits]))
        self.add_limit("maxDistance", lambda: self.routing.RegisterTransitMatrix(distances.tolist()))
        if task.speed is not None:
            self.add_clock(times)
        dearest_trip = max(task.cost(v["fixedCost"]) for v in task.fleet) + 3 * max(rates) * int(distances.max())
        self.add_orders(penalty=round(100 * dearest_trip))

    def add_costs(self, distances: np.ndarray, rates: set[float]) -> None:
        costs = {
            rate: self.routing.RegisterTransitMatrix(np.rint(rate * distances).astype(np.int64).tolist())
            for rate in sorted(rates)
        }
        for position, vehicle in enumerate(self.task.fleet):
            self.routing.SetArcCostEvaluatorOfVehicle(costs[vehicle["distanceCost"]], position)
            self.routing.SetFixedCostOfVehicle(self.task.cost(vehicle["fixedCost"]), position)

    def add_limit(self, name: str, register_transit: Callable[[], int]) -> None:
        if any(name in vehicle for vehicle in self.task.fleet):
            limits = [self.task.limit(vehicle.get(name)) for vehicle in self.task.fleet]
            self.routing.AddDimensionWithVehicleCapacity(register_transit(), 0, limits, True, name)

    def add_clock(self, times: np.ndarray) -> None:
        task, routing = self.task, self.routing
        service = np.array([task.amount(visit["service"]) for visit in self.visits])
        horizon = max(task.window(vehicle)[1] for vehicle in task.fleet)
        transit = routing.RegisterTransitMatrix((times + service[:, None]).tolist())
        routing.AddDimension(transit, horizon, horizon, False, "time")
        clock = routing.GetDimensionOrDie("time")
        for visit in self.visits[len(task.depots) :]:
            clock.CumulVar(self.index_of[visit["id"]]).SetRange(*task.window(visit))
        for position, vehicle in enumerate(task.fleet):
            for index in routing.Start(position), routing.End(position):
                clock.CumulVar(index).SetRange(*task.window(vehicle))
            if "maxDuration" in vehicle:
                clock.SetSpanUpperBoundForVehicle(task.limit(vehicle["maxDuration"]), position)

    def add_orders(self, penalty: int) -> None:
        task, routing = self.task, self.routing
        # Where the fleet may be tight, the search finds no first plan unless it may drop visits at a high price.
        may_drop = task.speed is not None or any(vehicle != task.fleet[0] for vehicle in task.fleet)
        for order in task.orders:
            indices = [self.index_of[order[end]["id"]] for end in ("pickup", "dropoff") if end in order]
            if "pickup" in order:
                self.add_pair(*indices)
            if "vehicles" in order:
                routing.VehicleVar(indices[-1]).SetValues([-1, *order["vehicles"]])
            if "prize" in order or may_drop:
                price = task.cost(order["prize"]) if "prize" in order else penalty
                for index in indices:
                    routing.AddDisjunction([index], price if index == indices[-1] else 0)

    def add_pair(self, pickup: int, dropoff: int) -> None:
        routing = self.routing
        routing.AddPickupAndDelivery(pickup, dropoff)
        routing.solver().Add(routing.VehicleVar(pickup) == routing.VehicleVar(dropoff))
        if self.task.speed is not None:
            clock = routing.GetDimensionOrDie("time")
            routing.solver().Add(clock.CumulVar(pickup) <= clock.CumulVar(dropoff))

    def routes(self, value_of: Callable[[pywrapcp.IntVar], int]) -> list[Record]:
        routes = []
        for vehicle in range(len(self.task.fleet)):
            visits = []
            index = self.routing.Start(vehicle)
            while (index := value_of(self.routing.NextVar(index))) in self.id_at:
                visits.append(self.id_at[index])
            if visits:
                routes.append({"vehicle": vehicle, "visits": visits})
        return routes


def main() -> None:
    task = Task()
    model = Model(task)
    routing = model.routing
    parameters = pywrapcp.DefaultRoutingSearchParameters()
    parameters.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    parameters.time_limit.FromMilliseconds(round(1000 * task.seconds))
    routing.solver().ReSeed(task.seed)
    least_cost = float("inf")

    def on_solution() -> None:
        nonlocal least_cost
        if (cost := routing.CostVar().Min()) < least_cost:
            least_cost = cost
            reporter.improve(lambda: model.routes(lambda variable: variable.Value()))

    routing.AddAtSolutionCallback(on_solution)
    reporter = Reporter()
    if best := routing.SolveWithParameters(parameters):
        reporter.print_best(model.routes(best.Value))


if __name__ == "__main__":
    main()
