# Used by `npm run clients`, from the project's root.
version: v2
clean: true
managed:
  enabled: true
  override:
    - file_option: go_package_prefix
      value: dray/client/gen
plugins:
  - local: [go, -C, clients/go/tools, tool, protoc-gen-go]
    out: clients/go/gen
    opt: paths=source_relative
  - local: [go, -C, clients/go/tools, tool, protoc-gen-go-grpc]
    out: clients/go/gen
    opt: paths=source_relative
