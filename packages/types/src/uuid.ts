import { bytesOfHex, hexOf } from "./byte-text.ts";
import { ArrowframeError, describeValue } from "./errors.ts";

/**
 * The value of an `arrow.uuid` column: any 16 bytes, whatever version they claim.
 *
 * @example
 * new UUID("123e4567-e89b-12d3-a456-426614174000").toBytes();
 */
export class UUID {
  /** The usual text form, in lower case. */
  readonly value: string;

  constructor(value: string | Uint8Array) {
    const hex =
      typeof value === "string"
        ? value.toLowerCase().replace(/^(.{8})-(.{4})-(.{4})-(.{4})-/, "$1$2$3$4")
        : hexOf(value instanceof Uint8Array ? value : []);
    if (!/^[0-9a-f]{32}$/.test(hex))
      throw new ArrowframeError(
        "INVALID_VALUE",
        `A UUID is 16 bytes or 32 hexadecimal digits, not ${describeValue(value)}.`,
      );
    this.value = hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
  }

  /** The 16 bytes, most significant first. */
  toBytes(): Uint8Array {
    return bytesOfHex(this.value.replaceAll("-", ""));
  }

  equals(other: UUID): boolean {
    return this.value === other.value;
  }

  toString(): string {
    return this.value;
  }

  toJSON(): string {
    return this.value;
  }

  get [Symbol.toStringTag](): string {
    return "UUID";
  }
}
