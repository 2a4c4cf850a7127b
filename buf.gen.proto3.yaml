# The proto3 files, whose fields have implicit defaults.
version: v2
inputs:
  - directory: proto
    paths:
      - proto/dray/apps
      - proto/dray/experiments
      - proto/dray/keys
      - proto/dray/runs
      - proto/google/rpc
plugins:
  - local: [node, node_modules/ts-proto/protoc-gen-ts_proto]
    out: src/gen
    strategy: all
    opt:
      - outputJsonMethods=false
      - outputServices=generic-definitions
      - unrecognizedEnum=false
      - removeEnumPrefix=true
      - useExactTypes=false
      - exportCommonSymbols=false
      - importSuffix=.js
