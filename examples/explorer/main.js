import { col, count, Decimal, lit, readArrow, readCsv, readJson, readParquet, toArrow } from "arrowframe";

const element = (id) => document.getElementById(id);
const [query, chart] = [element("query").elements, element("chart").elements];
let opened;
let result;

/** Runs an event's handler, and shows what goes wrong. */
const reporting = (handle) => async (event) => {
  event.preventDefault();
  element("problem").textContent = "";
  try {
    await handle(event);
  } catch (error) {
    element("problem").textContent = error.message;
  }
};

/** The first choice is no column, since even the empty string may be a column's name. */
const chosen = (select) => (select.selectedIndex > 0 ? select.value : undefined);

function offer(select, names, preferred) {
  const name = names.includes(chosen(select)) ? chosen(select) : preferred;
  select.replaceChildren(new Option("(none)"), ...names.map((each) => new Option(each, each)));
  select.selectedIndex = names.indexOf(name) + 1;
}

function filtered(frame) {
  const [name, text] = [chosen(query.column), query.value.value];
  if (name === undefined || text === "") return frame;
  const { type } = frame.column(name);
  // Cast to an integer type, 15.5 would be rounded before it was compared.
  const value = type.kind === "int" || type.kind === "decimal" ? new Decimal(text) : lit(text).cast(type);
  return frame.filter(col(name)[query.test.value](value));
}

function grouped(frame) {
  const [key, measure, aggregate] = [chosen(query.key), chosen(query.measure), query.aggregate.value];
  if (key === undefined) return frame;
  const measured = measure === undefined ? {} : { [`${aggregate} ${measure}`]: col(measure)[aggregate]() };
  return frame
    .groupBy(key)
    .agg({ [key === "rows" ? "count" : "rows"]: count(), ...measured })
    .sort(key);
}

async function draw() {
  // Plots may finish in any order, so each has an element of its own, which the next one takes off the page.
  const picture = document.createElement("div");
  element("plot").replaceChildren(picture);
  const [x, y, color] = [chart.x, chart.y, chart.color].map(chosen);
  const mark = chart.mark.value;
  if (!result || (x ?? y) === undefined) return;
  picture.innerHTML = await result.plot({ mark, x, y: mark === "histogram" ? undefined : y, color }).toSvg();
}

async function update() {
  // After a mistake nothing is offered, rather than the result of an earlier query.
  result = undefined;
  element("download").disabled = true;
  for (const id of ["result", "plot"]) element(id).replaceChildren();
  result = grouped(filtered(opened.frame));
  element("result").innerHTML = result.toHtml({ maxRows: 10 });
  element("download").disabled = false;
  const names = result.columnNames;
  offer(chart.x, names, names[0]);
  offer(chart.y, names, chosen(query.key) === undefined ? undefined : names.at(-1));
  offer(chart.color, names);
  await draw();
}

function read(file) {
  if (/\.parquet$/i.test(file.name)) return readParquet(file);
  if (/\.(json|jsonl|ndjson)(\.gz)?$/i.test(file.name)) return readJson(file);
  return /\.[ct]sv(\.gz)?$/i.test(file.name) ? readCsv(file) : readArrow(file);
}

async function open(file) {
  if (!file) return;
  opened = { name: file.name, frame: await read(file) };
  element("name").textContent = file.name;
  element("summary").innerHTML = opened.frame.summary().toHtml();
  for (const form of document.forms) form.reset();
  for (const select of [query.column, query.key, query.measure]) offer(select, opened.frame.columnNames);
  document.querySelector("main").hidden = false;
  await update();
}

function download() {
  const link = document.createElement("a");
  // LZ4 needs no WebAssembly, so this works under any policy.
  link.href = URL.createObjectURL(new Blob([toArrow(result, { format: "file", compression: "lz4" })]));
  link.download = `${opened.name.replace(/\.[^.]*$/, "")}-result.arrow`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

const on = (target, type, handle) => target.addEventListener(type, reporting(handle));
on(element("file"), "change", (event) => open(event.target.files[0]));
on(document, "drop", (event) => open(event.dataTransfer.files[0]));
on(element("query"), "change", update);
on(element("query"), "submit", update);
on(element("chart"), "change", draw);
on(element("download"), "click", download);
document.addEventListener("dragover", (event) => event.preventDefault());
