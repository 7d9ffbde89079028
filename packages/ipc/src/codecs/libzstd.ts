// Two WebAssembly builds of libzstd, embedded by scripts/libzstd.mjs and called without their JavaScript glue.

import { instantiate } from "@arrowframe/runtime";
import { ArrowframeError } from "@arrowframe/types";
import type { FrameReader } from "./frames.ts";
import { copyFrame } from "./frames.ts";
import { type Build, buildOf } from "./node/libzstd-builds.ts";

const PAGE = 2 ** 16;
/** WebAssembly memory never shrinks, so an instance that has grown past this is dropped after use. */
const KEPT_MEMORY = 2 ** 26;
/** How much input and output the decoder holds at a time. */
const PIECE = 2 ** 22;
/** libzstd returns its error numbers negated. */
const isError = (result: number): boolean => result < 0 && result > -120;
const WINDOW_TOO_LARGE = -16;
const CHECKSUM_WRONG = -22;
const OUT_OF_MEMORY = -64;

interface Heap {
  memory: WebAssembly.Memory;
  malloc(size: number): number;
  free(address: number): void;
}

interface EncoderModule extends Heap {
  _initialize(): void;
  ZSTD_createCCtx(): number;
  ZSTD_compressBound(size: number): number;
  ZSTD_compress_usingDict(
    context: number,
    to: number,
    capacity: number,
    from: number,
    size: number,
    dictionary: number,
    dictionarySize: number,
    level: number,
  ): number;
}

interface DecoderModule extends Heap {
  ZSTD_createDCtx(): number;
  ZSTD_decompressStream(context: number, output: number, input: number): number;
}

function outOfMemory(advice: string): ArrowframeError {
  return new ArrowframeError("LIMIT_EXCEEDED", `Zstandard ran out of WebAssembly memory. ${advice}`);
}

function growTo(memory: WebAssembly.Memory, size: number): boolean {
  try {
    memory.grow(Math.ceil((size - memory.buffer.byteLength) / PAGE));
    return true;
  } catch {
    return false;
  }
}

function startEncoder(embedded: string) {
  const stop = (): never => {
    throw outOfMemory("Use a lower level or a smaller batchSize.");
  };
  // The build's imports have minified names: `e` grows the heap, and the others serve only to abort.
  const grow = (size: number): boolean => growTo((module as Heap).memory, size >>> 0);
  const module = instantiate<EncoderModule>(embedded, { a: { a: stop, b: stop, c: stop, d: stop, e: grow } });
  if (!module) return undefined;
  module._initialize();
  const context = module.ZSTD_createCCtx() || stop();
  return {
    memory: module.memory,
    encode(input: Uint8Array, level: number, room?: Uint8Array): Uint8Array {
      const capacity = module.ZSTD_compressBound(input.length);
      const from = module.malloc(input.length + capacity) || stop();
      const to = from + input.length;
      new Uint8Array(module.memory.buffer).set(input, from);
      const size = module.ZSTD_compress_usingDict(context, to, capacity, from, input.length, 0, 0, level);
      if (isError(size)) stop();
      const frame = copyFrame(new Uint8Array(module.memory.buffer, to, size), room);
      module.free(from);
      return frame;
    },
  };
}

function decodingError(reader: FrameReader, code: number): ArrowframeError {
  if (code === OUT_OF_MEMORY) return outOfMemory("Free some memory and read the data again.");
  if (code === WINDOW_TOO_LARGE) return reader.damaged("a frame asks for a window above 128 MiB");
  return reader.damaged(code === CHECKSUM_WRONG ? "the content checksum is wrong" : `libzstd gave error ${-code}`);
}

function startDecoder(embedded: string) {
  const module = instantiate<DecoderModule>(embedded, { env: { emscripten_notify_memory_growth() {} } });
  if (!module) return undefined;
  const context = module.ZSTD_createDCtx();
  // A ZSTD_inBuffer and a ZSTD_outBuffer, each an address, a size and a position; then the bytes they point to.
  const cursors = module.malloc(32 + 2 * PIECE);
  if (!context || !cursors) throw outOfMemory("Free some memory and read the data again.");
  const from = cursors + 32;
  const to = from + PIECE;
  return {
    memory: module.memory,
    /** Gives how many bytes the frames held. */
    decode(reader: FrameReader, output: Uint8Array): number {
      let length = 0;
      let wanted = 0;
      while (reader.position < reader.input.length) {
        const piece = reader.input.subarray(reader.position, reader.position + PIECE);
        new Uint8Array(module.memory.buffer).set(piece, from);
        let read = 0;
        let written = 0;
        while (read < piece.length || (written === PIECE && wanted !== 0)) {
          new Uint32Array(module.memory.buffer, cursors, 6).set([from, piece.length, read, to, PIECE, 0]);
          wanted = module.ZSTD_decompressStream(context, cursors + 12, cursors);
          if (isError(wanted)) throw decodingError(reader, wanted);
          const positions = new Uint32Array(module.memory.buffer, cursors, 6);
          reader.position += positions[2] - read;
          read = positions[2];
          written = positions[5];
          if (length + written > output.length) reader.checkLength(length + written, output.length);
          output.set(new Uint8Array(module.memory.buffer, to, written), length);
          length += written;
        }
      }
      if (wanted !== 0) throw reader.damaged("it is cut short");
      return length;
    },
  };
}

/**
 * Lends an instance that is started on first need, and gives undefined where none can start. An instance that threw is
 * in mid-frame, so it is not kept.
 */
function lender<Instance extends { memory: WebAssembly.Memory }>(
  build: Build,
  start: (embedded: string) => Instance | undefined,
) {
  let kept: Instance | undefined;
  let available = true;
  return <Result>(use: (instance: Instance) => Result): Result | undefined => {
    const embedded = buildOf(build);
    if (embedded === undefined) return undefined;
    const instance = kept ?? (available ? start(embedded) : undefined);
    kept = undefined;
    available = instance !== undefined;
    if (!instance) return undefined;
    const result = use(instance);
    if (instance.memory.buffer.byteLength <= KEPT_MEMORY) kept = instance;
    return result;
  };
}

export const withEncoder = /* @__PURE__ */ lender("encoder", startEncoder);
export const withDecoder = /* @__PURE__ */ lender("decoder", startDecoder);
