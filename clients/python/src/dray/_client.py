from collections import deque
from collections.abc import Generator, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass

import grpc
from google.protobuf.message import Message

from dray._errors import DrayError, FieldError, InvalidRequest
from dray.routing.v1.model_pb2 import Model, TaskSequence
from dray.routing.v1.options_pb2 import SolveOptions
from dray.routing.v1.service_pb2 import SolveRequest, StopRequest, ValidationReport, WatchRequest
from dray.routing.v1.service_pb2_grpc import RoutingServiceStub
from dray.routing.v1.solution_pb2 import SolutionResponse as Plan

# The plan for a large fleet is past gRPC's default of 4 MiB.
_CHANNEL_OPTIONS = [("grpc.max_receive_message_length", -1)]


@dataclass(frozen=True, repr=False)
class Tls:
    """Each is PEM. Without `ca`, the usual authorities are trusted. `cert` and `key` are for mutual TLS."""

    ca: bytes | None = None
    cert: bytes | None = None
    key: bytes | None = None


class Client:
    """One connection to a server. Every failure is a `DrayError`.

    Wherever a model is taken, the id of an upload or of an earlier run will do. `seconds` is short for the
    `timeLimitSeconds` of `options`. `now` is the present in the unit of the model's time, for routes under way.
    """

    def __init__(self, address: str = "127.0.0.1:50051", *, api_key: str | None = None, tls: Tls | None = None) -> None:
        if tls is None:
            self.channel = grpc.insecure_channel(address, _CHANNEL_OPTIONS)
        else:
            credentials = grpc.ssl_channel_credentials(tls.ca, tls.key, tls.cert)
            self.channel = grpc.secure_channel(address, credentials, _CHANNEL_OPTIONS)
        self.metadata = (("authorization", f"Bearer {api_key.strip()}"),) if api_key else ()
        """What to send with calls that you make yourself on `channel`."""
        self._routing = RoutingServiceStub(self.channel)

    def plans(
        self,
        model: Model | str,
        routes: Iterable[TaskSequence] | None = None,
        *,
        seconds: float | None = None,
        options: SolveOptions | None = None,
        now: float | None = None,
    ) -> Generator[Plan, None, None]:
        """Ever better plans, from nothing or from `routes`. Closing it cancels the run, unless that is detached."""
        solve_type = SolveRequest.Optimise if routes is None else SolveRequest.ReOptimise
        request = _request(solve_type, model, routes, options, now)
        if seconds is not None:
            request.options.timeLimitSeconds = seconds
        return self._solve(request)

    def solve(self, model: Model | str, *, seconds: float | None = None, options: SolveOptions | None = None) -> Plan:
        """The last of the plans."""
        return _last(self.plans(model, seconds=seconds, options=options))

    def evaluate(self, model: Model | str, routes: Iterable[TaskSequence], *, now: float | None = None) -> Plan:
        """Prices the routes as they are. The rules that they break are the plan's `infeasibilities`."""
        return _last(self._solve(_request(SolveRequest.Evaluate, model, routes, now=now)))

    def reoptimise(
        self,
        model: Model | str,
        routes: Iterable[TaskSequence],
        *,
        seconds: float | None = None,
        options: SolveOptions | None = None,
        now: float | None = None,
    ) -> Plan:
        """Improves on the routes, keeping their locked and pinned tasks."""
        return _last(self.plans(model, routes, seconds=seconds, options=options, now=now))

    def stop(self, run_id: str) -> None:
        """Ends a search. Its loop still gets the final plan. The id is any plan's `progress.runId`."""
        with self._explaining():
            self._routing.Stop(StopRequest(runId=run_id), metadata=self.metadata)

    def watch(self, run_id: str) -> Generator[Plan, None, None]:
        """A run's newest plan, and those that follow."""
        call = self._routing.Watch(WatchRequest(runId=run_id), metadata=self.metadata)
        with self._explaining():
            yield from _read(call)

    def validate(self, model: Model | str) -> ValidationReport:
        """Every error and warning, without solving."""
        request = _request(SolveRequest.Optimise, model)
        _require_fields(request)
        with self._explaining():
            return self._routing.Validate(request, metadata=self.metadata)

    def upload(self, model: Model) -> str:
        """Gives an id that can stand for the model."""
        _require_fields(model)
        with self._explaining():
            return self._routing.UploadModel(model, metadata=self.metadata).id

    def close(self) -> None:
        self.channel.close()

    def __enter__(self) -> "Client":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _solve(self, request: SolveRequest) -> Generator[Plan, None, None]:
        _require_fields(request)
        with self._explaining(request):
            yield from _read(self._routing.Solve(request, metadata=self.metadata))

    @contextmanager
    def _explaining(self, request: SolveRequest | None = None) -> Iterator[None]:
        try:
            yield
        except grpc.RpcError as error:
            message = error.details() or error.code().name
            if error.code() != grpc.StatusCode.INVALID_ARGUMENT:
                raise DrayError(error.code(), message) from None
            errors: list[FieldError] = []
            # A status has room for only a few errors.
            if request is not None:
                with suppress(grpc.RpcError):
                    findings = self._routing.Validate(request, metadata=self.metadata).errors
                    errors = [FieldError(it.path, it.message, it.id, it.value) for it in findings]
            raise InvalidRequest(errors or [FieldError("", message)]) from None


def routes_of(plan: Plan) -> list[TaskSequence]:
    """Those of the vehicles that a plan uses, to change and send back."""
    return [
        TaskSequence(vehicleId=route.vehicleId, taskId=[stop.taskId for stop in route.stops[1:-1]])
        for route in plan.routes
        if len(route.stops) > 2
    ]


def _request(
    solve_type: "SolveRequest.SolveType.ValueType",
    model: Model | str,
    routes: Iterable[TaskSequence] | None = None,
    options: SolveOptions | None = None,
    now: float | None = None,
) -> SolveRequest:
    held, named = (None, model) if isinstance(model, str) else (model, None)
    return SolveRequest(model=held, modelID=named, solveType=solve_type, routes=routes, options=options, now=now)


def _require_fields(message: Message) -> None:
    """Left to gRPC, a missing field would be an internal error that names nothing."""
    if missing := message.FindInitializationErrors():  # type: ignore[attr-defined]
        raise InvalidRequest([FieldError(path, "is required") for path in missing])


def _read(call: "grpc._CallIterator[Plan]") -> Iterator[Plan]:
    try:
        yield from call
    finally:
        call.cancel()


def _last(plans: Iterable[Plan]) -> Plan:
    return deque(plans, maxlen=1)[0]
