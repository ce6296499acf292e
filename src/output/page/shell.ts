import { readFile } from "node:fs/promises";
import { packageFile } from "../../host/paths.ts";
import { printable } from "../terminal.ts";
import { Html, html } from "./html.ts";
import type { PlotSpec } from "./plot-spec.ts";
import { STYLE } from "./style.ts";

interface Page {
  title: string;
  body: Html;
  /** The entry in src/browser that brings the page to life. */
  script: "plots" | "report";
  /** For the script, as JSON in the element #data. */
  data?: unknown;
  style?: string;
}

const NOTICE = `<!-- Includes Observable Plot (Copyright Observable, Inc.) and D3 (Copyright Mike Bostock), under the ISC
licence: Permission to use, copy, modify, and/or distribute this software for any purpose with or without fee is hereby
granted, provided that the above copyright notice and this permission notice appear in all copies. -->`;

/** One file that holds all it needs. Its policy lets no script run but ours, and nothing be fetched. */
export async function renderPage({ title, body, script, data = null, style = "" }: Page): Promise<string> {
  const { createHash } = await import("node:crypto");
  const bundle = await readFile(packageFile("dist", `${script}.iife.js`), "utf8");
  const code = bundle.replace(/<(?=\/script|!--)/gi, "\\x3c").replaceAll("\r\n", "\n");
  const hash = createHash("sha256").update(code).digest("base64");
  const policy = `default-src 'none'; script-src 'sha256-${hash}'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'`;
  const json = printable(JSON.stringify(data)).replaceAll("<", "\\u003c");
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${new Html(policy)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${printable(title)}</title>
<link rel="icon" href="data:,">
<style>${new Html(STYLE + style)}</style>
</head>
<body>
<main>
${body}
<noscript><p class="notice">The plots and the controls need JavaScript. Open this file in a browser.</p></noscript>
</main>
<footer>Made with cobasket. This file holds all that it shows, and uses no network.</footer>
<script type="application/json" id="data">${new Html(json)}</script>
${new Html(NOTICE)}
<script>${new Html(code)}</script>
</body>
</html>
`.markup;
}

/** The place where the page's script draws a plot. */
export function plotFigure(plot: PlotSpec): Html {
  return html`<figure data-plot="${printable(JSON.stringify(plot))}"></figure>`;
}
