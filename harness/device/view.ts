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
.delivery button { margin-left: 10px; }
.naming { display: flex; flex-wrap: wrap; gap: 4px 8px; margin-top: 10px; }
.naming label, .naming output { width: 100%; color: var(--faint); font-size: 14px; }
.naming input { flex: 1; min-width: 0; }
button, input { padding: 6px 12px; font: 16px system-ui, sans-serif; }
`;

const LONGEST_NAME = 60;

const cleanName = (text: string): string => text.trim().slice(0, LONGEST_NAME);

/** The page. It does not animate, because whatever the GPU draws disturbs the timings. */
export class View {
  private readonly heading = element('h1', '', 'Starting');
  private readonly bar = element('progress');
  private readonly step = element('p', 'step');
  private readonly tally = element('p', 'word');
  private readonly device = element('p', 'note');
  private readonly card = element('div', 'card padded');
  private naming?: HTMLFormElement;

  constructor() {
    const viewport = Object.assign(element('meta'), {
      name: 'viewport',
      content: 'width=device-width, initial-scale=1',
    });
    document.head.append(viewport, element('style', '', STYLE + PAGE_STYLE));
    document.title = 'cullkit';
    Object.assign(this.bar, { max: 100, value: 0 });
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

  /** Adds a field for the device's name, during the run and under its verdict. Gives a function that reads it. */
  askForName(suggested: string, onInput: (name: string) => void, onChange: () => void): () => string {
    const answer = element('output', 'note');
    const confirm = (): void => {
      const name = cleanName(input.value);
      answer.textContent = name ? `This device is named “${name}”.` : 'This device has no name.';
      onChange();
    };
    const input = Object.assign(element('input'), {
      id: 'device-name',
      name: 'name',
      type: 'text',
      value: cleanName(suggested),
      maxLength: LONGEST_NAME,
      placeholder: 'Pixel 8',
      oninput: () => onInput(input.value),
      onchange: confirm,
    });
    const label = Object.assign(element('label', '', 'Name this device, for cullkit compare'), { htmlFor: input.id });
    this.naming = element('form', 'naming');
    this.naming.append(label, input, element('button', '', 'Save name'), answer);
    this.naming.onsubmit = (event) => {
      event.preventDefault();
      confirm();
    };
    this.card.after(this.naming);
    return () => cleanName(input.value);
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
    const percent = Math.floor((100 * done) / total) || 0;
    if (this.bar.value !== percent) this.bar.value = percent;
    setText(this.heading, `Validating: ${percent}%`);
    setText(this.step, `Now ${label}.`);
    setText(this.tally, `${counted(functions.length, 'function')}, ${counted(cases, 'case')}, ${found}`);
    setText(this.device, `${device.renderer}. Keep this tab in front and the screen on.`);
    if (failed > 0) this.tally.classList.add('fail');
  }

  private showRefusal(reason: string): void {
    this.card.classList.add('marked', 'incomplete');
    this.card.replaceChildren(element('h1', '', 'Could not run'), element('p', '', reason));
    this.naming?.remove();
  }

  private showReport(report: Report): void {
    const page = new DOMParser().parseFromString(reportHtml(report), 'text/html');
    document.title = page.title;
    const typing = this.naming?.contains(document.activeElement) ? (document.activeElement as HTMLElement) : undefined;
    document.body.replaceChildren(...page.body.children);
    if (this.naming) document.querySelector('.verdict')?.after(this.naming);
    typing?.focus();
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
