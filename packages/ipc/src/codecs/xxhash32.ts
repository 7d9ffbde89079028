// The checksum of LZ4 frames, with seed 0.

const [P1, P2, P3, P4, P5] = [0x9e3779b1 | 0, 0x85ebca77 | 0, 0xc2b2ae3d | 0, 0x27d4eb2f, 0x165667b1];

const rotate = (value: number, bits: number): number => (value << bits) | (value >>> (32 - bits));

/** The primes and the rotation are spelt out, because a bundled module's constants are loaded again at each use. */
function round(lane: number, word: number): number {
  const sum = (lane + Math.imul(word, 0x85ebca77)) | 0;
  return Math.imul((sum << 13) | (sum >>> 19), 0x9e3779b1);
}

function stripes(view: DataView, end: number): number {
  let a = (P1 + P2) | 0;
  let b = P2 | 0;
  let c = 0;
  let d = -P1 | 0;
  for (let i = 0; i < end; i += 16) {
    a = round(a, view.getInt32(i, true));
    b = round(b, view.getInt32(i + 4, true));
    c = round(c, view.getInt32(i + 8, true));
    d = round(d, view.getInt32(i + 12, true));
  }
  return rotate(a, 1) + rotate(b, 7) + rotate(c, 12) + rotate(d, 18);
}

export function xxHash32(bytes: Uint8Array): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let i = bytes.length - (bytes.length % 16);
  let hash = ((i > 0 ? stripes(view, i) : P5) + bytes.length) | 0;
  for (; i + 4 <= bytes.length; i += 4) hash = Math.imul(rotate(hash + Math.imul(view.getInt32(i, true), P3), 17), P4);
  for (; i < bytes.length; i++) hash = Math.imul(rotate(hash + Math.imul(bytes[i], P5), 11), P1);
  hash = Math.imul(hash ^ (hash >>> 15), P2);
  hash = Math.imul(hash ^ (hash >>> 13), P3);
  return (hash ^ (hash >>> 16)) >>> 0;
}
