version: v2
modules:
  - path: proto
lint:
  use:
    - STANDARD
    - COMMENTS
  # Existing clients fix these names and labels. Each file is exempt only from the rules that they break.
  ignore_only:
    FIELD_LOWER_SNAKE_CASE:
      - proto/dray/sourcing/v1/sourcing.proto
      - proto/dray/streets/v1/streets.proto
      - proto/dray/periodic/v1/periodic.proto
      - proto/dray/territory/v1/territory.proto
      - proto/dray/tsp/v1/tsp.proto
      - proto/dray/tsptw/v1/tsptw.proto
      - proto/dray/cvrp/v1/cvrp.proto
      - proto/dray/cvrptw/v1/cvrptw.proto
      - proto/dray/icepack/v1/envelope.proto
      - proto/dray/matrix/v1/matrix.proto
      - proto/dray/routing/v1
      - proto/dray/stops/v1/stops.proto
    FIELD_NOT_REQUIRED:
      - proto/dray/sourcing/v1/sourcing.proto
      - proto/dray/streets/v1/streets.proto
      - proto/dray/periodic/v1/periodic.proto
      - proto/dray/territory/v1/territory.proto
      - proto/dray/tsp/v1/tsp.proto
      - proto/dray/tsptw/v1/tsptw.proto
      - proto/dray/cvrp/v1/cvrp.proto
      - proto/dray/cvrptw/v1/cvrptw.proto
      - proto/dray/icepack/v1/envelope.proto
      - proto/dray/matrix/v1/matrix.proto
      - proto/dray/routing/v1/model.proto
      - proto/dray/routing/v1/solution.proto
    MESSAGE_PASCAL_CASE:
      - proto/dray/periodic/v1/periodic.proto
    ENUM_PASCAL_CASE:
      - proto/dray/streets/v1/streets.proto
      - proto/dray/periodic/v1/periodic.proto
      - proto/dray/tsp/v1/tsp.proto
      - proto/dray/tsptw/v1/tsptw.proto
      - proto/dray/cvrp/v1/cvrp.proto
      - proto/dray/cvrptw/v1/cvrptw.proto
      - proto/dray/matrix/v1/matrix.proto
      - proto/dray/routing/v1/model.proto
    ENUM_VALUE_PREFIX: &enums
      - proto/dray/sourcing/v1/sourcing.proto
      - proto/dray/streets/v1/streets.proto
      - proto/dray/periodic/v1/periodic.proto
      - proto/dray/territory/v1/territory.proto
      - proto/dray/tsp/v1/tsp.proto
      - proto/dray/tsptw/v1/tsptw.proto
      - proto/dray/cvrp/v1/cvrp.proto
      - proto/dray/cvrptw/v1/cvrptw.proto
      - proto/dray/icepack/v1/envelope.proto
      - proto/dray/matrix/v1/matrix.proto
      - proto/dray/routing/v1/model.proto
      - proto/dray/routing/v1/options.proto
      - proto/dray/routing/v1/service.proto
      - proto/dray/stops/v1/stops.proto
    ENUM_ZERO_VALUE_SUFFIX: *enums
    ENUM_VALUE_UPPER_SNAKE_CASE:
      - proto/dray/sourcing/v1/sourcing.proto
      - proto/dray/streets/v1/streets.proto
      - proto/dray/periodic/v1/periodic.proto
      - proto/dray/territory/v1/territory.proto
      - proto/dray/tsp/v1/tsp.proto
      - proto/dray/tsptw/v1/tsptw.proto
      - proto/dray/cvrp/v1/cvrp.proto
      - proto/dray/cvrptw/v1/cvrptw.proto
      - proto/dray/routing/v1/service.proto
      - proto/dray/stops/v1/stops.proto
    ENUM_FIRST_VALUE_ZERO:
      - proto/dray/tsp/v1/tsp.proto
      - proto/dray/tsptw/v1/tsptw.proto
      - proto/dray/cvrp/v1/cvrp.proto
      - proto/dray/cvrptw/v1/cvrptw.proto
    RPC_REQUEST_RESPONSE_UNIQUE:
      &service # These two take and give their resources as they are, with no wrapper for each call.
      - proto/dray/apps/v1/apps.proto
      - proto/dray/experiments/v1/experiments.proto
      - proto/dray/sourcing/v1/sourcing.proto
      - proto/dray/streets/v1/streets.proto
      - proto/dray/periodic/v1/periodic.proto
      - proto/dray/territory/v1/territory.proto
      - proto/dray/matrix/v1/matrix.proto
      - proto/dray/routing/v1/service.proto
      - proto/dray/stops/v1/stops.proto
    RPC_REQUEST_STANDARD_NAME: *service
    RPC_RESPONSE_STANDARD_NAME: *service
    PACKAGE_VERSION_SUFFIX:
      - proto/google/rpc
breaking:
  use:
    - FILE
