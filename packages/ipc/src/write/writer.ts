import { checkSignal, localPath, openSink, type Sink } from "@arrowframe/runtime";
import { ArrowframeError } from "@arrowframe/types";
import { Encoder } from "./encoder.ts";
import { checkWriteOptions, type WriteOptions } from "./options.ts";
import { type Partition, type Partitioner, TableMaker } from "./partitions.ts";
import { writtenSchema } from "./schema.ts";
import { Session } from "./session.ts";

/** What can be written: a frame, lazy or not; a table of another library; an object of columns; rows; or a sequence of partitions. */
export type Data = Partition | Partitioner | AsyncIterable<object>;

function isFileFormat(sink: unknown, { format }: WriteOptions): boolean {
  const path = localPath(sink);
  return format ? format === "file" : path !== undefined && !/\.arrows$/i.test(path);
}

/**
 * Writes data as Arrow. A path is replaced only once the new file is complete.
 *
 * @example
 * await writeArrow("late.arrow", late, { compression: "zstd" });
 */
export async function writeArrow(sink: Sink, data: Data, options?: WriteOptions): Promise<void> {
  const checked = checkWriteOptions("writeArrow", options);
  await new Session(await openSink(sink, checked.signal), isFileFormat(sink, checked), checked).writeAll(data);
}

/**
 * Gives data as Arrow bytes, in the stream format unless `format` says otherwise.
 *
 * @example
 * const bytes = toArrow({ id: [1, 2, 3] });
 */
export function toArrow(data: Data, options?: WriteOptions): Uint8Array<ArrayBuffer> {
  const checked = checkWriteOptions("toArrow", options);
  const maker = new TableMaker(checked);
  const tables = maker.all(data);
  const encoder = new Encoder(
    writtenSchema((tables[0] ?? maker.empty()).schema, checked),
    checked.format === "file",
    checked,
  );
  const groups = [encoder.begin()];
  let rows = 0;
  for (const table of encoder.prepare(tables)) {
    for (const encoded of encoder.encode(table)) {
      groups.push(encoded.pieces);
      rows += encoded.rows;
      checked.onProgress?.({ rows, bytes: encoder.position });
      checkSignal(checked.signal);
    }
  }
  const pieces = [...groups, encoder.end()].flat();
  const size = pieces.reduce((sum, { length }) => sum + length, 0);
  if (size >= 2 ** 32)
    throw new ArrowframeError(
      "LIMIT_EXCEEDED",
      `The data takes ${size} bytes, and one array holds less than 4 GiB. Use writeArrow.`,
    );
  const bytes = new Uint8Array(size);
  let position = 0;
  for (const piece of pieces) {
    bytes.set(piece, position);
    position += piece.length;
  }
  return bytes;
}

/**
 * Writes Arrow step by step. The first data written settles the schema. For a path, the file appears on `close`.
 *
 * @example
 * await using writer = await ArrowWriter.open("log.arrow");
 * await writer.write({ id: [1, 2] });
 * await writer.write({ id: [3] });
 */
export class ArrowWriter implements AsyncDisposable {
  readonly #session: Session;
  /** Calls take turns, so that ones that were not awaited still keep their order. */
  #turn: Promise<unknown> = Promise.resolve();
  #ended: "closed" | "aborted" | undefined;
  #failure: unknown;

  private constructor(session: Session) {
    this.#session = session;
  }

  static async open(sink: Sink, options?: WriteOptions): Promise<ArrowWriter> {
    const checked = checkWriteOptions("ArrowWriter.open", options);
    return new ArrowWriter(new Session(await openSink(sink, checked.signal), isFileFormat(sink, checked), checked));
  }

  #next(work: () => Promise<void>): Promise<void> {
    const done = this.#turn.then(work);
    this.#turn = done.catch(() => {});
    return done;
  }

  async #giveUp(error: unknown): Promise<never> {
    [this.#ended, this.#failure] = ["aborted", error];
    await this.#session.abort();
    throw error;
  }

  /** Adds data. If it is refused before any of it is written, as for a wrong schema, the writer can still be used. */
  write(data: Data): Promise<void> {
    return this.#next(async () => {
      if (this.#ended)
        throw (
          this.#failure ??
          new ArrowframeError("INVALID_ARGUMENT", `The writer was ${this.#ended}, and takes no more data.`)
        );
      try {
        await this.#session.write(data);
      } catch (error) {
        if (this.#session.inFlight || (error instanceof ArrowframeError && ["IO", "ABORTED"].includes(error.code)))
          await this.#giveUp(error);
        throw error;
      }
    });
  }

  /** Completes the file or stream. After a failed write it fails too, as there is nothing whole to complete. */
  close(): Promise<void> {
    return this.#next(async () => {
      if (this.#failure) throw this.#failure;
      if (this.#ended) return;
      this.#ended = "closed";
      await this.#session.finish().catch((error) => this.#giveUp(error));
    });
  }

  /** Gives up. A path keeps its old file. */
  abort(): Promise<void> {
    return this.#next(async () => {
      if (!this.#ended) await this.#session.abort();
      this.#ended ??= "aborted";
    });
  }

  /** Closes the writer, unless it has already failed. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.#turn.then(() => (this.#failure ? undefined : this.close()));
  }
}
