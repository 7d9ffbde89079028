import type { Allocate, ByteWriter } from "../bytes.ts";
import type { Chunk } from "../chunk.ts";
import type { Picks } from "../picks.ts";

export type Gather<C = Chunk> = (picks: Picks) => C;

/** Appends bytes that are equal exactly when two rows store the same value. */
export type Fingerprint = (row: number, out: ByteWriter) => void;

/** What can be done to a chunk without knowing its type. See `operations.ts` for the meaning of each. */
export interface Layout<C extends Chunk> {
  slice(chunk: C, start: number, length: number): C;
  gatherer(chunks: readonly C[]): Gather<C>;
  /** Only where taking from a single chunk needs no preparation. */
  gather?(chunk: C, picks: Picks): C;
  /** Only where there is a faster way than gathering every row. */
  concat?(chunks: readonly C[], allocate: Allocate): C;
  compact(chunk: C): C;
  /** Called only for rows that `validity` marks valid. */
  fingerprint(chunk: C): Fingerprint;
  /** The chunk's own buffers, validity aside. */
  buffers(chunk: C): readonly ArrayBufferView[];
  children(chunk: C): readonly Chunk[];
}
