import type { Progress, RunStatus } from '../shared/job.js';
import { reportHtml } from '../shared/report/html/report.js';
import { STYLE } from '../shared/report/html/style.js';
import type { Report } from '../shared/report/schema.js';
import { counted } from '../shared/report/text.js';
import { sumOf } from '../shared/report/verdict.js';

const PAGE_STYLE = `
.live { max-width: 560px; }
.live h1 { font-size: 23px; line-height: 1.3; color: var(--tone, var(--text)); }
.live progress { width: 100%; height: 22px; accent-color: var(--accent); }
.live .step { min-height: 3em; }
.delivery button { margin-left: 10px; padding: 6px 14px; font: inherit; }
`;

/** The page. It does not animate, because whatever the GPU draws disturbs the timings. */
export class View {
  private readonly heading = element('h1', '', 'Starting');
  private readonly bar = element('progress');
  private readonly step = element('p', 'step');
  private readonly tally = element('p', 'word');
  private readonly device = element('p', 'note');
  private readonly card = element('div', 'card padded');

  constructor() {
    const viewport = Object.assign(element('meta'), {
      name: 'viewport',
      content: 'width=device-width, initial-scale=1',
    });
    document.head.append(viewport, element('style', '', STYLE + PAGE_STYLE));
    document.title = 'cullkit';
    this.bar.value = 0;
    this.card.append(element('small', '', 'cullkit'), this.heading, this.bar, this.step, this.tally);
    const main = element('main', 'live');
    main.append(this.card, this.device);
    document.body.replaceChildren(main);
  }

  show(status: RunStatus): void {
    if (status.state === 'refused') this.showRefusal(status.reason);
    else if (status.state === 'running') this.showProgress(status.progress, status.report);
    else this.showReport(status.report);
    document.body.dataset.state = status.state;
  }

  /** Says, under the verdict, whether it reached the server. */
  showDelivery(text: string, retry?: () => void): void {
    const line = element('p', `delivery ${retry ? 'warning' : 'note'}`, text);
    if (retry) line.append(Object.assign(element('button', '', 'Send again'), { onclick: retry }));
    document.querySelector('.delivery')?.remove();
    document.querySelector('.verdict')?.after(line);
    document.body.dataset.state = retry ? 'unsaved' : 'saved';
  }

  private showProgress({ done, total, label }: Progress, { device, functions }: Report): void {
    const failed = functions.filter(({ mismatches }) => mismatches > 0).length;
    const cases = sumOf(functions, (result) => result.cases);
    const found = failed > 0 ? `${failed} with a mismatch` : 'no mismatch so far';
    this.bar.value = done / total;
    setText(this.heading, `Validating: ${Math.floor((100 * done) / total)}%`);
    setText(this.step, `Now ${label}.`);
    setText(this.tally, `${counted(functions.length, 'function')}, ${counted(cases, 'case')}, ${found}`);
    setText(this.device, `${device.renderer}. Keep this tab in front and the screen on.`);
    if (failed > 0) this.tally.classList.add('fail');
  }

  private showRefusal(reason: string): void {
    this.card.classList.add('marked', 'incomplete');
    this.card.replaceChildren(element('h1', '', 'Could not run'), element('p', '', reason));
  }

  private showReport(report: Report): void {
    const page = new DOMParser().parseFromString(reportHtml(report), 'text/html');
    document.title = page.title;
    document.body.replaceChildren(...page.body.children);
  }
}

function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className = '',
  text = '',
): HTMLElementTagNameMap[Tag] {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

/** Writing even the same text would repaint. */
function setText(target: HTMLElement, text: string): void {
  if (target.textContent !== text) target.textContent = text;
}
