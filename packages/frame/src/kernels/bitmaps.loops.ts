import { countOnes, type i32, type Written } from "@arrowframe/vector";
import { flipInVectors } from "./whole-vectors.ts";

export function flipBytes(length: i32, bytes: Uint8Array, flip: i32, out: Written<Uint8Array>): void {
  for (let i = flipInVectors(length, bytes, flip, out); i < length; i++) out[i] = bytes[i] ^ flip;
}

export function andBytes(length: i32, a: Uint8Array, b: Uint8Array, out: Written<Uint8Array>): void {
  for (let i = 0; i < length; i++) out[i] = a[i] & b[i];
}

export function countOnesInBytes(length: i32, bytes: Uint8Array): i32 {
  let count = 0;
  for (let i = 0; i < length; i++) count += countOnes(bytes[i]);
  return count;
}
