import { runTasks, type Task } from "@arrowframe/runtime";
import { byteWidth } from "@arrowframe/types";
import {
  alignChunks,
  type Batch,
  type Chunk,
  type Column,
  type FixedChunk,
  keep,
  loadColumns,
  PART_ROWS,
  type Room,
  roomsOf,
  unfilled,
  withScratch,
} from "@arrowframe/vector";
import type { Evaluate } from "../functions/function.ts";
import { stored } from "../kernels/forms.ts";
import { threadsFor } from "../kernels/morsels.ts";
import type { Program } from "./bound.ts";
import { compiler } from "./compile.ts";

export interface ProgramInput {
  readonly programs: readonly Program[];
  readonly batches: readonly Batch[];
  readonly numRows: number;
}

export function programInput(programs: readonly Program[], columns: readonly Column[], numRows: number): ProgramInput {
  return { programs, batches: alignChunks(loadColumns(columns), numRows, PART_ROWS), numRows };
}

interface ProjectInput extends ProgramInput {
  /** For each program, where the values of each batch go. It has none unless they are of fixed width. */
  readonly rooms: readonly Room[][];
}

/** Values that lie in an input's memory are not copied. */
function intoRoom(chunk: FixedChunk, room: Uint8Array, inputs: readonly Chunk[]): Chunk {
  if (inputs.some((input) => (input as FixedChunk).values?.buffer === chunk.values.buffer)) return chunk;
  room.set(chunk.values);
  return { ...chunk, values: room };
}

/** A room that was not used can be reached through the buffer of one that was. */
function clearUnused(rooms: readonly Room[], chunks: readonly Chunk[]): void {
  const unused = rooms.filter((room, index) => room?.buffer !== (chunks[index] as FixedChunk).values.buffer);
  if (unused.length < rooms.length) for (const room of unused) room?.fill(0);
}

function projectBatch(
  { programs, batches, rooms }: ProjectInput,
  evaluators: readonly Evaluate[],
  index: number,
): Chunk[] {
  const { start, length, chunks } = batches[index];
  const morsel = { start, length, chunks, active: null };
  const results: Chunk[] = [];
  for (const evaluate of evaluators) {
    const chunk = stored(evaluate(morsel), programs[results.length].type);
    const room = rooms[results.length][index];
    results.push(keep(room ? intoRoom(chunk as FixedChunk, room, chunks) : chunk));
  }
  return results;
}

export const projectTask: Task<ProjectInput, Chunk[]> = {
  name: "project",
  start(input) {
    const evaluators = input.programs.map(compiler(input.numRows));
    return (index) => withScratch(projectBatch, input, evaluators, index);
  },
};

/** The chunks of each program's result. */
export function project(input: ProgramInput): Chunk[][] {
  const { programs, batches, numRows } = input;
  const rooms = programs.map(({ kind, type }) => {
    // The batches of a constant all share one array.
    const width = batches.length > 1 && kind !== "constant" && byteWidth(type);
    return width
      ? roomsOf(
          batches.map(({ length }) => length * width),
          unfilled,
        )
      : [];
  });
  const byBatch = runTasks(projectTask, { programs, batches, numRows, rooms }, batches.length, threadsFor(numRows));
  return rooms.map((own, output) => {
    const chunks = byBatch.map((results) => results[output]);
    clearUnused(own, chunks);
    return chunks;
  });
}
