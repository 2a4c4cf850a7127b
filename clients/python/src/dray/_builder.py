import re

from dray._errors import FieldError, InvalidRequest
from dray.routing.v1.model_pb2 import Geocode, InternalDimension, Model, Vehicle, Window

_DEPOT = "depot"


class ModelBuilder:
    """Makes the usual model: vehicles that load at one depot, deliver, and return.

    Periods are two times such as "08:30"; those of the next day go on from "24:00". In the model, times are minutes
    and distances km.
    """

    def __init__(self, *, latitude: float, longitude: float) -> None:
        """The position is the depot's."""
        self._model = Model()
        dimensions = self._model.dimensions
        # A vehicle that is early may wait.
        time = InternalDimension(id="time", measurementUnit=InternalDimension.MINUTES, slackMax=1e6)
        dimensions.timeConfig.CopyFrom(time)
        distance = InternalDimension(id="distance", measurementUnit=InternalDimension.KILOMETRES)
        dimensions.distanceConfig.CopyFrom(distance)
        dimensions.capacityDimensions.add(id="load", units="")
        roads = self._model.vehicleClasses.add(id="roads")
        roads.attributes.add(dimensionId="time", transitGeneratorId="roadnetwork_time")
        roads.attributes.add(dimensionId="distance", transitGeneratorId="roadnetwork_distance")
        self._model.locations.add(id=_DEPOT, geocode=Geocode(latitude=latitude, longitude=longitude))

    def add_vehicles(
        self,
        name: str,
        *,
        count: int | None = None,
        capacity: float | None = None,
        shift: tuple[str, str] | None = None,
        fixed_cost: float = 0,
        cost_per_km: float = 1,
        cost_per_hour: float = 0,
    ) -> None:
        """With a count, they are called `van-1`, `van-2` and so on. Hours are paid for driving, service and waiting."""
        at_depot = Vehicle.Task(locationId=_DEPOT)
        at_depot.attributes.add(dimensionId="time", windows=_windows(shift, name, "shift"))
        rate = cost_per_hour / 60
        costs = self._model.vehicleCostClasses.add(id=name, fixedCost=fixed_cost)
        costs.attributes.add(dimensionId="time", transitCostCoef=rate, taskCostCoef=rate, slackCostCoef=rate)
        costs.attributes.add(dimensionId="distance", transitCostCoef=cost_per_km)
        for vehicle_id in [name] if count is None else [f"{name}-{number + 1}" for number in range(count)]:
            self._model.vehicles.add(
                id=vehicle_id,
                classId="roads",
                costClassId=name,
                shift=Vehicle.Shift(shiftStart=at_depot, shiftEnd=at_depot),
                capacities=[] if capacity is None else [Vehicle.Capacity(dimensionId="load", capacity=capacity)],
            )

    def add_order(
        self,
        order_id: str,
        *,
        latitude: float,
        longitude: float,
        load: float = 0,
        service_minutes: float = 0,
        window: tuple[str, str] | None = None,
        penalty: float = 1e6,
    ) -> None:
        """The id is that of its job and of its one task. `penalty` is the cost of leaving it out."""
        windows = _windows(window, order_id, "window")
        place = self._model.locations.add(id=f"at {order_id}", geocode=Geocode(latitude=latitude, longitude=longitude))
        task = self._model.jobs.add(id=order_id, penalty=penalty).dropoffTask
        task.taskId = order_id
        task.locationId = place.id
        task.attributes.add(dimensionId="time", quantity=service_minutes, windows=windows)
        task.attributes.add(dimensionId="load", quantity=0 - load)

    def build(self) -> Model:
        """An ordinary model, to which anything else may be added."""
        model = Model()
        model.CopyFrom(self._model)
        return model


def _windows(period: tuple[str, str] | None, holder: str, field: str) -> list[Window]:
    def minutes(time: str) -> int:
        if match := re.fullmatch(r"(\d{1,3}):([0-5]\d)", time):
            return 60 * int(match[1]) + int(match[2])
        raise InvalidRequest([FieldError(field, "must be a time such as 08:30", holder, f'"{time}"')])

    return [] if period is None else [Window(start=minutes(period[0]), end=minutes(period[1]))]
