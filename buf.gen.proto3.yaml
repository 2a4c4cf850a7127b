# The proto3 files, whose fields have implicit defaults.
version: v2
inputs:
  - directory: proto
    paths:
      - proto/google/rpc
plugins:
  - local: [node, node_modules/ts-proto/protoc-gen-ts_proto]
    out: src/gen
    strategy: all
    opt:
      - outputJsonMethods=false
      - outputPartialMethods=false
      - exportCommonSymbols=false
      - importSuffix=.js
