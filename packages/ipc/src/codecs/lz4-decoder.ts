import { FrameReader } from "./frame-reader.ts";
import type { Host } from "./host.ts";
import { xxHash32 } from "./xxhash32.ts";

const MAGIC = 0x184d2204;
const VERSION = 0x40;
const INDEPENDENT_BLOCKS = 0x20;
const BLOCK_CHECKSUMS = 0x10;
const CONTENT_SIZE = 0x08;
const CONTENT_CHECKSUM = 0x04;
const DICTIONARY = 0x01;
/** The top bit of a block's size marks it as stored raw. */
const RAW = 2 ** 31;
const HISTORY = 2 ** 16;

const blockSizeOf = (code: number): number => 1 << (8 + 2 * code);
const headerChecksum = (descriptor: Uint8Array): number => (xxHash32(descriptor) >>> 8) & 0xff;

/** For where WebAssembly is forbidden. Such runtimes often lack a JIT too, so long copies are left to the typed arrays. */
function decodeBlock(block: Uint8Array, window: Uint8Array, history: number): number {
  let from = 0;
  let to = history;
  const readLength = (code: number): number => {
    let length = code;
    for (let more = code === 15; more && from < block.length; more = block[from++] === 255) length += block[from];
    return length;
  };
  while (from < block.length) {
    const token = block[from++];
    const literals = readLength(token >> 4);
    if (from + literals > block.length || to + literals > window.length) return -1;
    if (literals > 0) window.set(block.subarray(from, from + literals), to);
    from += literals;
    to += literals;
    if (from + 2 > block.length) return from === block.length ? to - history : -1;
    const match = to - (block[from++] | (block[from++] << 8));
    const end = to + readLength(token & 15) + 4;
    if (match < 0 || match === to || end > window.length) return -1;
    // A match that overlaps itself doubles with each copy.
    while (to < end) {
      const count = Math.min(to - match, end - to);
      window.copyWithin(to, match, match + count);
      to += count;
    }
  }
  return -1;
}

function readHeader(reader: FrameReader): { flags: number; blockSize: number; contentSize: number | undefined } {
  const start = reader.position;
  const flags = reader.integer(1);
  const sizes = reader.integer(1);
  if ((flags & 0xc2) !== VERSION || (sizes & 0xcf) !== 0x40) throw reader.damaged("the frame header is not valid");
  const contentSize = flags & CONTENT_SIZE ? reader.integer(8) : undefined;
  // Arrow has no place for a dictionary, so a block that really uses one fails as a match out of reach.
  if (flags & DICTIONARY) reader.integer(4);
  const checksum = headerChecksum(reader.input.subarray(start, reader.position));
  if (reader.integer(1) !== checksum) throw reader.damaged("the header checksum is wrong");
  return { flags, blockSize: blockSizeOf(sizes >> 4), contentSize };
}

/** Decodes a frame into `output` from `start`, and gives where it ended. */
function readFrame(reader: FrameReader, output: Uint8Array, start: number): number {
  const { flags, blockSize, contentSize } = readHeader(reader);
  const decode = reader.host.compiledLz4()?.decode ?? decodeBlock;
  let end = start;
  for (let size = reader.integer(4); size !== 0; size = reader.integer(4)) {
    if (size % RAW > blockSize) throw reader.damaged("a block is larger than its frame allows");
    const block = reader.bytes(size % RAW);
    if (flags & BLOCK_CHECKSUMS && reader.integer(4) !== xxHash32(block)) {
      throw reader.damaged("a block checksum is wrong");
    }
    if (size >= RAW) {
      if (end + block.length > output.length) reader.checkLength(end + block.length, output.length);
      output.set(block, end);
      end += block.length;
    } else {
      const history = flags & INDEPENDENT_BLOCKS ? 0 : Math.min(end - start, HISTORY);
      const length = decode(block, output.subarray(end - history, end + blockSize), history);
      if (length < 0) throw reader.damaged(`a block is not valid, or runs past the ${output.length} bytes expected`);
      end += length;
    }
  }
  if (contentSize !== undefined) reader.checkLength(end - start, contentSize);
  if (flags & CONTENT_CHECKSUM && reader.integer(4) !== xxHash32(output.subarray(start, end))) {
    throw reader.damaged("the content checksum is wrong");
  }
  return end;
}

/** Fills `output` exactly. */
export function decodeLz4(host: Host, input: Uint8Array, output: Uint8Array): void {
  const reader = new FrameReader(host, "LZ4", input);
  let length = 0;
  while (reader.nextFrame(MAGIC)) length = readFrame(reader, output, length);
  reader.checkLength(length, output.length);
}
