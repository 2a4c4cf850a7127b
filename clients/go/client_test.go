// These are run by test/clients, which starts a server that needs a key and mutual TLS.
package dray_test

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	dray "dray/client"
	routingv1 "dray/client/gen/dray/routing/v1"
	runsv1 "dray/client/gen/dray/runs/v1"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func connect(t *testing.T, key string) *dray.Client {
	if os.Getenv("DRAY_TEST_CA") == "" {
		t.Skip("needs the server that test/clients starts")
	}
	config := &tls.Config{RootCAs: x509.NewCertPool()}
	config.RootCAs.AppendCertsFromPEM(must(os.ReadFile(os.Getenv("DRAY_TEST_CA"))))
	config.Certificates = append(config.Certificates, must(tls.LoadX509KeyPair(os.Getenv("DRAY_TEST_CERT"), os.Getenv("DRAY_TEST_KEY"))))
	client := must(dray.New(os.Getenv("DRAY_SERVER"), dray.Config{APIKey: key, TLS: config}))
	t.Cleanup(func() { client.Close() })
	return client
}

func deliveries() *dray.Model {
	request := &dray.Request{}
	if err := protojson.Unmarshal(must(os.ReadFile("../../examples/deliveries.json")), request); err != nil {
		panic(err)
	}
	return request.Model
}

func TestStoppedRunEndsWithItsBestPlan(t *testing.T) {
	client := connect(t, os.Getenv("DRAY_API_KEY"))
	var plans []*dray.Plan
	for plan, err := range client.Plans(t.Context(), &dray.Request{Model: deliveries(), Options: dray.Seconds(600)}) {
		if plans = append(plans, must(plan, err)); len(plans) == 2 {
			must(0, client.Stop(t.Context(), plan.Progress.GetRunId()))
		}
	}
	final := plans[len(plans)-1]
	if final.Progress.GetStopReason() != routingv1.Progress_STOPPED || final.GetObjective() >= plans[0].GetObjective() {
		t.Errorf("went from %v to %v", plans[0].Progress, final.Progress)
	}
	if watched := must(dray.Last(client.Watch(t.Context(), final.Progress.GetRunId()))); !proto.Equal(watched, final) {
		t.Errorf("watched %v, not %v", watched.Progress, final.Progress)
	}
}

func TestLeavingTheLoopCancelsTheRun(t *testing.T) {
	client := connect(t, os.Getenv("DRAY_API_KEY"))
	request := &runsv1.GetRunRequest{}
	for plan, err := range client.Plans(t.Context(), &dray.Request{Model: deliveries(), Options: dray.Seconds(600)}) {
		request.RunId = must(plan, err).Progress.GetRunId()
		break
	}
	state := runsv1.RunStatus_RUN_STATUS_RUNNING
	for ; state == runsv1.RunStatus_RUN_STATUS_RUNNING; time.Sleep(50 * time.Millisecond) {
		state = must(runsv1.NewRunServiceClient(client.Conn).GetRun(t.Context(), request)).Run.Status
	}
	if state != runsv1.RunStatus_RUN_STATUS_CANCELED {
		t.Errorf("the run is %v", state)
	}
}

func TestMessagesMayPass4MiB(t *testing.T) {
	model := deliveries()
	for _, job := range model.Jobs {
		*job.Id += strings.Repeat("x", 20_000)
	}
	plan := must(connect(t, os.Getenv("DRAY_API_KEY")).Solve(t.Context(), model, &dray.Options{MaxIterations: new(uint64(1))}))
	if size := min(proto.Size(model), proto.Size(plan)); size <= 4<<20 {
		t.Errorf("a message has only %d bytes", size)
	}
}

func TestRefusalNamesEveryField(t *testing.T) {
	model := deliveries()
	for _, job := range model.Jobs[:90] {
		job.Penalty = nil
	}
	_, err := connect(t, os.Getenv("DRAY_API_KEY")).Solve(t.Context(), model, nil)
	refusal, ok := errors.AsType[*dray.InvalidError](err)
	if !ok || len(refusal.Fields) != 90 || status.Code(err) != codes.InvalidArgument {
		t.Fatalf("got %v", err)
	}
	for n, field := range refusal.Fields {
		if want := fmt.Sprintf("model.jobs[%d].penalty", n); field.GetPath() != want {
			t.Errorf("got %s, not %s", field.GetPath(), want)
		}
	}
}

func TestStrangerIsRefused(t *testing.T) {
	if _, err := connect(t, "").Solve(t.Context(), deliveries(), nil); status.Code(err) != codes.Unauthenticated {
		t.Errorf("got %v", err)
	}
}
