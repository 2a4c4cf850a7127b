"""Plans a small day, tries a change to it, and improves that again."""

import os

import dray

day = dray.ModelBuilder(latitude=53.8, longitude=-1.55)
day.add_vehicles("van", count=2, capacity=500, shift=("08:00", "16:00"), fixed_cost=40, cost_per_km=0.5)
day.add_order("baker", latitude=53.84, longitude=-1.55, load=200, service_minutes=10, window=("09:00", "09:30"))
day.add_order("grocer", latitude=53.82, longitude=-1.55, load=250, service_minutes=10, window=("10:00", "12:00"))
day.add_order("school", latitude=53.77, longitude=-1.55, load=300, service_minutes=5)
model = day.build()


def show(title: str, plan: dray.Plan) -> None:
    routes = sorted(" > ".join(route.taskId) for route in dray.routes_of(plan))
    print(f"{title}: {plan.objective:.2f} for {', '.join(routes)}")
    for broken in plan.infeasibilities:
        print(f"  {broken.taskId}: {broken.infeasibilityInfo[0].message}")


with dray.Client(os.getenv("DRAY_SERVER", "127.0.0.1:50051"), api_key=os.getenv("DRAY_API_KEY")) as client:
    for plan in client.plans(model, seconds=60):
        # A real program would stop once the plan is good enough, or its user says so.
        if plan.progress.isFinal:
            show("Planned", plan)
        else:
            client.stop(plan.progress.runId)

    all_on_one = [dray.TaskSequence(vehicleId="van-1", taskId=["baker", "grocer", "school"])]
    show("Evaluated", client.evaluate(model, all_on_one))

    pinned = [
        dray.TaskSequence(vehicleId="van-1", taskId=["baker"], pinnedTaskIds=["baker"]),
        dray.TaskSequence(vehicleId="van-2", taskId=["school"], pinnedTaskIds=["school"]),
    ]
    show("Re-optimised", client.reoptimise(model, pinned, seconds=1))

    model.jobs[2].penalty = -1
    try:
        client.solve(model)
    except dray.InvalidRequest as refusal:
        for error in refusal.errors:
            print(f"Refused: {error.path} {error.message}")
