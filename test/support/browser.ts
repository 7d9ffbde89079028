import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { type Browser, chromium, type Page } from "playwright-core";
import { afterAll, beforeAll } from "vitest";

/** `ARROWFRAME_CHROMIUM`, or the `chromium` on the path. Suites that need one are skipped without it. */
export const CHROMIUM =
  process.env.ARROWFRAME_CHROMIUM ??
  process.env.PATH.split(delimiter)
    .map((folder) => join(folder, "chromium"))
    .find(existsSync);

export const POLICIES = ["script-src 'self'", "script-src 'self' 'wasm-unsafe-eval'"];

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".wasm": "application/wasm" };
const QUIET = ["gpu", "quic", "background-networking", "component-update", "sync"].map((name) => `--disable-${name}`);

/** Serves a folder on loopback under a policy. A URL with `?whole` ignores ranges, as some servers do. */
async function serve(folder: string, policy: string, served: { path: string; bytes: number }[]) {
  const server = createServer((request, response) => {
    const { pathname: path, search } = new URL(request.url, "http://localhost");
    if (!existsSync(join(folder, path))) return void response.writeHead(404).end();
    const whole = readFileSync(join(folder, path));
    const [, from, to] = (search !== "?whole" && /^bytes=(\d+)-(\d+)$/.exec(request.headers.range)) || [];
    const body = from ? whole.subarray(Number(from), Number(to) + 1) : whole;
    served.push({ path, bytes: body.length });
    response.writeHead(from ? 206 : 200, {
      "content-type": TYPES[extname(path)] ?? "application/octet-stream",
      "content-security-policy": policy,
      ...(from && { "content-range": `bytes ${from}-${Number(from) + body.length - 1}/${whole.length}` }),
    });
    response.end(body);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return server;
}

/**
 * Starts Chromium for a suite, and gives a function that opens a folder's index.html. Each visit has a port of its own,
 * and so an origin that shares nothing with the others. They use one tab, since a new one takes longer than most tests.
 */
export function useBrowser() {
  let browser: Browser;
  let page: Page;
  const servers = [];
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: CHROMIUM, args: [...QUIET, "--no-first-run"] });
    page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
    await page.addInitScript(() => {
      globalThis.refused = [];
      document.addEventListener("securitypolicyviolation", ({ blockedURI }) => globalThis.refused.push(blockedURI));
    });
  });
  afterAll(async () => {
    await browser?.close();
    for (const server of servers) server.close();
  });
  return async (folder: string, policy: string) => {
    const [served, errors] = [[], []];
    const server = await serve(folder, policy, served);
    servers.push(server);
    page.removeAllListeners("pageerror");
    page.on("pageerror", (error) => errors.push(error.message));
    await page.goto(`http://127.0.0.1:${server.address().port}/index.html`);
    /** What the policy has stopped so far. */
    const refused = () => page.evaluate(() => [...new Set(globalThis.refused)]);
    return { page, served, errors, refused };
  };
}
