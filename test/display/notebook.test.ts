import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { tableFromIPC } from "@uwdata/flechette";
import { parseHTML } from "linkedom";
import { describe, expect, test } from "vitest";
import { dataset } from "../support/datasets.ts";
import { temporaryFolder } from "../support/folders.ts";
import { PYTHON, python } from "../support/python.ts";
import { HAS_TOOLS, tool } from "../support/tools.ts";

const path = temporaryFolder();
const examples = fileURLToPath(new URL("../../examples", import.meta.url));
const VEGA_LITE = "application/vnd.vegalite.v5+json";

// Deno's kernel sometimes says that it is idle before it sends a cell's result, which nbclient would then drop.
const EXECUTE = `import json, os, sys, nbclient, nbformat
from nbclient.exceptions import CellExecutionComplete
class Client(nbclient.NotebookClient):
    idle = None
    def process_message(self, message, cell, index):
        try:
            super().process_message(message, cell, index)
        except CellExecutionComplete:
            self.idle = cell
        if self.idle is cell and cell.outputs:
            raise CellExecutionComplete()
home, folder, command, text = sys.argv[1:]
os.makedirs(f"{home}/kernels/test")
with open(f"{home}/kernels/test/kernel.json", "w") as file:
    json.dump({"argv": json.loads(command), "display_name": "test", "language": "typescript"}, file)
os.environ.update(JUPYTER_PATH=home, JUPYTER_RUNTIME_DIR=home, DENO_DIR=home, DENO_NO_UPDATE_CHECK="1")
notebook = nbformat.reads(text, 4)
Client(notebook, kernel_name="test", timeout=90, iopub_timeout=30, raise_on_iopub_timeout=True, resources={"metadata": {"path": folder}}).execute()
with open(f"{home}/outputs.json", "w") as file:
    json.dump({cell.id: cell.outputs for cell in notebook.cells if cell.cell_type == "code"}, file)`;

/** Runs a notebook on a kernel, and gives the outputs of each cell by its id. A cell that fails or shows nothing is an error. */
function execute(kernel: string, command: string[], notebook: string) {
  python(EXECUTE, path(kernel), examples, JSON.stringify(command), notebook);
  return JSON.parse(readFileSync(path(kernel, "outputs.json"), "utf8"));
}

const rowsOf = (html: string) =>
  [...parseHTML(html).document.querySelectorAll("tbody tr")].map((row) =>
    [...row.children].map((cell) => cell.firstChild.textContent),
  );

describe.skipIf(!PYTHON || !HAS_TOOLS)("in Jupyter", () => {
  const notebook = readFileSync(`${examples}/flights.ipynb`, "utf8");

  test("flights.ipynb gives tables and plots on Deno's kernel", () => {
    const outputs = execute("deno", [tool("deno"), "jupyter", "--kernel", "--conn", "{connection_file}"], notebook);
    const shown = (id: string) => outputs[id].at(-1).data;
    const flights = tableFromIPC(readFileSync(dataset("flights-200k.arrow"))).toArray();
    const late = Array(24).fill(0);
    for (const { delay, time } of flights) if (delay > 15) late[Math.floor(time)]++;

    expect(shown("read")["text/plain"]).toMatch(/^DataFrame: 200,000 rows × 3 columns/);
    expect(rowsOf(shown("read")["text/html"]).at(-1)[1]).toBe(String(flights.at(-1).distance));
    expect(rowsOf(shown("summary")["text/html"])[0][3]).toBe(String(new Set(flights.map(({ delay }) => delay)).size));
    expect(rowsOf(shown("late")["text/html"]).map(([, count]) => Number(count))).toEqual(late);
    expect(shown("bars")[VEGA_LITE].data.values.map(({ y }) => y)).toEqual(late);
    expect(shown("heatmap")[VEGA_LITE].data.values.reduce((sum, { color }) => sum + color, 0)).toBe(flights.length);
    expect(shown("boxes")[VEGA_LITE].title.subtitle).toContain("time in 12 bins");
    expect(shown("lazy")["text/html"]).toContain("not yet collected");
    expect(rowsOf(shown("schema")["text/html"]).map(([name]) => name)).toEqual(["hour", "flights", "meanDelay"]);
  });

  test("a frame shows itself on tslab, and its HTML and plots go through tslab's display", () => {
    const sources = {
      text: 'import { DataFrame } from "arrowframe";\nconst pets = DataFrame.from({ kind: ["cat", "dog"] });\npets',
      html: 'import { display } from "tslab";\ndisplay.html(pets.toHtml());\ndisplay.svg(await pets.plot({ mark: "bar", x: "kind" }).toSvg());',
    };
    const cells = Object.entries(sources).map(([id, source]) => ({
      id,
      source,
      cell_type: "code",
      metadata: {},
      outputs: [],
      execution_count: null,
    }));
    const command = [tool("node"), tool("tslab"), "kernel", "--config-path", "{connection_file}"];
    const { text, html } = execute("tslab", command, JSON.stringify({ ...JSON.parse(notebook), cells }));
    expect(text.at(-1).text).toContain("DataFrame: 2 rows × 1 column");
    expect(rowsOf(html[0].data["text/html"])).toEqual([["cat"], ["dog"]]);
    expect(html[1].data["image/svg+xml"]).toContain("rows by kind");
  });
});
