import type { ArrowframeError } from "@arrowframe/types";
import { embedded } from "../generated/zstd-decoder.ts";
import { FrameReader } from "./frame-reader.ts";
import type { Host } from "./host.ts";
import { type Heap, isError, lender, outOfMemory } from "./libzstd.ts";

/** How much input and output the decoder holds at a time. */
const PIECE = 2 ** 22;
const WINDOW_TOO_LARGE = -16;
const CHECKSUM_WRONG = -22;
const OUT_OF_MEMORY = -64;

interface DecoderModule extends Heap {
  ZSTD_createDCtx(): number;
  ZSTD_decompressStream(context: number, output: number, input: number): number;
}

function decodingError(reader: FrameReader, code: number): ArrowframeError {
  if (code === OUT_OF_MEMORY) return outOfMemory(reader.host, "Free some memory and read the data again.");
  if (code === WINDOW_TOO_LARGE) return reader.damaged("a frame asks for a window above 128 MiB");
  return reader.damaged(code === CHECKSUM_WRONG ? "the content checksum is wrong" : `libzstd gave error ${-code}`);
}

function startDecoder(host: Host) {
  const module = host.instantiate<DecoderModule>(embedded, { env: { emscripten_notify_memory_growth() {} } });
  if (!module) return undefined;
  const context = module.ZSTD_createDCtx();
  // A ZSTD_inBuffer and a ZSTD_outBuffer, each an address, a size and a position; then the bytes they point to.
  const cursors = module.malloc(32 + 2 * PIECE);
  if (!context || !cursors) throw outOfMemory(host, "Free some memory and read the data again.");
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

const withDecoder = /* @__PURE__ */ lender(startDecoder);

/** Fills `output` exactly, or gives false where WebAssembly is forbidden. */
export function decodeZstd(host: Host, input: Uint8Array, output: Uint8Array): boolean {
  const reader = new FrameReader(host, "Zstandard", input);
  const length = withDecoder(host, (decoder) => decoder.decode(reader, output));
  if (length !== undefined) reader.checkLength(length, output.length);
  return length !== undefined;
}
