/** The style sheet of reports and comparisons. Colour never carries a meaning alone: a word always goes with it. */
export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #f5f6f8; --card: #fff; --text: #191d24; --faint: #5a6372; --line: #e0e3e9; --track: #edeff3;
  --pass: #13713d; --fail: #bd2230; --incomplete: #8a5700; --bar: #b3bccb; --best: #6ea3f5; --accent: #1d5bc4;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #0f1216; --card: #181c23; --text: #e7eaef; --faint: #9ba5b4; --line: #2a303a; --track: #232832;
    --pass: #5fd38d; --fail: #ff8790; --incomplete: #f0bc5e; --bar: #4b5668; --best: #3672d4; --accent: #8db7fb;
  }
}
* { box-sizing: border-box; }
html { -webkit-text-size-adjust: 100%; }
body { margin: 0; background: var(--page); color: var(--text); font: 15px/1.5 system-ui, sans-serif; }
main { max-width: 1080px; margin: 0 auto; padding: 28px 20px 48px; overflow-wrap: anywhere; }
h1, h2, h3, p, dl, dd, ul, pre, figure { margin: 0; }
h2 { margin: 36px 0 8px; font-size: 20px; }
h3 { font-size: 15px; }
code, pre { font: 13px/1.5 ui-monospace, Menlo, Consolas, monospace; }
pre { padding: 8px 10px; border-radius: 6px; background: var(--track); white-space: pre-wrap; }
ul { padding-left: 20px; }
.pass { --tone: var(--pass); } .fail { --tone: var(--fail); } .incomplete { --tone: var(--incomplete); }
.word { color: var(--tone, var(--faint)); font-weight: 600; }
.note { margin: 8px 0 12px; color: var(--faint); font-size: 14px; }
.warning { margin: 12px 0; padding: 8px 12px; border-left: 3px solid var(--incomplete); background: var(--card); }
small { color: var(--faint); font-size: 13px; font-weight: 400; }
footer { margin-top: 36px; color: var(--faint); font-size: 13px; }

.verdict, .card { border: 1px solid var(--line); border-radius: 10px; background: var(--card); }
.verdict { display: flex; gap: 16px; align-items: center; padding: 20px; border-color: var(--tone);
  background: color-mix(in srgb, var(--tone) 9%, var(--card)); }
.verdict svg { flex: none; width: 48px; height: 48px; }
.verdict circle { fill: var(--tone); }
.verdict path { fill: none; stroke: var(--card); stroke-width: 2.4; stroke-linecap: round; stroke-linejoin: round; }
.verdict h1 { color: var(--tone); font-size: 28px; line-height: 1.2; }
.brand { flex: none; align-self: start; margin-left: auto; color: var(--faint); font-size: 13px; }
.card { margin-top: 12px; }
.padded { display: grid; grid-template-columns: minmax(0, 1fr); gap: 10px; align-content: start; padding: 14px 16px; }
.marked { border-left: 4px solid var(--tone); }
.cards { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(300px, 100%), 1fr)); gap: 0 12px; }
dl { display: grid; grid-template-columns: fit-content(35%) minmax(0, 1fr); gap: 2px 16px; align-items: baseline; }
dt { color: var(--faint); }
summary { color: var(--accent); cursor: pointer; }
details > .padded { padding: 10px 0 0; }
.fold > summary { padding: 10px 16px; color: var(--text); font-weight: 600; }
.fold > .note, .fold > dl, .fold > .charts { margin: 0; padding: 4px 16px 14px; }
@supports selector(::details-content) {
  @media (min-width: 721px), print {
    .fold::details-content { content-visibility: visible; }
    .fold > summary { list-style: none; pointer-events: none; }
  }
}

.scroll { overflow-x: auto; }
table { width: 100%; border-collapse: separate; border-spacing: 0; font-size: 14px; font-variant-numeric: tabular-nums; }
th, td { padding: 6px 12px; text-align: right; white-space: nowrap; }
th:first-child, .left { text-align: left; }
thead th { padding-block: 9px; color: var(--faint); font-size: 13px; font-weight: 600; vertical-align: bottom; }
tbody th, tbody td { border-top: 1px solid var(--line); font-weight: 400; }
tbody th { white-space: normal; overflow-wrap: break-word; }
.family th { background: var(--track); color: var(--faint); font-size: 13px; font-weight: 600; padding-block: 3px; }
tr.fail > *, td.fail { background: color-mix(in srgb, var(--fail) 10%, var(--card)); }
.meter { width: 90px; height: 8px; margin-left: 10px; border-radius: 4px; background: var(--track); }
.meter rect { fill: var(--tone, var(--best)); }

.choices { table-layout: fixed; }
.choices th, .choices td { text-align: left; white-space: normal; vertical-align: top; }
.choices b code { color: var(--accent); font-size: 14px; font-weight: 700; }
.choices small { display: block; }

.charts { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(400px, 100%), 1fr)); gap: 14px 36px; }
figcaption { margin-bottom: 6px; font-size: 14px; }
.bar { display: grid; grid-template-columns: minmax(0, 1fr) auto; gap: 0 10px; align-items: baseline; margin-top: 8px; }
.bar span { font-size: 13px; font-variant-numeric: tabular-nums; }
.bar svg { grid-column: 1 / -1; width: 100%; height: 12px; overflow: visible; border-radius: 2px;
  background: var(--track); }
.bar rect { fill: var(--bar); }
.bar line { stroke: var(--text); stroke-width: 1.25; }
.bar line.cut { stroke: var(--card); stroke-width: 3; }
.bar b { display: inline-block; min-width: 6ch; text-align: right; font-weight: 400; }
.leads rect { fill: var(--best); }
.bar.leads b, b.leads { color: var(--accent); font-weight: 700; }

.beside { grid-template-columns: repeat(auto-fit, minmax(min(420px, 100%), 1fr)); gap: 4px 20px; align-items: start; }
.pictures { display: grid; grid-template-columns: repeat(3, minmax(0, 1fr)); gap: 8px; }
.pictures img { display: block; width: 100%; border-radius: 4px; image-rendering: pixelated;
  background: repeating-conic-gradient(#bbb 0 25%, #eee 0 50%) 0 0 / 12px 12px; }
.source { padding: 8px 0; font-size: 12px; tab-size: 4; }
.source > * { display: block; padding: 0 8px 0 44px; text-indent: -44px; }
.source > ::before { content: attr(data-line); display: inline-block; width: 44px; padding-right: 10px; box-sizing: border-box;
  color: var(--faint); text-align: right; text-indent: 0; }
.source mark { background: color-mix(in srgb, var(--fail) 18%, var(--card)); color: inherit; }
.source mark::after { content: " ◀ " attr(data-kind); color: var(--fail); font-weight: 600; white-space: nowrap; }

.matrix th, .matrix td { text-align: left; }
.matrix thead th { min-width: 120px; white-space: normal; overflow-wrap: break-word; }
.matrix tbody th[scope=row], .matrix thead th:first-child { position: sticky; left: 0; background: var(--card); }
.matrix .family span { position: sticky; left: 12px; }
.matrix td { border-left: 1px solid var(--line); }
.matrix td small { margin-left: 8px; }
.matrix .api { display: block; }
.matrix td:not(.pass, .fail, .incomplete) .word { font-weight: 400; }
.matrix b { margin-left: 4px; font-weight: 400; }
.matrix b.leads { font-weight: 700; }
.fastest td { white-space: normal; overflow-wrap: break-word; vertical-align: top; }
.device { display: flex; align-items: baseline; }
.narrow { display: none; }
.letter { flex: none; display: inline-block; min-width: 22px; margin-right: 6px; padding: 0 4px; border-radius: 5px;
  background: var(--tone); color: var(--card); font-weight: 700; text-align: center; }

@media (max-width: 720px) {
  main { padding: 12px 10px 32px; }
  .verdict { gap: 12px; padding: 14px; }
  .verdict svg { width: 38px; height: 38px; }
  .verdict h1 { font-size: 23px; }
  .brand, .meter { display: none; }
  .padded { padding: 12px; }
  h2 { margin: 18px 0 0; font-size: 17px; }
  .card { margin-top: 8px; }
  .facts, .note { font-size: 13px; }
  .fold > summary, .fold > .note, .fold > dl, .fold > .charts { padding-inline: 12px; }
  .choices tr { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); }
  .choices thead th:first-child { display: none; }
  .choices tbody th { grid-column: 1 / -1; padding-block: 2px; background: var(--track); color: var(--faint); font-size: 13px; }
  .choices tbody td { border: 0; }
  th, td { padding-inline: 8px; }
  thead th { white-space: normal; overflow-wrap: normal; }
  .matrix td small { display: block; margin: 0; }
  .matrix thead th { min-width: 96px; }
  .matrix thead th:first-child { min-width: 128px; }
  .narrow { display: inline; }
  /* A row of many figures becomes a small card, so that nothing scrolls sideways. */
  .stacked thead { display: none; }
  .stacked, .stacked tbody, .stacked .family th { display: block; }
  .stacked tr { display: flex; flex-wrap: wrap; gap: 0 12px; padding: 7px 10px; border-top: 1px solid var(--line); }
  .stacked tbody:first-of-type tr:first-child { border: 0; }
  .stacked tr.family { padding-block: 3px; background: var(--track); }
  .stacked tr.fail { background: color-mix(in srgb, var(--fail) 10%, var(--card)); }
  .stacked tbody tr > *, .stacked tbody tr.family th { padding: 0; border: 0; background: none; }
  .stacked tbody th { flex: 1 0 calc(100% - 122px); min-width: 0; }
  .stacked td.word { width: 110px; text-align: right; }
  .stacked td[data-label] { order: 1; font-size: 13px; white-space: normal; text-align: left; }
  .stacked td[data-label]::before { content: attr(data-label) " "; color: var(--faint); }
  .stacked td.blank { display: none; }
}
@media print { .card, tr { break-inside: avoid; } svg { print-color-adjust: exact; } }
`;
