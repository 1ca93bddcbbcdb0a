// Vitest reads an imported name through a getter at each use, which makes the hot loops of the plain engine
// and of the checker much slower than in a build. This plugin has those modules read their imports once.

import { fileURLToPath } from "node:url";
import { normalizePath, type Plugin } from "vite";

const ROOT = normalizePath(fileURLToPath(new URL("../../", import.meta.url)));
const HOT_FOLDERS = ["solver/", "base/int-list", "checker/", "proof/", "spec/", "wasm/"].map(
  (folder) => ROOT + folder,
);
const NAMED_IMPORT = /^import \{([^}]*)\} from ("\.[^"]*");/gm;

function bind(_statement: string, names: string, source: string, offset: number): string {
  const pattern = names.replaceAll(" as ", ": ").replace("ASSERTING()", "ASSERTING");
  return `import * as $${offset} from ${source}; const {${pattern}} = $${offset};`;
}

/** `ASSERTING` is the one export that changes after loading, so its readers get a function in its place. */
function withLiveFlag(code: string): string {
  if (!code.includes("let ASSERTING")) return code.replace(/\bASSERTING\b/g, "IS_ASSERTING()");
  return `${code}\nexport const IS_ASSERTING = () => ASSERTING;`;
}

export function bindImports(): Plugin {
  return {
    name: "bind-imports",
    enforce: "post",
    transform(code, id) {
      if (!HOT_FOLDERS.some((folder) => id.startsWith(folder))) return undefined;
      // Every line keeps its number, so the source map still holds.
      return { code: withLiveFlag(code).replace(NAMED_IMPORT, bind), map: null };
    },
  };
}
