// The checksum of Zstandard frames, with seed 0.

const Q1 = 0x9e3779b185ebca87n;
const Q2 = 0xc2b2ae3d27d4eb4fn;
const Q3 = 0x165667b19e3779f9n;
const Q4 = 0x85ebca77c2b2ae63n;
const Q5 = 0x27d4eb2f165667c5n;

const wrap = (value: bigint): bigint => BigInt.asUintN(64, value);
const rotate64 = (value: bigint, bits: bigint): bigint => wrap(value << bits) | (wrap(value) >> (64n - bits));
const round64 = (lane: bigint, word: bigint): bigint => wrap(rotate64(lane + word * Q2, 31n) * Q1);

function stripes64(view: DataView, end: number): bigint {
  const lanes = [Q1 + Q2, Q2, 0n, -Q1];
  for (let i = 0; i < end; i += 8) lanes[(i / 8) % 4] = round64(lanes[(i / 8) % 4], view.getBigUint64(i, true));
  const sum = rotate64(lanes[0], 1n) + rotate64(lanes[1], 7n) + rotate64(lanes[2], 12n) + rotate64(lanes[3], 18n);
  return lanes.reduce((hash, lane) => (hash ^ round64(0n, lane)) * Q1 + Q4, sum);
}

/** The low half of XXH64. It is slow, and only needed where libzstd cannot run. */
export function xxHash64Low(bytes: Uint8Array): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let i = bytes.length - (bytes.length % 32);
  let hash = (i > 0 ? stripes64(view, i) : Q5) + BigInt(bytes.length);
  for (; i + 8 <= bytes.length; i += 8) hash = rotate64(hash ^ round64(0n, view.getBigUint64(i, true)), 27n) * Q1 + Q4;
  for (; i + 4 <= bytes.length; i += 4) hash = rotate64(hash ^ (BigInt(view.getUint32(i, true)) * Q1), 23n) * Q2 + Q3;
  for (; i < bytes.length; i++) hash = rotate64(hash ^ (BigInt(bytes[i]) * Q5), 11n) * Q1;
  hash = wrap(hash);
  hash = wrap((hash ^ (hash >> 33n)) * Q2);
  hash = wrap((hash ^ (hash >> 29n)) * Q3);
  return Number(BigInt.asUintN(32, hash ^ (hash >> 32n)));
}
