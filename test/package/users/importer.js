// Imports the entry that is named, and prints what that changed and what the entry exports.

const state = () => [
  ...[globalThis, Object.prototype, Array.prototype, Error].flatMap(Reflect.ownKeys).map(String),
  ...process.eventNames().map((name) => `listener of ${String(name)}`),
  ...process.getActiveResourcesInfo().filter((kind) => !/^(FSReq|CloseReq)/.test(kind)),
];

const before = state();
const entry = await import(process.argv[2]);
const added = state().filter((item) => !before.includes(item));
const misnamed = Object.entries(entry)
  .filter(([name, value]) => value.prototype instanceof Error && new value("option", "problem").name !== name)
  .map(([name]) => name);
console.log(JSON.stringify({ added, misnamed, exports: Object.keys(entry) }));
