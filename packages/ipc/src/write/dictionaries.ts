import {
  ArrowframeError,
  childFields,
  type DataType,
  type DictionaryType,
  quote,
  rangeOf,
  typeName,
} from "@arrowframe/types";
import { type Chunk, concatChunks, type DictionaryChunk, DistinctValues, isValid } from "@arrowframe/vector";

/** What must be written before a batch that uses a dictionary. */
interface DictionaryUpdate {
  readonly values: Chunk;
  readonly isDelta: boolean;
}

/** Keeps one dictionary id in step with the chunks that are written under it. */
export class DictionaryWriter {
  /** Whether new entries are added as deltas. Otherwise a new dictionary replaces the old, which only a stream allows. */
  readonly #grows: boolean;
  /** The dictionary whose positions the written indices are. Once it has grown, they are those of `#distinct`. */
  #first: Chunk | undefined;
  #distinct: DistinctValues | undefined;
  readonly #positions = new WeakMap<Chunk, Int32Array | null>();
  #pending: Chunk[] = [];
  #started: boolean;

  /** `written` is what a file that is being appended to already holds. */
  constructor(grows: boolean, written?: Chunk) {
    this.#grows = grows;
    this.#first = written;
    this.#started = written !== undefined;
  }

  /** The written position of each entry of a dictionary, or null if they are its own. */
  absorb(dictionary: Chunk): Int32Array | null {
    if (dictionary === this.#first) return null;
    if (!this.#first || !this.#grows) {
      [this.#first, this.#pending] = [dictionary, [dictionary]];
      return null;
    }
    if (!this.#positions.has(dictionary)) {
      this.#distinct ??= DistinctValues.startingWith(this.#first);
      const { ids, added } = this.#distinct.add(dictionary);
      if (added.length > 0) this.#pending.push(added);
      this.#positions.set(dictionary, ids.every((id, entry) => id === entry) ? null : ids);
    }
    return this.#positions.get(dictionary) ?? null;
  }

  takeUpdate(): DictionaryUpdate | undefined {
    if (this.#pending.length === 0) return undefined;
    const update = { values: concatChunks(this.#pending), isDelta: this.#started && this.#grows };
    [this.#pending, this.#started] = [[], true];
    return update;
  }
}

/** Visits the outermost dictionaries of a chunk. */
export function forEachDictionary(
  chunk: Chunk,
  type: DataType,
  visit: (chunk: DictionaryChunk, type: DictionaryType) => void,
): void {
  if (chunk.layout === "dictionary") visit(chunk, type as DictionaryType);
  const children =
    "items" in chunk
      ? [chunk.items]
      : "children" in chunk
        ? chunk.children
        : chunk.layout === "runEnd"
          ? [undefined, chunk.values]
          : [];
  for (const [index, child] of children.entries())
    if (child) forEachDictionary(child, childFields(type)[index].type, visit);
}

/** A chunk's indices as the file holds them: at their written positions, and as wide as the schema says. */
export function writtenIndices(
  { length, validity, indices, dictionary }: DictionaryChunk,
  positions: Int32Array | null,
  { index }: DictionaryType,
  column: string,
): ArrayBufferView {
  const most = Number(rangeOf(index)[1]);
  if (!positions && 8 * indices.BYTES_PER_ELEMENT === index.bitWidth && dictionary.length <= most + 1) return indices;
  const stride = index.bitWidth === 64 ? 2 : 1;
  const out = new { 8: Uint8Array, 16: Uint16Array, 32: Int32Array, 64: Int32Array }[index.bitWidth](stride * length);
  for (let row = 0; row < length; row++) {
    if (!isValid(validity, row)) continue;
    const position = positions ? positions[indices[row]] : indices[row];
    if (position > most) {
      throw new ArrowframeError(
        "OVERFLOW",
        `Column ${quote(column)} has more than ${most + 1} distinct values, which is all that its ${typeName(index)} index can count. Give it a wider index.`,
      );
    }
    out[stride * row] = position;
  }
  return out;
}
