import { ArrowframeError } from "./errors.ts";
import { decimalClass } from "./node/on-demand.ts";

/** As much of a `Decimal` as displays, labels and builders use. */
class DecimalText {
  readonly #text: string;

  /** `text` has all the places of its type. */
  constructor(text: string) {
    this.#text = text;
  }

  get [Symbol.toStringTag](): string {
    return "Decimal";
  }

  toFixed(): string {
    return this.#text;
  }

  toString(): string {
    return this.#text.includes(".") ? this.#text.replace(/\.?0*$/, "") : this.#text;
  }

  toJSON(): string {
    return this.toString();
  }
}

/** Makes values of decimal text. Those that are only `passing` through the library need no decimal.js. */
export function decimalMaker(passing: boolean | undefined): (text: string) => unknown {
  const Decimal = decimalClass();
  if (Decimal) return (text) => new Decimal(text);
  if (passing) return (text) => new DecimalText(text);
  return (text) => {
    // Readers are kept, and the class may have arrived since this one was made.
    if (decimalClass()) return decimalMaker(false)(text);
    throw new ArrowframeError("UNSUPPORTED", 'decimal.js has not been fetched. Add import "arrowframe/decimal".');
  };
}
