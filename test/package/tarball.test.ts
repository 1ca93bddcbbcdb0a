// The package as users get it: packed from the last build, and installed in an empty folder.

import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { build } from "esbuild";
import { execa } from "execa";
import ts from "typescript";
import { afterAll, beforeAll, expect, test } from "vitest";
import { statusLines } from "../support/command.js";
import { projectPath } from "../support/paths.js";
import { freePort } from "../support/redis.js";
import { INSTALL_MILLISECONDS, Project, USER_OUTPUT } from "./project.js";

const folder = mkdtempSync(join(tmpdir(), "qedsat-test-"));
const project = new Project(join(folder, "project"));
const installed = (path) => join(project.folder, "node_modules/qedsat", path);
const tool = (name, args) =>
  project.run(projectPath(`node_modules/.bin/${name}`), args, { reject: false, all: true });
let tarball: string;

beforeAll(async () => {
  // Without scripts, since a build could replace dist/ under the other tests.
  const args = ["pack", "--ignore-scripts", "--pack-destination", folder];
  await execa("npm", args, { cwd: projectPath("") });
  tarball = join(
    folder,
    readdirSync(folder).find((name) => name.endsWith(".tgz")),
  );
  await project.install(tarball);
}, INSTALL_MILLISECONDS);

afterAll(() => rmSync(folder, { recursive: true }));

test("the installed command certifies an answer", async () => {
  const { stdout, exitCode } = await project.qedsat(installed("examples/odd-ring.cnf"));
  expect([statusLines(stdout), exitCode]).toEqual([["s UNSATISFIABLE"], 20]);
  expect(stdout).toContain("c certified");
});

test("the installed command runs on threads, and says what to install for Redis", async () => {
  const formula = installed("examples/odd-ring.cnf");
  expect((await project.qedsat(formula, "--jobs", "2")).exitCode).toBe(20);
  const { stderr, exitCode } = await project.qedsat(
    formula,
    "--redis",
    `redis://127.0.0.1:${await freePort()}`,
  );
  expect([stderr, exitCode]).toEqual([expect.stringContaining("npm install bullmq@6 ioredis@6"), 1]);
});

test("JavaScript can use all three entries, and they share their error classes", async () => {
  expect(await project.outputOf("user.js")).toEqual(USER_OUTPUT);
});

test("qedsat/node finds the decoders that it loads late", async () => {
  const script = `import { readDimacs } from "qedsat/node";
    const failures = process.argv.slice(1).map((path) => readDimacs(path).catch((error) => error.message));
    console.log(JSON.stringify(await Promise.all(failures)));`;
  // Only a decoder that has loaded can find these archives cut short.
  writeFileSync(join(project.folder, "cut.xz"), Buffer.from("\xfd7zXZ\0\0", "latin1"));
  writeFileSync(join(project.folder, "cut.bz2"), "BZh91AY&SY");
  const args = ["--input-type=module", "--eval", script, "cut.xz", "cut.bz2"];
  expect(await project.outputOf(...args)).toEqual([
    expect.stringContaining("cut.xz: the xz archive ends early"),
    expect.stringContaining("cut.bz2: the bzip2 archive ends early"),
  ]);
});

test("so do the command and the main entry", async () => {
  const path = join(project.folder, "cut.cnf.bz2");
  writeFileSync(path, "BZh91AY&SY");
  expect((await project.qedsat(path)).stderr).toContain("the bzip2 archive ends early");
  const script = `import { unpack } from "qedsat";
    const openings = ["\\x1f\\x8b", "\\xfd7zXZ", "]\\0\\0", "BZh9"].map((text) => Buffer.from(text, "latin1"));
    const drain = async (bytes) => { for await (const _ of unpack(bytes)); };
    console.log(JSON.stringify(await Promise.all(openings.map((bytes) => drain(bytes).catch(String)))));`;
  expect(await project.outputOf("--input-type=module", "--eval", script)).toEqual(
    ["gzip", "xz", "lzma", "bzip2"].map((name) => expect.stringContaining(`the ${name} archive ends early`)),
  );
});

test.each([
  ["browsers", "web-user", ["--lib", "es2022,dom"], [-1, -2]],
  [
    "Node",
    "node-user",
    ["--lib", "es2022", "--types", "node", "--typeRoots", projectPath("node_modules/@types")],
    [[1, -2], [-2]],
  ],
])(
  "strict TypeScript for %s compiles with the declarations checked, and runs",
  async (_, name, flags, output) => {
    const strict = ["--strict", "--exactOptionalPropertyTypes", "--declaration", "--skipDefaultLibCheck"];
    const compiled = await tool("tsc", [...strict, "--module", "nodenext", ...flags, `${name}.ts`]);
    expect([compiled.all, compiled.exitCode]).toEqual(["", 0]);
    expect(await project.outputOf(`${name}.js`)).toEqual(output);
  },
);

/** Each name here is a promise to users. */
const EXPORTS = {
  qedsat: `ArgumentError BusyError FormatError LimitError OptionError Refusal Solver StoppedError UserError
    checkProof parseDimacs solve solveSync unpack`,
  "qedsat/node": "FileError Solver checkProofFile optimizeFile readDimacs solveFile",
  "qedsat/spec": `InvalidTrail arbitraryConflicts arbitraryFormulas entails factoring firstUip isRat isRup
    isSatisfiable pigeonhole randomFormula redundantLiterals satisfies shorten vanDerWaerden`,
  "qedsat/logic": `Problem allDifferent and atLeast atMost eq exactly ge gt iff implies ite le lt ne not or sum
    times xor`,
};

test.each(Object.entries(EXPORTS))(
  "importing %s gives what is promised, and changes nothing",
  async (entry, names) => {
    const expected = { added: [], misnamed: [], exports: names.split(/\s+/) };
    expect(await project.outputOf("importer.js", entry)).toEqual(expected);
  },
);

test("every exported function and class has a doc comment", () => {
  const entries = ["index", "node", "logic", "spec"].map((name) => installed(`lib/${name}.d.ts`));
  const program = ts.createProgram(entries, { module: ts.ModuleKind.NodeNext, noLib: true, types: [] });
  const checker = program.getTypeChecker();
  const documented = entries
    .flatMap((path) => checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path))))
    .filter((alias) => checker.getAliasedSymbol(alias).getDocumentationComment(checker).length > 0)
    .map(({ name }) => name);
  const names = Object.values(EXPORTS).join(" ").split(/\s+/);
  expect(names.filter((name) => !documented.includes(name))).toEqual([]);
});

test("the main entry bundles for browsers from its own files alone, and runs without Node's globals", async () => {
  const { metafile, outputFiles } = await build({
    stdin: { contents: 'export * from "qedsat";', resolveDir: project.folder },
    absWorkingDir: project.folder,
    bundle: true,
    globalName: "qedsat",
    metafile: true,
    write: false,
  });
  const inputs = Object.keys(metafile.inputs);
  expect(inputs.filter((path) => !path.startsWith("node_modules/qedsat/lib/"))).toEqual(["<stdin>"]);
  const script = `delete globalThis.SharedArrayBuffer;
    ${outputFiles[0].text}
    const { status, certified, engine } = qedsat.solveSync([[1, 2], [-1], [-2]]);
    [status, certified, engine].join();`;
  expect(runInNewContext(script, { atob, performance, TextDecoder, TextEncoder })).toBe("unsat,true,wasm");
});

test.each([
  ["commander/LICENSE", "commander.helpDisplayed", ["dist"]],
  ["pako/LICENSE", "invalid distance too far back", ["lib"]],
  ["unbzip2-stream/LICENSE", "Bzip2Error", ["dist", "lib"]],
  ["zod/LICENSE", "$ZodType", ["dist", "lib"]],
  // How every WebAssembly module begins, in base 64.
  ["assemblyscript/LICENSE", "AGFzbQ", ["dist", "lib"]],
  ["assemblyscript/NOTICE", "AGFzbQ", ["dist", "lib"]],
])("%s is in each bundle that holds %s", (file, mark, folders) => {
  const notice = readFileSync(projectPath(`node_modules/${file}`), "utf8");
  for (const folder of folders) {
    const bundles = readdirSync(installed(folder))
      .map((name) => readFileSync(installed(`${folder}/${name}`), "utf8"))
      .filter((text) => text.includes(mark));
    expect(new Set(bundles.map((text) => text.includes(notice))), folder).toEqual(new Set([true]));
  }
});

test("the lock file names no registry", () => {
  expect(readFileSync(projectPath("package-lock.json"), "utf8")).not.toContain('"resolved"');
});

test.each([
  ["publint", ["run", "--strict"]],
  ["attw", ["--profile", "esm-only", "--no-definitely-typed"]],
])("%s finds no fault", async (name, args) => {
  const { exitCode, all } = await tool(name, [...args, tarball]);
  expect(exitCode, all).toBe(0);
});
