"""A client of the Dray route optimisation service."""

from dray._builder import ModelBuilder
from dray._client import Client, Tls, routes_of
from dray._errors import DrayError, FieldError, InvalidRequest
from dray.routing.v1.model_pb2 import Model, TaskSequence
from dray.routing.v1.options_pb2 import Progress, SolveOptions
from dray.routing.v1.solution_pb2 import SolutionResponse as Plan

__all__ = [
    "Client",
    "DrayError",
    "FieldError",
    "InvalidRequest",
    "Model",
    "ModelBuilder",
    "Plan",
    "Progress",
    "SolveOptions",
    "TaskSequence",
    "Tls",
    "routes_of",
]
