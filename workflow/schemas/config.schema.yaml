$schema: "http://json-schema.org/draft-07/schema#"
description: Settings of the cluster build. The defaults are in config/config.yaml.
type: object
additionalProperties: false
properties:
  list: {type: string, minLength: 1}
  shards: {type: integer, minimum: 1}
  results: {type: string, minLength: 1}
  ramboctl: {type: string, minLength: 1}
  plan_flags: {type: string}
  input_flags: {type: string}
  fold_flags: {type: string}
  plan: &job
    type: object
    additionalProperties: false
    properties:
      threads: {type: integer, minimum: 1}
      mem_mb: {type: integer, minimum: 1}
      runtime: {type: integer, minimum: 1}
  sketch: *job
  shard: *job
  stack: *job
  fold: *job
  verify: *job
