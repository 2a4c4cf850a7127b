"""Run by test/clients, which starts a server that needs a key and mutual TLS."""

import os
import time
from pathlib import Path

import grpc
import pytest

import dray
from dray.runs.v1 import runs_pb2, runs_pb2_grpc

ADDRESS, KEY = os.environ["DRAY_SERVER"], os.environ["DRAY_API_KEY"]
TLS = dray.Tls(*(Path(os.environ[f"DRAY_TEST_{part}"]).read_bytes() for part in ["CA", "CERT", "KEY"]))


@pytest.fixture
def client():
    with dray.Client(ADDRESS, api_key=KEY, tls=TLS) as opened:
        yield opened


def day(orders, prefix=""):
    builder = dray.ModelBuilder(latitude=50, longitude=8)
    builder.add_vehicles("van", count=5, capacity=orders / 4, cost_per_hour=30)
    for n in range(orders):
        builder.add_order(f"{prefix}{n}", latitude=50 + n * 37 % 101 / 1e3, longitude=8 + n * 53 % 97 / 1e3, load=1)
    return builder.build()


def test_a_stopped_run_ends_with_its_best_plan_and_can_be_watched_again(client):
    plans = []
    for plan in client.plans(day(200), seconds=600):
        plans.append(plan)
        if len(plans) == 2:
            client.stop(plan.progress.runId)
    assert plans[-1].progress.stopReason == dray.Progress.STOPPED
    assert plans[-1].objective <= plans[1].objective < plans[0].objective
    assert list(client.watch(plans[0].progress.runId)) == plans[-1:]


def test_closing_the_plans_cancels_the_run(client):
    plans = client.plans(day(200), seconds=600)
    request = runs_pb2.GetRunRequest(run_id=next(plans).progress.runId)
    plans.close()
    runs = runs_pb2_grpc.RunServiceStub(client.channel)
    while (status := runs.GetRun(request, metadata=client.metadata).run.status) == runs_pb2.RUN_STATUS_RUNNING:
        time.sleep(0.05)
    assert status == runs_pb2.RUN_STATUS_CANCELED


def test_messages_may_pass_4_mib(client):
    model = day(100, prefix="x" * 20_000)
    plan = client.solve(client.upload(model), options=dray.SolveOptions(maxIterations=1))
    assert min(model.ByteSize(), plan.ByteSize()) > 4 << 20
    assert client.evaluate(model, dray.routes_of(plan)).objective == plan.objective


def test_a_refusal_has_more_errors_than_a_status_holds(client):
    model = day(90)
    for job in model.jobs:
        job.penalty = -1
    with pytest.raises(dray.InvalidRequest) as refusal:
        client.solve(model)
    assert [(it.path, it.id, it.value) for it in refusal.value.errors] == [
        (f"model.jobs[{n}].penalty", str(n), "-1") for n in range(90)
    ]
    assert len(client.validate(model).errors) == 90


def test_a_missing_field_is_named(client):
    model = day(2)
    model.jobs[1].ClearField("penalty")
    with pytest.raises(dray.InvalidRequest, match=r"model\.jobs\[1\]\.penalty: is required"):
        client.solve(model)


def test_a_bad_time_is_named():
    with pytest.raises(dray.InvalidRequest, match=r'shift \("van"\): must be a time such as 08:30; got "8am"'):
        dray.ModelBuilder(latitude=0, longitude=0).add_vehicles("van", shift=("8am", "16:00"))


@pytest.mark.parametrize(
    ("api_key", "tls", "code"),
    [(None, TLS, grpc.StatusCode.UNAUTHENTICATED), (KEY, dray.Tls(TLS.ca), grpc.StatusCode.UNAVAILABLE)],
    ids=["no key", "no certificate"],
)
def test_a_stranger_is_refused(api_key, tls, code):
    with dray.Client(ADDRESS, api_key=api_key, tls=tls) as stranger, pytest.raises(dray.DrayError) as failure:
        stranger.solve(day(2))
    assert failure.value.code == code
