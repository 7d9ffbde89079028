import { csv } from "./csv.mjs";
import { expressions } from "./expressions.mjs";
import { flights } from "./flights.mjs";
import { groupby } from "./groupby.mjs";
import { ipc } from "./ipc.mjs";
import { join } from "./join.mjs";
import { large } from "./large.mjs";
import { memory } from "./memory.mjs";
import { open } from "./open.mjs";
import { rows } from "./rows.mjs";
import { scaling } from "./scaling.mjs";
import { small } from "./small.mjs";
import { stream } from "./stream.mjs";
import { tpch } from "./tpch.mjs";

/**
 * A question holds a query under the name of each engine that answers it.
 *
 * @typedef {object} Question
 * @property {string} title
 * @property {string[]} [tables] The generated tables that are loaded before the clock starts.
 * @property {(settings: object) => Promise<Record<string, string>>} [files] Makes other files that its queries name.
 * @property {string} [sortedBy] The column whose order is part of the answer.
 * @property {boolean} [ordered] In a natural suite: the order of all rows is part of the answer.
 * @property {boolean} [random] Only the number of rows and columns is compared.
 * @property {number} [watched] arrowframe runs it this many times in a row, and its memory is noted after each.
 * @property {boolean} [writes] Its queries write the file `output`, which must hold what its file `source` does.
 *
 * @typedef {object} Suite It is exported under its own name, from a file of that name.
 * @property {Record<string, Question>} questions
 * @property {boolean} [fresh] Measures memory, so arrowframe runs nothing else first.
 * @property {boolean} [natural] Its columns have any names and its text any values, so answers match by position.
 * @property {(asked: { keyKinds: string[], rows: number }) => object[]} [variants] The settings that it runs with, in place of each kind of key.
 * @property {string[]} [baselines] The engines that answer its arrowframe queries too, under other settings.
 * @property {number} [loops] Each time is the mean of this many runs in a row.
 * @property {number} [repeats] Overrides --repeats.
 */

/** @type {Record<string, Suite>} */
export const SUITES = {
  open,
  groupby,
  join,
  rows,
  expressions,
  tpch,
  flights,
  small,
  scaling,
  large,
  memory,
  ipc,
  csv,
  stream,
};
