import type { Rows } from "../core/rows.ts";
import { type Html, html } from "./page/html.ts";
import type { PlotSpec } from "./page/plot-spec.ts";
import { rowsTable } from "./page/rows-table.ts";
import { plotFigure, renderPage } from "./page/shell.ts";
import { printable } from "./terminal.ts";

export type { PlotSpec };

export interface PageSection {
  heading: string;
  text?: string;
  table?: Rows;
  plot?: PlotSpec;
}

interface PlotPage {
  title: string;
  /** Lines under the title: what was run, and on what. */
  notes: readonly string[];
  sections: readonly PageSection[];
}

/** A self-contained HTML page of plots and tables. */
export async function plotPage({ title, notes, sections }: PlotPage): Promise<string> {
  const body = html`<header><h1>${printable(title)}</h1>
${notes.map((note) => html`<p class="muted">${printable(note)}</p>`)}</header>
${await Promise.all(sections.map(section))}`;
  return renderPage({ title, body, script: "plots" });
}

async function section({ heading, text, table, plot }: PageSection): Promise<Html> {
  return html`<section><h2>${printable(heading)}</h2>
${text?.split("\n").map((line) => html`<p class="muted">${printable(line)}</p>`)}
${plot && plotFigure(plot)}
${table && (await rowsTable(table, heading))}</section>\n`;
}
