// scripts/assemble.mjs writes assembled.js from src/assembly.

/** WebAssembly with SIMD, in base64. */
export const binary: string;

/** The same program without SIMD, as plain JavaScript: from its imports to its exports. */
export function plain(imports: object): object;
