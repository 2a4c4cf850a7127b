package dray

import (
	"context"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	routingv1 "dray/client/gen/dray/routing/v1"
)

// InvalidError is a request that was refused. Any other failure is a plain gRPC status.
type InvalidError struct {
	// Fields has all that is wrong, each with a path such as model.jobs[3].penalty.
	Fields []*routingv1.Finding
	cause  error
}

func (e *InvalidError) Error() string { return "dray: " + status.Convert(e.cause).Message() }

// Unwrap lets status.Code see the refusal.
func (e *InvalidError) Unwrap() error { return e.cause }

// explain asks for every error of a refused request, since a status has room for only a few.
func (c *Client) explain(ctx context.Context, request *Request, err error) error {
	if request == nil || status.Code(err) != codes.InvalidArgument {
		return err
	}
	if report, _ := c.routing.Validate(ctx, request); len(report.GetErrors()) > 0 {
		return &InvalidError{Fields: report.Errors, cause: err}
	}
	message := status.Convert(err).Message()
	return &InvalidError{Fields: []*routingv1.Finding{{Message: &message}}, cause: err}
}
