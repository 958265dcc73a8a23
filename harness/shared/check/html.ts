import { html, type Markup, page } from '../report/html/markup.js';
import { counted, shorten } from '../report/text.js';
import {
  type CheckedShader,
  type CheckResult,
  checkVerdict,
  describeRanges,
  detailsOf,
  type Finding,
  type Pictures,
  type Remark,
  whereIs,
} from './findings.js';

/** Gives the `data:` URL of RGBA bytes. */
export type ImageEncoder = (width: number, height: number, rgba: Uint8ClampedArray) => string;

/** A longer source is cut to so many lines on either side of each finding. */
const SOURCE = { wholeLines: 80, around: 8, longestLine: 400 };

function figures({ width, height, desktop, phone, difference }: Pictures, encode: ImageEncoder): Markup {
  const figure = (caption: string, rgba: Uint8ClampedArray): Markup =>
    html`<figure><figcaption>${caption}</figcaption><img alt="${caption}" src="${encode(width, height, rgba)}"></figure>`;
  return html`<div><div class="pictures">${[figure('Desktop', desktop), figure('Phone', phone), figure('Difference', difference)]}</div>
    <p class="note">Red pixels change in 16 bits. Magenta ones are undefined. The phone and its textures are simulated. Of a running app, only some triangles are drawn.</p></div>`;
}

function markedSource(text: string, findings: Finding[]): Markup {
  const lines = text.trimEnd().split('\n');
  const isShown = (number: number): boolean =>
    lines.length <= SOURCE.wholeLines || findings.some(({ line }) => Math.abs(line - number) <= SOURCE.around);
  const rows = lines.map((line, i) => {
    const kinds = [...new Set(findings.filter((finding) => finding.line === i + 1).map(({ kind }) => kind))].join(', ');
    if (!isShown(i + 1)) return isShown(i) && html`<span data-line="…"></span>`;
    const code = shorten(line, SOURCE.longestLine);
    return kinds
      ? html`<mark data-line="${i + 1}" data-kind="${kinds}">${code}</mark>`
      : html`<span data-line="${i + 1}">${code}</span>`;
  });
  return html`<pre class="source">${rows}</pre>`;
}

function findingCard(finding: Finding, isShown: boolean): Markup {
  return html`<div class="card padded marked fail">
    <h3><span class="word">${finding.kind}</span> <code>${whereIs(finding)}</code></h3>
    <p>${finding.message}</p>${!isShown && html`<pre>${shorten(finding.source, SOURCE.longestLine)}</pre>`}
    <ul>${detailsOf(finding).map((sentence) => html`<li>${sentence}</li>`)}</ul></div>`;
}

function shaderSection(shader: CheckedShader, findings: Finding[], encode: ImageEncoder): Markup {
  const { file, stage, samples, assumed, text, pictures } = shader;
  const own = findings.filter((finding) => finding.file === file);
  const summary = `${stage === 'library' ? 'A library' : `A ${stage} shader`}, tried on ${counted(samples, 'sample')}.`;
  const rest = own.length === 0 && assumed.length > 0 && ` Assumed: ${describeRanges(assumed)}.`;
  const source = text && (own.length > 0 || text.split('\n').length <= SOURCE.wholeLines) && markedSource(text, own);
  return html`<h2>${file}</h2><p class="note">${summary}${rest}</p>${own.map((finding) => findingCard(finding, Boolean(source)))}
    ${(pictures || source) && html`<div class="card padded beside">${pictures && figures(pictures, encode)}${source}</div>`}`;
}

function remarkSection(title: string, remarks: Remark[]): Markup | false {
  const items = remarks.map((remark) => html`<dt><code>${whereIs(remark)}</code></dt><dd>${remark.message}</dd>`);
  return remarks.length > 0 && html`<h2>${title}</h2><div class="card padded"><dl>${items}</dl></div>`;
}

/** What `check` found, as one page that works offline. The shaders with findings come first. */
export function checkHtml(result: CheckResult, encode: ImageEncoder): string {
  const { shaders, findings, unchecked, notes, silenced } = result;
  const inIncludes = findings.filter(({ file }) => !shaders.some((shader) => shader.file === file));
  return page('check', checkVerdict(result), [
    inIncludes.map((finding) => findingCard(finding, false)),
    remarkSection('Not checked', unchecked),
    [...shaders]
      .sort((a, b) => Number(a.isClean) - Number(b.isClean))
      .map((shader) => shaderSection(shader, findings, encode)),
    remarkSection('Notes', notes),
    remarkSection('Silenced by comments', silenced),
  ]);
}
