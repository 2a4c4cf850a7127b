"""What the peers share: the task from standard input, in whole numbers, and the plans on standard output."""

import json
import math
import sys
import time
from collections.abc import Callable
from typing import Any, NoReturn

import numpy as np

Record = dict[str, Any]

# Lengths are multiplied as PyVRP's reader does for each convention. Where that is inexact, times are rounded so
# that a feasible plan is feasible in real numbers too.
SCALES = {"nearest": 1, "down": 1, "up": 1, "trunc1": 10, "round3": 1000, "none": 1000}
FLOAT_NOISE = 1e-6
UNLIMITED = 1 << 50
# The most of a run that may go on reporting plans before the last.
REPORTING_SHARE = 0.01


def give_up(failure: str, detail: str) -> NoReturn:
    print(json.dumps({"failure": failure, "detail": detail}))
    sys.exit()


class Task:
    """An `Instance` of src/formats/benchmarks/instance.ts, and the limits of the run."""

    def __init__(self) -> None:
        task = json.load(sys.stdin)
        instance = task["instance"]
        self.seconds: float = task["seconds"]
        self.seed: int = task["seed"]
        self.memory_bytes: float = task["memoryBytes"]
        self.size = len(instance["nodeIds"])
        self.orders: list[Record] = instance["orders"]
        self.fleet: list[Record] = instance["fleet"]
        self.speed: float | None = instance.get("speed")
        self.legs: Record = instance["legs"]
        self.depots: list[int] = sorted({vehicle["depot"] for vehicle in self.fleet})
        if "points" in self.legs:
            self.scale = SCALES[self.legs["rounding"]]
        else:
            self.scale = 1 if all(leg == int(leg) for leg in self.legs["matrix"]) else SCALES["none"]

    def require_memory(self, bytes_per_leg: int) -> None:
        needed = bytes_per_leg * self.size**2
        if needed > self.memory_bytes:
            give_up("too large", f"its matrices would take about {needed / 2**30:.0f} GiB, over half of the memory")

    def cost(self, value: float) -> int:
        return round(value * self.scale)

    def amount(self, value: float) -> int:
        return math.ceil(value * self.scale - FLOAT_NOISE)

    def limit(self, value: float | None, absent: int = UNLIMITED) -> int:
        return absent if value is None else math.floor(value * self.scale + FLOAT_NOISE)

    def window(self, holder: Record, absent: int = UNLIMITED) -> tuple[int, int]:
        earliest, latest = holder.get("window", (0, None))
        return self.amount(earliest), self.limit(latest, absent)

    def matrices(self) -> tuple[np.ndarray, np.ndarray]:
        """Distances and driving times between nodes."""
        if "matrix" in self.legs:
            lengths = np.reshape(self.legs["matrix"], (self.size, self.size)) * self.scale
            np.fill_diagonal(lengths, 0)
        else:
            x, y = np.array(self.legs["points"], dtype=float).T
            lengths = np.sqrt((x[:, None] - x) ** 2 + (y[:, None] - y) ** 2) * self.scale
            match self.legs["rounding"]:
                case "nearest" | "round3":
                    lengths = np.floor(lengths + 0.5)
                case "down" | "trunc1":
                    lengths = np.floor(lengths)
                case "up":
                    lengths = np.ceil(lengths)
        times = np.ceil(lengths / (self.speed or 1) - FLOAT_NOISE)
        return np.rint(lengths).astype(np.int64), times.astype(np.int64)


class Reporter:
    """Keeps the clock, which starts once the peer's model is built, and prints plans as they are found."""

    def __init__(self) -> None:
        self.started_at = time.perf_counter()
        self.improved_at: float | None = None
        self.seconds_reporting = 0.0

    def elapsed(self) -> float:
        return time.perf_counter() - self.started_at

    def improve(self, read_routes: Callable[[], list[Record]]) -> None:
        self.improved_at = self.elapsed()
        if self.seconds_reporting <= REPORTING_SHARE * self.improved_at:
            self.print_best(read_routes())
            self.seconds_reporting += self.elapsed() - self.improved_at

    def print_best(self, routes: list[Record]) -> None:
        seconds = self.elapsed() if self.improved_at is None else self.improved_at
        print(json.dumps({"seconds": seconds, "routes": routes}))
