// Compiles sources to one JavaScript module each. A bundler drops whole modules that nothing uses, which it cannot do
// as surely within one large file.
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { build, transform } from "esbuild";

const slashed = (path) => path.split(sep).join("/");

/** The file that an import names. For the web, a module in a `node` folder gives way to its namesake in `web`. */
function sourceOf(root, { path, resolveDir }, { platform, sameOnWeb }) {
  const [, name] = /^@arrowframe\/(\w+)$/.exec(path) ?? [];
  if (name) return join(root, "packages", name, "src/index.ts");
  const file = resolve(resolveDir, path);
  const twin =
    platform === "web" && !sameOnWeb?.test(file) ? join(dirname(file), "../web", relative(dirname(file), file)) : file;
  if (!dirname(file).endsWith(`${sep}node`)) return file;
  if (existsSync(twin)) return twin;
  throw new Error(`${relative(root, file)} has no counterpart for the web. Write ${relative(root, twin)}.`);
}

const OURS = /^(\.|@arrowframe\/)/;
const resolver = (resolveImport) => ({
  name: "workspace",
  setup: (plugin) =>
    plugin.onResolve({ filter: /./ }, (args) => (args.kind === "entry-point" ? undefined : resolveImport(args))),
});

/** A module's own constant whose value is a number, such as `var PAGE = 2 ** 16;`. */
const NAMED_NUMBER = /^var ([A-Z][A-Z\d_]*) = (-?[\d.e]+)(?: \*\* (\d+))?;\n/gm;

/** Puts numbers in place of their names. A user's minifier does not, and a name costs a page more than its value. */
async function withNumbersInlined(code) {
  const exported = /\nexport \{[^}]*\};\s*$/.exec(code)?.[0].match(/\w+/g) ?? [];
  const define = { "Number.NaN": "NaN" };
  const undeclared = code.replace(NAMED_NUMBER, (declaration, name, base, power = 1) => {
    if (exported.includes(name)) return declaration;
    define[name] = String(base ** power);
    return "";
  });
  return (await transform(undeclared, { define, minifySyntax: true, target: "es2023" })).code;
}

/** A task's name is only for finding it on another thread, and a page has none. */
const withoutTaskNames = (code) =>
  code.replace(/(?<=\bscratchTask\(\s*)"\w+"/g, '""').replace(/\bname: "\w+",(?=\s*start\b)/g, "");

/**
 * Writes every module that `entryPoints` reach to `outdir`, laid out as under packages/. It fails if one imports a name
 * that is missing, or for the web anything of Node's. `keep` says which imports to leave as they are written,
 * and `sameOnWeb` which modules do not give way to their namesakes.
 */
export async function emitModules(root, options) {
  const { entryPoints, outdir, outbase = "packages", platform, keep, version } = options;
  const common = {
    absWorkingDir: root,
    bundle: true,
    format: "esm",
    target: "es2023",
    tsconfig: "tsconfig.base.json",
    define: { ARROWFRAME_VERSION: JSON.stringify(version ?? null) },
    outdir,
    logLevel: "warning",
  };
  const isOurs = ({ path }) => OURS.test(path) && !keep?.(path);
  const follow = (args) => {
    if (isOurs(args)) return { path: sourceOf(root, args, options) };
    if (platform === "web" && args.path.startsWith("node:")) throw new Error(`${args.path} does not exist on the web.`);
    return { external: true };
  };
  const { metafile } = await build({
    ...common,
    entryPoints,
    splitting: true,
    write: false,
    metafile: true,
    plugins: [resolver(follow)],
  });
  const rewrite = (args) => {
    if (!isOurs(args)) return { external: true };
    const path = slashed(relative(args.resolveDir, sourceOf(root, args, options)));
    return { path: path.replace(/^(?!\.)/, "./").replace(/\.ts$/, ".js"), external: true };
  };
  const { outputFiles } = await build({
    ...common,
    entryPoints: Object.keys(metafile.inputs),
    outbase,
    write: false,
    plugins: [resolver(rewrite)],
  });
  await Promise.all(
    outputFiles.map(async ({ path, text }) => {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, platform === "web" ? await withNumbersInlined(withoutTaskNames(text)) : text);
    }),
  );
}
