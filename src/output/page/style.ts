/** What the report and the plot pages share. */
export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #f5f6f8; --card: #fff; --ink: #1b2330; --muted: #586374; --line: #e0e4ea; --tint: #eaf0fa; --accent: #2459b8;
  --series-0: #3a6fd0; --series-1: #dd7418; --series-2: #1d9a78; --series-3: #c8447e;
  --series-4: #8560cf; --series-5: #9c8410; --series-6: #2b9fc4; --series-7: #737d8c;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    --page: #11151c; --card: #1a202a; --ink: #e5e9f0; --muted: #9ca8b9; --line: #2e3746; --tint: #243147; --accent: #8ab4ff;
    --series-0: #6c9cf2; --series-1: #f4a259; --series-2: #4cc9a4; --series-3: #ee7fb0;
    --series-4: #b298f0; --series-5: #d9c254; --series-6: #69cdea; --series-7: #a3adbc;
  }
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body {
  margin: 0; background: var(--page); color: var(--ink); overflow-wrap: break-word;
  font: 15px/1.5 system-ui, -apple-system, "Segoe UI", Roboto, "Helvetica Neue", Arial, sans-serif;
}
main, footer { max-width: 1040px; margin: 0 auto; padding: 32px clamp(10px, 3vw, 28px) 0; }
main { display: grid; grid-template-columns: minmax(0, 1fr); gap: 16px; }
footer { padding-block: 20px 36px; color: var(--muted); font-size: 13px; }
h1 { margin: 0 0 6px; font-size: clamp(22px, 4vw, 30px); line-height: 1.2; letter-spacing: -0.015em; }
h2 { margin: 0 0 2px; font-size: 18px; line-height: 1.3; }
p { margin: 0; }
a { color: var(--accent); }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }
section { min-width: 0; padding: clamp(14px, 2.4vw, 22px); background: var(--card); border: 1px solid var(--line); border-radius: 10px; }
.muted { color: var(--muted); font-size: 14px; }
.notice { padding: 10px 14px; background: var(--tint); border-left: 3px solid var(--accent); border-radius: 4px; }
figure { margin: 14px 0 0; min-width: 0; }
figure > svg { display: block; overflow: visible; font: inherit; font-size: 12px; --plot-background: var(--card); }
figcaption { margin-top: 6px; color: var(--muted); font-size: 13px; }
.legend { display: flex; flex-wrap: wrap; align-items: center; gap: 2px 16px; margin-bottom: 8px; font-size: 13px; }
.legend i { display: inline-block; width: 11px; height: 11px; margin-right: 6px; border-radius: 3px; }
.scroll {
  max-height: 560px; margin-top: 12px; overflow: auto;
  /* A shadow on the right, which the first layer covers once there is nothing more to scroll to. */
  background: linear-gradient(var(--card) 0 0) right / 16px 100% no-repeat local,
    linear-gradient(90deg, transparent, #8886) right / 14px 100% no-repeat;
}
table { width: 100%; border-collapse: separate; border-spacing: 0; font-size: 14px; }
th, td { padding: 7px 10px; border-bottom: 1px solid var(--line); text-align: left; vertical-align: baseline; }
th { position: sticky; top: 0; background: var(--card); color: var(--muted); font-size: 13px; font-weight: 600; white-space: nowrap; }
tbody tr:last-child td { border-bottom: 0; }
.number { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap; }
.item { display: inline-block; margin: 1px 4px 1px 0; padding: 0 7px; background: var(--tint); border-radius: 5px; max-width: min(26em, 60vw); unicode-bidi: isolate; }
@media print {
  body { background: none; }
  section { break-inside: avoid; }
  .scroll { max-height: none; }
}
`;
