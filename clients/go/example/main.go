// Plans a small day, tries a change to it, and improves that again.
package main

import (
	"cmp"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"log"
	"os"
	"slices"
	"strings"

	"google.golang.org/protobuf/encoding/protojson"

	dray "dray/client"
)

//go:embed model.json
var modelJSON []byte

func main() {
	if err := run(context.Background()); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context) error {
	model := &dray.Model{}
	if err := protojson.Unmarshal(modelJSON, model); err != nil {
		return err
	}
	address := cmp.Or(os.Getenv("DRAY_SERVER"), "127.0.0.1:50051")
	client, err := dray.New(address, dray.Config{APIKey: os.Getenv("DRAY_API_KEY")})
	if err != nil {
		return err
	}
	defer client.Close()

	for plan, err := range client.Plans(ctx, &dray.Request{Model: model, Options: dray.Seconds(60)}) {
		if err != nil {
			return err
		}
		// A real program would stop once the plan is good enough, or its user says so.
		if plan.Progress.GetIsFinal() {
			show("Planned", plan)
		} else if err := client.Stop(ctx, plan.Progress.GetRunId()); err != nil {
			return err
		}
	}

	allOnOne := []*dray.Route{{VehicleId: new("van-1"), TaskId: []string{"baker", "grocer", "school"}}}
	plan, err := client.Evaluate(ctx, model, allOnOne)
	if err != nil {
		return err
	}
	show("Evaluated", plan)

	pinned := []*dray.Route{
		{VehicleId: new("van-1"), TaskId: []string{"baker"}, PinnedTaskIds: []string{"baker"}},
		{VehicleId: new("van-2"), TaskId: []string{"school"}, PinnedTaskIds: []string{"school"}},
	}
	if plan, err = client.Reoptimise(ctx, model, pinned, dray.Seconds(1)); err != nil {
		return err
	}
	show("Re-optimised", plan)

	model.Jobs[2].Penalty = new(float32(-1))
	_, err = client.Solve(ctx, model, nil)
	refusal, ok := errors.AsType[*dray.InvalidError](err)
	if !ok {
		return err
	}
	for _, field := range refusal.Fields {
		fmt.Println("Refused:", field.GetPath(), field.GetMessage())
	}
	return nil
}

func show(title string, plan *dray.Plan) {
	var routes []string
	for _, route := range dray.RoutesOf(plan) {
		routes = append(routes, strings.Join(route.TaskId, " > "))
	}
	slices.Sort(routes)
	fmt.Printf("%s: %.2f for %s\n", title, plan.GetObjective(), strings.Join(routes, ", "))
	for _, broken := range plan.Infeasibilities {
		fmt.Printf("  %s: %s\n", broken.GetTaskId(), broken.InfeasibilityInfo[0].GetMessage())
	}
}
