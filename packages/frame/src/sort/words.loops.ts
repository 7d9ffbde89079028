import { type Changed, choose, type i32, type Written } from "@arrowframe/vector";

/** Turns doubles into pairs of words whose order, as signed integers of 64 bits, is that of the values. NaN comes last. */
export function orderFloats(length: i32, words: Changed<Int32Array>): void {
  for (let i = 0; i < length; i++) {
    const low = words[2 * i];
    const high = words[2 * i + 1];
    const size = (high & 0x7fffffff) | choose<i32>(low === 0, 0, 1);
    const negative = choose<i32>(size === 0, 0, high >> 31);
    words[2 * i] = choose<i32>(size > 0x7ff00000, 0, low ^ negative);
    words[2 * i + 1] = choose<i32>(size > 0x7ff00000, 0x7ff80000, (high & 0x7fffffff) ^ negative);
  }
}

/** The least and greatest of the top words of values of `stride` words. */
export function topBounds(length: i32, words: Int32Array, stride: i32, bounds: Written<Int32Array>): void {
  let least = words[stride - 1];
  let greatest = least;
  for (let i = 2; i <= length; i++) {
    const top = words[stride * i - 1];
    least = choose<i32>(top < least, top, least);
    greatest = choose<i32>(top > greatest, top, greatest);
  }
  bounds[0] = least;
  bounds[1] = greatest;
}
