import type { Column, Comparison, MatrixCell } from '../../../shared/report/comparison.js';
import { describeBrowser, describeFallback, describeMediump, describeMethod } from '../../../shared/report/format.js';
import { headingOf } from '../../../shared/report/rows.js';
import { printable, shorten } from '../../../shared/report/text.js';
import { standingCell } from './functionTable.js';
import {
  type Cell,
  joinSections,
  paint,
  paragraph,
  type Screen,
  type Column as TableColumn,
  type TableRow,
  table,
  tableWidth,
  verdictLine,
} from './layout.js';

/** Of a device's name above its column. */
const NAME_LENGTH = 20;

function legend({ letter, source, api, report, verdict }: Column, screen: Screen): string[] {
  const { device } = report;
  const about = [
    `${device.renderer}${device.software ? ' (software)' : ''}`,
    api,
    report.mediump && `mediump ${describeMediump(report)}`,
    describeBrowser(device),
    describeMethod(report, 'gpu'),
    describeFallback(device),
  ];
  const indent = ' '.repeat(letter.length + 2);
  return [
    paint(
      `${letter}  ${device.name && device.name !== source ? `${device.name} (${source})` : source}`,
      'strong',
      screen,
    ),
    indent + printable(about.filter(Boolean).join('; ')),
    indent + verdictLine(verdict, screen),
  ];
}

/** The part of the matrix for some of the devices. */
function matrixPart({ columns, groups }: Comparison, devices: number[]): [TableColumn[], TableRow[]] {
  const isTimed = (device: number): boolean => describeMethod(columns[device].report, 'gpu') !== '';
  const titles = devices.flatMap((device): TableColumn[] => {
    const { letter, api, report } = columns[device];
    const title = [letter, shorten(report.device.name ?? '', NAME_LENGTH), api].filter(Boolean).join(' ');
    const time = { title: report.device.software ? 'software' : 'GPU time', right: true };
    return isTimed(device) ? [{ title }, time, { title: '', right: true }] : [{ title }];
  });
  const cellsFor = ({ agreement, status, time, standing }: MatrixCell, device: number): Cell[] => {
    const verdict: Cell = { text: agreement, tone: status ?? 'faint' };
    return isTimed(device) ? [verdict, time, standingCell(standing)] : [verdict];
  };
  const rows = groups.flatMap((group): TableRow[] => {
    const heading = headingOf(group, groups);
    const lines = group.members.map(({ name, cells }) => [
      heading === undefined ? name : ` ${name}`,
      ...devices.flatMap((device) => cellsFor(cells[device], device)),
    ]);
    return heading === undefined ? lines : [{ heading }, ...lines];
  });
  return [[{ title: 'Function' }, ...titles], rows];
}

/** The matrix, cut into as many tables as the screen's width needs. */
function matrix(comparison: Comparison, screen: Screen): string[][] {
  if (comparison.groups.length === 0) return [];
  const parts: number[][] = [];
  const fits = (devices: number[]): boolean => tableWidth(...matrixPart(comparison, devices)) <= screen.columns;
  for (const device of comparison.columns.keys()) {
    const last = parts.at(-1);
    // Both APIs of a device stay in one table, if any table can hold them.
    const together = comparison.columns[device + 1]?.paired ? [device, device + 1] : [device];
    if (last && fits([...last, ...together])) last.push(device);
    else parts.push([device]);
  }
  return parts.map((devices) => table(...matrixPart(comparison, devices), screen));
}

/** A comparison for the terminal: who is who, the matrix, and the verdict. Its errors are for the caller to print. */
export function comparisonText(comparison: Comparison, screen: Screen): string {
  const { columns, caveats, verdict } = comparison;
  return joinSections([
    columns.flatMap((column) => legend(column, screen)),
    ...matrix(comparison, screen),
    caveats.flatMap((caveat) => paragraph(caveat, 'faint', screen)),
    [verdictLine(verdict, screen)],
  ]);
}
