from collections.abc import Sequence
from dataclasses import dataclass

import grpc


class DrayError(Exception):
    """A call that failed, with its gRPC status."""

    def __init__(self, code: grpc.StatusCode, message: str) -> None:
        super().__init__(message)
        self.code = code


@dataclass(frozen=True)
class FieldError:
    """One thing wrong with a request."""

    path: str
    """Such as `model.jobs[3].penalty`."""
    message: str
    id: str = ""
    """Of the job, vehicle or other thing that holds the field."""
    value: str = ""

    def __str__(self) -> str:
        place = f'{self.path} ("{self.id}")' if self.id else self.path
        text = f"{self.message}; got {self.value}" if self.value else self.message
        return f"{place}: {text}" if place else text


class InvalidRequest(DrayError):
    """A request that was refused. `errors` has all that is wrong with it."""

    def __init__(self, errors: Sequence[FieldError]) -> None:
        super().__init__(grpc.StatusCode.INVALID_ARGUMENT, "\n".join(map(str, errors)))
        self.errors = tuple(errors)
