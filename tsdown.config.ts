import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join } from "node:path";
import { defineConfig, type Rolldown, type UserConfig } from "tsdown";

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const bundledPackages = new Set<string>();

/** Collects the licences of the packages that end up inside dist/. */
const licences: Rolldown.Plugin = {
  name: "licences",
  writeBundle() {
    for (const id of this.getModuleIds()) {
      const folder = /^[^\0].*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(id)?.[0];
      if (folder) bundledPackages.add(folder);
    }
    const texts = [...bundledPackages].sort().flatMap((folder) => {
      const { name } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
      const files = readdirSync(folder).filter((file) => /^licen[cs]e/i.test(file));
      return files.map((file) => `${name}\n\n${readFileSync(join(folder, file), "utf8")}`);
    });
    writeFileSync("dist/THIRD-PARTY-LICENSES.txt", texts.join("\n\n"));
  },
};

/** In a bundle of one file, every import would load at the start. Behind a module of its own, it loads when first used. */
const lazyImports: Rolldown.Plugin = {
  name: "lazy-imports",
  resolveId: {
    order: "pre",
    handler(id, importer) {
      if (importer?.startsWith("\0lazy:")) return { id, external: true };
      const isOutside = isBuiltin(id) || id.split("/", id.startsWith("@") ? 2 : 1).join("/") in dependencies;
      return isOutside ? `\0lazy:${id}.cjs` : undefined;
    },
  },
  load: (id) => (id.startsWith("\0lazy:") ? `module.exports = require("${id.slice(6, -4)}");` : undefined),
};

/** Node reads ASCII several times faster than UTF-8. */
const asciiOnly: Rolldown.Plugin = {
  name: "ascii-only",
  generateBundle(_, bundle) {
    const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
    for (const file of Object.values(bundle))
      if (file.type === "chunk") file.code = file.code.replace(/[\u0080-\uffff]/g, escaped);
  },
};

const common: UserConfig = { dts: false, logLevel: "error", deps: { onlyBundle: false }, plugins: [licences] };
const node: UserConfig = { ...common, platform: "node", target: "node20", fixedExtension: false };

export default defineConfig([
  {
    ...node,
    entry: ["src/index.ts", "src/recommender.ts"],
    outputOptions: { chunkFileNames: "library/[name]-[hash].js" },
  },
  ...["index", "recommender"].map(
    (name): UserConfig => ({
      ...node,
      entry: `src/${name}.ts`,
      dts: { emitDtsOnly: true, compilerOptions: { stripInternal: true } },
      // `require` loads the same ES module, but TypeScript wants its types under this name.
      onSuccess: () => copyFileSync(`dist/${name}.d.ts`, `dist/${name}.d.cts`),
    }),
  ),
  // One CommonJS file starts several times sooner than a graph of ES modules.
  { ...node, entry: { cli: "src/cli/start.ts" }, format: "cjs" },
  {
    ...node,
    entry: { program: "src/cli/main.ts" },
    format: "cjs",
    plugins: [lazyImports, asciiOnly, licences],
    deps: { onlyBundle: false, alwaysBundle: () => true },
    outputOptions: { codeSplitting: false, dynamicImportInCjs: false },
  },
  ...["thread", "executor"].map(
    (worker): UserConfig => ({ ...node, entry: `src/workers/${worker}.ts`, format: "cjs", minify: true }),
  ),
  ...["report", "plots"].map(
    (page): UserConfig => ({
      ...common,
      entry: `src/browser/${page}.ts`,
      platform: "browser",
      format: "iife",
      minify: true,
    }),
  ),
]);
