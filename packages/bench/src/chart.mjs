// Draws our time over the faster peer's for each question of groupby, join and rows, as SVG.
import { ratio, verbs } from "./targets.mjs";

const [LEFT, WIDTH, TOP, ROW] = [100, 520, 54, 22];
const TICKS = [1 / 16, 1 / 8, 1 / 4, 1 / 2, 1, 2];
const COLOURS = { dictionary: "#1f6fb4", string: "#e07b1a" };

const xOf = (value) => {
  const share = Math.log(value / TICKS[0]) / Math.log(TICKS.at(-1) / TICKS[0]);
  return (LEFT + WIDTH * Math.max(0, Math.min(1, share))).toFixed(1);
};
const text = (x, y, words, anchor) => `<text x="${x}" y="${y}" text-anchor="${anchor}">${words}</text>`;

export function toChart({ results }) {
  const points = results
    .filter((result) => verbs(result) && result.faults.length === 0)
    .map((result) => ({ ...result, value: ratio(result, ["duckdb", "polars"]) }))
    .filter(({ value }) => Number.isFinite(value));
  const questions = [...new Set(points.map(({ question }) => question))];
  const bottom = TOP + ROW * questions.length;
  const yOf = (question) => TOP + ROW * (questions.indexOf(question) + 0.5);
  const marks = [
    text(12, 20, "arrowframe's time over that of the faster of DuckDB and Polars. Left of 1 is faster.", "start"),
    ...Object.entries(COLOURS).flatMap(([keys, colour], index) => [
      `<circle cx="${LEFT + 5 + 130 * index}" cy="38" r="5" fill="${colour}"/>`,
      text(LEFT + 15 + 130 * index, 42, `${keys} keys`, "start"),
    ]),
    ...TICKS.flatMap((tick) => [
      `<path d="M${xOf(tick)} ${TOP}V${bottom}" stroke="${tick === 1 ? "#333" : "#ddd"}"/>`,
      text(xOf(tick), bottom + 16, tick < 1 ? `1/${1 / tick}` : tick, "middle"),
    ]),
    ...questions.map((question) => text(LEFT - 12, yOf(question) + 4, question, "end")),
    ...points.map(({ question, keys, value }) => {
      const y = yOf(question) + (keys === "string" ? 4 : -4);
      return `<path d="M${xOf(1)} ${y}H${xOf(value)}" stroke="${COLOURS[keys]}" stroke-width="7"/>`;
    }),
  ];
  const size = `width="${LEFT + WIDTH + 24}" height="${bottom + 28}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="12" fill="#222" role="img">
<title>Time relative to the faster of DuckDB and Polars</title>
<rect ${size} fill="#fff"/>
${marks.join("\n")}
</svg>
`;
}
