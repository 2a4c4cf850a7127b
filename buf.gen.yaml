# The proto2 API. ts-proto keeps field presence only with `noDefaultsForOptionals`, which drops declared defaults;
# src/schema applies those. The service is a generic definition, so that reading a model does not load grpc-js.
version: v2
inputs:
  - directory: proto
    paths:
      - proto/dray/icepack
      - proto/dray/tsp
      - proto/dray/tsptw
      - proto/dray/cvrp
      - proto/dray/cvrptw
      - proto/dray/routing
      - proto/dray/matrix
      - proto/dray/stops
      - proto/dray/periodic
      - proto/dray/territory
      - proto/dray/streets
      - proto/dray/sourcing
plugins:
  - local: [node, node_modules/ts-proto/protoc-gen-ts_proto]
    out: src/gen
    strategy: all
    opt:
      - noDefaultsForOptionals=true
      - initializeFieldsAsUndefined=false
      - snakeToCamel=false
      - unrecognizedEnum=false
      - outputServices=generic-definitions
      - outputJsonMethods=false
      - useExactTypes=false
      - exportCommonSymbols=false
      - importSuffix=.js
