export {
  type AppendOptions,
  ArrowWriter,
  appendArrow,
  type Compressor,
  type Limits,
  type Progress,
  partitioner,
  type ReadOptions,
  toArrow,
  type WriteOptions,
} from "@arrowframe/ipc";
export type { Sink, Source } from "@arrowframe/runtime";
export * from "./from-arrow.ts";
export * from "./read-arrow.ts";
export * from "./scan-arrow.ts";
export * from "./write-arrow.ts";
