package dray

import (
	"context"

	"google.golang.org/protobuf/proto"
)

type apiKey string

func (key apiKey) GetRequestMetadata(context.Context, ...string) (map[string]string, error) {
	return map[string]string{"authorization": "Bearer " + string(key)}, nil
}

// A server on the same machine may have keys and no TLS.
func (apiKey) RequireTransportSecurity() bool { return false }

// partialCodec sends a message that lacks required fields, so that the server can say which.
type partialCodec struct{}

func (partialCodec) Name() string { return "proto" }

func (partialCodec) Marshal(message any) ([]byte, error) {
	return proto.MarshalOptions{AllowPartial: true}.Marshal(message.(proto.Message))
}

func (partialCodec) Unmarshal(data []byte, message any) error {
	return proto.Unmarshal(data, message.(proto.Message))
}
