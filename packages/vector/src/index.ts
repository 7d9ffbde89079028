export * from "./accelerate.ts";
export * from "./bitmap.ts";
export * from "./buckets.ts";
export { DEFAULT_MAX_DEPTH } from "./build/context.ts";
export { snapshotRow } from "./build/snapshot.ts";
export * from "./build/table.ts";
export { writeText } from "./build/text.ts";
export { intervalOf } from "./build/times.ts";
export * from "./bytes.ts";
export * from "./bytes-table.ts";
export * from "./chunk.ts";
export * from "./column.ts";
export type { CustomType } from "./custom/custom-type.ts";
export * from "./custom/registry.ts";
export * from "./distinct.ts";
export * from "./encodings.ts";
export { gathering, gatherTasks } from "./gather.ts";
export { gatherAcross, gatherRows, rowSource, stretchOf } from "./gather-rows.ts";
export {
  gather32,
  markNotNegative,
  placeInBuckets,
  scatter,
  scatterSome,
  shiftRows,
} from "./generated/loops.ts";
export { GrowingChunk } from "./growing.ts";
export * from "./handles.ts";
export { binaryChunk, usedData } from "./layouts/binary.ts";
export { boolChunk } from "./layouts/bool.ts";
export { dictionaryChunk, shareDictionary } from "./layouts/dictionary.ts";
export { chunkOver, fixedChunk } from "./layouts/fixed.ts";
export { fixedSizeListChunk } from "./layouts/fixed-size-list.ts";
export { listChunk } from "./layouts/list.ts";
export { listViewChunk, listViewsAt } from "./layouts/list-view.ts";
export * from "./layouts/operations.ts";
export { runEndChunk } from "./layouts/run-end.ts";
export { structChunk } from "./layouts/struct.ts";
export { childByCode, unionChunk } from "./layouts/union.ts";
export { binaryToViews, INLINE_BYTES, viewChunk, viewsToBinary } from "./layouts/view.ts";
export * from "./nulls.ts";
export * from "./part.ts";
export * from "./picks.ts";
export * from "./portable.ts";
export * from "./read/column-values.ts";
export { integerReader, intervalReader, type NumberArray, numbersOf } from "./read/fixed.ts";
export { valueReader } from "./read/reader.ts";
export * from "./read/text.ts";
export * from "./recode.ts";
export * from "./repeat.ts";
export { type Room, roomsOf, stagingRooms, suitsStaging } from "./rooms.ts";
export * from "./scratch.ts";
export * from "./sql/names.ts";
export * from "./sql/values.ts";
export * from "./table.ts";
export type * from "./table-source.ts";
export * from "./take.ts";
export * from "./value-options.ts";
