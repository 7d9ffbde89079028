import { checkSignal, type Output } from "@arrowframe/runtime";
import type { Table } from "@arrowframe/vector";
import { codersArrived, requestCoder } from "../codecs/node/coders.ts";
import { FrameMemory } from "./compress.ts";
import { Encoder } from "./encoder.ts";
import { compressorOf, type WriteOptions } from "./options.ts";
import { TableMaker, tablesInTurn } from "./partitions.ts";
import { writtenSchema } from "./schema.ts";

/** Feeds an output from an encoder, each working while the other does. */
export class Session {
  readonly #output: Output;
  readonly #isFile: boolean;
  readonly #options: WriteOptions;
  readonly #maker: TableMaker;
  /** A window has been written before the next but one is encoded, so two halves are enough. */
  readonly #frameMemory = new FrameMemory();
  #encoder: Encoder | undefined;
  #rows = 0;
  /** The write that is under way while the next window is encoded. */
  #writing: Promise<void> = Promise.resolve();
  /** Set while the encoder has gone on beyond what is known to be written. */
  inFlight = false;

  constructor(output: Output, isFile: boolean, options: WriteOptions, encoder?: Encoder) {
    this.#output = output;
    this.#isFile = isFile;
    this.#options = options;
    this.#encoder = encoder;
    this.#maker = new TableMaker(options, encoder?.schema);
  }

  async #send(pieces: readonly Uint8Array[], rows = 0): Promise<void> {
    await this.#writing;
    checkSignal(this.#options.signal);
    this.#rows += rows;
    const progress = { rows: this.#rows, bytes: this.#encoder?.position ?? 0 };
    this.#writing = this.#output
      .write(pieces)
      .then(() => (rows > 0 ? this.#options.onProgress?.(progress) : undefined));
    this.#writing.catch(() => {});
  }

  async #encoderFor(table: Table | undefined): Promise<Encoder> {
    if (this.#encoder) return this.#encoder;
    const encoder = new Encoder(
      writtenSchema((table ?? this.#maker.empty()).schema, this.#options),
      this.#isFile,
      this.#options,
    );
    const pieces = encoder.begin();
    this.#encoder = encoder;
    await this.#send(pieces);
    return encoder;
  }

  async write(data: unknown): Promise<void> {
    const compressor = compressorOf(this.#options.compression);
    if (compressor?.codec === "zstd" && !compressor.compress) {
      requestCoder("encodeZstd");
      await codersArrived();
    }
    for await (const tables of tablesInTurn(this.#maker, data)) {
      const encoder = await this.#encoderFor(tables[0]);
      for (const table of encoder.prepare(tables)) {
        this.inFlight = true;
        for (const { pieces, rows } of encoder.encode(table, this.#frameMemory)) await this.#send(pieces, rows);
      }
    }
    await this.#writing;
    this.inFlight = false;
  }

  async finish(): Promise<void> {
    await this.#send((await this.#encoderFor(undefined)).end());
    await this.#writing;
    checkSignal(this.#options.signal);
    await this.#output.commit();
  }

  async abort(): Promise<void> {
    await this.#writing.catch(() => {});
    await this.#output.abort();
  }

  /** Writes everything and ends, or else undoes what it can. */
  async writeAll(data: unknown): Promise<void> {
    try {
      await this.write(data);
      await this.finish();
    } catch (error) {
      await this.abort();
      throw error;
    }
  }
}
