import { bool, type DataType, list } from "@arrowframe/types";
import {
  type Bitmap,
  type BoolChunk,
  boolChunk,
  type Chunk,
  gatherer,
  getBit,
  type ListChunk,
  logicalValidity,
  markNotNegative,
  scratch,
  sequence,
  sliceChunk,
} from "@arrowframe/vector";
import { both, invert, mapBitmap, setPositions } from "../kernels/bitmaps.ts";
import { compareChunks } from "../kernels/compare.ts";
import { plain, plainType, stored } from "../kernels/forms.ts";
import { keyFinder, newGrouper } from "../keys/grouper.ts";
import { groupChunk } from "../keys/key-columns.ts";
import { commonType, commonTypeOfAll } from "./common-type.ts";
import { evaluateWhere, type Overload, rowwise } from "./function.ts";
import { rowsThatAre } from "./logic.ts";

/** Gives each row the value of the first alternative that claims it, or else a null. */
class Choice {
  readonly #type: DataType;
  readonly #values: Chunk[] = [];
  readonly #sources: Int32Array;
  readonly #rows: Int32Array;
  /** The rows that matter and have no value yet. */
  open: Bitmap;

  constructor(type: DataType, length: number, active: Bitmap | null) {
    this.#type = type;
    this.#sources = scratch(Int32Array, length).fill(0);
    this.#rows = scratch(Int32Array, length).fill(-1);
    this.open = mapBitmap(length, (i) => (active ? active[i] : 0xff));
  }

  /** Null claims every open row. */
  claim(rows: Bitmap | null, value: Chunk): void {
    const { length } = this.#rows;
    const claimed = both(this.open, rows, length) as Bitmap;
    const source = this.#values.push(stored(value, this.#type)) - 1;
    const positions = setPositions(claimed, length);
    for (let i = 0; i < positions.length; i++) {
      this.#sources[positions[i]] = source;
      this.#rows[positions[i]] = positions[i];
    }
    this.open = both(this.open, invert(claimed, length), length) as Bitmap;
  }

  finish(): Chunk {
    return gatherer(this.#values)({ sources: this.#sources, rows: this.#rows, nullable: this.#rows.includes(-1) });
  }
}

const allCommon: Overload["resolve"] = (types) => {
  const output = commonTypeOfAll(types);
  return output && { inputs: types.map(() => output), output };
};

const isCondition = (index: number, count: number): boolean => index % 2 === 0 && index + 1 < count;

/** Arguments: a condition and a value in turn, and then perhaps the value for all other rows. */
const when: Overload = {
  expects: "conditions that are booleans, and values of one type",
  adaptsLiterals: true,
  resolve(types) {
    const output = commonTypeOfAll(types.filter((_, index) => !isCondition(index, types.length)));
    const conditionsFit = types.every(
      ({ kind }, index) => !isCondition(index, types.length) || kind === "bool" || kind === "null",
    );
    return output && conditionsFit
      ? { inputs: types.map((_, index) => (isCondition(index, types.length) ? bool() : output)), output }
      : undefined;
  },
  compile:
    ({ output }, args) =>
    (morsel) => {
      const choice = new Choice(output, morsel.length, morsel.active);
      for (let index = 0; index < args.length; index++) {
        const rows = isCondition(index, args.length)
          ? rowsThatAre(true, plain(evaluateWhere(args[index++], morsel, () => choice.open)) as BoolChunk)
          : null;
        choice.claim(
          rows,
          evaluateWhere(args[index], morsel, () => both(choice.open, rows, morsel.length) as Bitmap),
        );
      }
      return choice.finish();
    },
};

const coalesce: Overload = {
  expects: "values of one type",
  adaptsLiterals: true,
  resolve: allCommon,
  compile:
    ({ output }, args) =>
    (morsel) => {
      const choice = new Choice(output, morsel.length, morsel.active);
      for (const [index, arg] of args.entries()) {
        const value = evaluateWhere(arg, morsel, () => choice.open);
        const validity = logicalValidity(value);
        if (index === 0 && validity === null) return value;
        choice.claim(validity, value);
      }
      return choice.finish();
    },
};

/** Skips nulls. */
const extreme = (least: boolean): Overload => ({
  expects: "values of one type",
  adaptsLiterals: true,
  resolve: allCommon,
  compile:
    ({ output }, args) =>
    (morsel) =>
      args
        .map(({ evaluate }) => plain(evaluate(morsel)))
        .reduce((best, next) => {
          const { length } = morsel;
          const beats = compareChunks(
            least ? next : best,
            least ? best : next,
            output,
            { test: "less", negate: false },
            length,
          );
          const [bestValid, nextValid] = [logicalValidity(best), logicalValidity(next)];
          const sources = sequence(length).map((row) =>
            Number(
              (!nextValid || getBit(nextValid, row) === 1) &&
                (getBit(beats, row) === 1 || (bestValid !== null && getBit(bestValid, row) === 0)),
            ),
          );
          return gatherer([stored(best, output), stored(next, output)])({
            sources,
            rows: sequence(length),
            nullable: false,
          });
        }),
});

/** The second argument is a constant list. As in SQL, a null in it turns every false into a null. */
const isIn: Overload = {
  expects: "a list of values that compare with it",
  adaptsLiterals: true,
  harmless: true,
  resolve([type, values]) {
    const common = values.kind === "list" ? commonType(type, plainType(values.item.type)) : undefined;
    return common && { inputs: [common, list(common)], output: bool() };
  },
  compile: rowwise(
    ({ inputs: [type] }) => {
      let find: ReturnType<typeof keyFinder> | undefined;
      let hasNull = false;
      return ([value, lists], { length, validity }) => {
        if (!find) {
          const { items, offsets } = lists as ListChunk;
          const grouper = newGrouper([type], offsets[1] - offsets[0], true);
          groupChunk(grouper, sliceChunk(items, offsets[0], offsets[1] - offsets[0]));
          [find, hasNull] = [keyFinder(grouper, 0), grouper.keys[0].nullId >= 0];
        }
        const ids = scratch(Int32Array, length);
        find([stored(value, type)], ids);
        const found = scratch(Uint8Array, Math.ceil(length / 8));
        markNotNegative(length, ids, found);
        return boolChunk(length, hasNull ? both(validity, found, length) : validity, found);
      };
    },
    { scalars: true },
  ),
};

export const conditionals = {
  when: [when],
  coalesce: [coalesce],
  least: [extreme(true)],
  greatest: [extreme(false)],
  isIn: [isIn],
};
