// Package dray is a client of the Dray route optimisation service.
package dray

import (
	"context"
	"crypto/tls"
	"errors"
	"io"
	"iter"
	"math"
	"strings"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/protobuf/proto"

	routingv1 "dray/client/gen/dray/routing/v1"
)

// The messages that most programs need. The rest are in gen/dray.
type (
	Model   = routingv1.Model
	Options = routingv1.SolveOptions
	Plan    = routingv1.SolutionResponse
	Request = routingv1.SolveRequest
	Route   = routingv1.TaskSequence
)

// Config says how to connect. Its zero value suits a server on the same machine that has no keys.
type Config struct {
	APIKey string
	// TLS is nil for plain text. An empty one trusts the usual authorities.
	TLS *tls.Config
}

// Client is one connection to a server. It is safe for concurrent use.
type Client struct {
	// Conn carries the key, so the generated clients of the other services can use it too.
	Conn    *grpc.ClientConn
	routing routingv1.RoutingServiceClient
}

// New makes a client, which connects when it is first used.
func New(address string, config Config) (*Client, error) {
	security := insecure.NewCredentials()
	if config.TLS != nil {
		security = credentials.NewTLS(config.TLS)
	}
	options := []grpc.DialOption{
		grpc.WithTransportCredentials(security),
		// The plan for a large fleet is past gRPC's default of 4 MiB.
		grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(math.MaxInt32), grpc.ForceCodec(partialCodec{})),
	}
	if key := strings.TrimSpace(config.APIKey); key != "" {
		options = append(options, grpc.WithPerRPCCredentials(apiKey(key)))
	}
	conn, err := grpc.NewClient(address, options...)
	if err != nil {
		return nil, err
	}
	return &Client{Conn: conn, routing: routingv1.NewRoutingServiceClient(conn)}, nil
}

// Close ends the connection, and any calls on it.
func (c *Client) Close() error { return c.Conn.Close() }

// Seconds gives options with just a time limit.
func Seconds(limit float64) *Options { return &Options{TimeLimitSeconds: &limit} }

// Plans yields ever better plans for any request. An error is the last thing yielded.
// Leaving the loop cancels the run, unless it is detached.
func (c *Client) Plans(ctx context.Context, request *Request) iter.Seq2[*Plan, error] {
	return c.follow(ctx, request, func(ctx context.Context) (grpc.ServerStreamingClient[Plan], error) {
		return c.routing.Solve(ctx, request)
	})
}

// Solve plans from nothing, and returns the last plan. The options may be nil.
func (c *Client) Solve(ctx context.Context, model *Model, options *Options) (*Plan, error) {
	return Last(c.Plans(ctx, &Request{Model: model, Options: options}))
}

// Evaluate prices the routes as they are. The rules that they break are the plan's Infeasibilities.
func (c *Client) Evaluate(ctx context.Context, model *Model, routes []*Route) (*Plan, error) {
	solveType := routingv1.SolveRequest_Evaluate
	return Last(c.Plans(ctx, &Request{Model: model, Routes: routes, SolveType: &solveType}))
}

// Reoptimise improves on the routes, keeping their locked and pinned tasks.
func (c *Client) Reoptimise(ctx context.Context, model *Model, routes []*Route, options *Options) (*Plan, error) {
	solveType := routingv1.SolveRequest_ReOptimise
	return Last(c.Plans(ctx, &Request{Model: model, Routes: routes, SolveType: &solveType, Options: options}))
}

// Stop ends a search. Its loop still gets the final plan. The id is in any plan's Progress.
func (c *Client) Stop(ctx context.Context, runID string) error {
	_, err := c.routing.Stop(ctx, &routingv1.StopRequest{RunId: &runID})
	return err
}

// Watch yields a run's newest plan, and those that follow.
func (c *Client) Watch(ctx context.Context, runID string) iter.Seq2[*Plan, error] {
	return c.follow(ctx, nil, func(ctx context.Context) (grpc.ServerStreamingClient[Plan], error) {
		return c.routing.Watch(ctx, &routingv1.WatchRequest{RunId: &runID})
	})
}

// Last returns the final plan. With an error, it returns the best so far, if there is one.
func Last(plans iter.Seq2[*Plan, error]) (*Plan, error) {
	var last *Plan
	for plan, err := range plans {
		if err != nil {
			return last, err
		}
		// A heartbeat has no routes.
		if len(plan.GetRoutes()) > 0 || plan.GetProgress().GetIsFinal() {
			last = plan
		}
	}
	return last, nil
}

// RoutesOf gives those of the vehicles that a plan uses, to change and send back.
func RoutesOf(plan *Plan) []*Route {
	var routes []*Route
	for _, driven := range plan.GetRoutes() {
		if len(driven.Stops) <= 2 {
			continue
		}
		route := &Route{VehicleId: proto.String(driven.GetVehicleId())}
		for _, stop := range driven.Stops[1 : len(driven.Stops)-1] {
			route.TaskId = append(route.TaskId, stop.GetTaskId())
		}
		routes = append(routes, route)
	}
	return routes
}

type opener func(context.Context) (grpc.ServerStreamingClient[Plan], error)

func (c *Client) follow(ctx context.Context, request *Request, open opener) iter.Seq2[*Plan, error] {
	return func(yield func(*Plan, error) bool) {
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		stream, err := open(ctx)
		for err == nil {
			var plan *Plan
			if plan, err = stream.Recv(); err == nil && !yield(plan, nil) {
				return
			}
		}
		if !errors.Is(err, io.EOF) {
			yield(nil, c.explain(ctx, request, err))
		}
	}
}
