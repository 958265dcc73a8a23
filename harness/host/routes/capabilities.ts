import { decodeText } from '../../../codegen/source/decode.js';
import { CannotRunError } from '../../shared/errors.js';
import { printable, shorten } from '../../shared/report/text.js';
import { parseJson } from '../files/json.js';
import { readInput } from '../files/readInput.js';

/** W3C WebDriver capabilities. `cullkit:name` names the device in reports, and is not sent. */
export type Capabilities = Record<string, unknown>;

export interface GridDevice {
  name: string;
  capabilities: Capabilities;
}

const MAX_BYTES = 16 * 2 ** 20;
const EXAMPLE = '[{ "browserName": "chrome" }, { "browserName": "firefox" }]';
/** selenium-webdriver silently drops any other capability that has no vendor's prefix. */
const STANDARD = [
  'acceptInsecureCerts',
  'browserName',
  'browserVersion',
  'pageLoadStrategy',
  'platformName',
  'proxy',
  'setWindowRect',
  'strictFileInteractability',
  'timeouts',
  'unhandledPromptBehavior',
  'webSocketUrl',
];

/** The devices of a list of capabilities, or of a JSON file that holds such a list or one entry. */
export function readDevices(source: string | Capabilities[]): GridDevice[] {
  const origin = typeof source === 'string' ? source : 'capabilities';
  const entries = [typeof source === 'string' ? readJson(source) : source].flat();
  if (entries.length === 0) throw new CannotRunError(`${origin}: there is no device in the list. Write ${EXAMPLE}.`);
  const taken = new Set<string>();
  return entries.map((entry, i) => {
    if (!isObject(entry) || typeof entry.browserName !== 'string') {
      throw new CannotRunError(`${origin}: entry ${i + 1} has no "browserName". Write ${EXAMPLE}.`);
    }
    const { 'cullkit:name': given, ...capabilities } = entry;
    const unsent = Object.keys(capabilities).find((key) => !key.includes(':') && !STANDARD.includes(key));
    if (unsent !== undefined) {
      const key = printable(shorten(unsent, 60));
      throw new CannotRunError(
        `${origin}: entry ${i + 1} has "${key}", which is not a W3C capability and would not be sent. ` +
          `Give it its vendor's prefix, as in "appium:${key}", or move it into your cloud's options.`,
      );
    }
    const base = (typeof given === 'string' && given) || describe(capabilities) || `device ${i + 1}`;
    let name = base;
    for (let copy = 2; taken.has(name); copy++) name = `${base} (${copy})`;
    taken.add(name);
    return { name, capabilities };
  });
}

function readJson(path: string): unknown {
  const file = readInput(path, MAX_BYTES);
  if ('fault' in file) throw new CannotRunError(`${path}: cannot read the capabilities: ${file.fault}.`);
  return parseJson(decodeText(file.bytes), path, 'the capabilities are not valid JSON', CannotRunError);
}

function describe(capabilities: Capabilities): string {
  // Each cloud has its own prefix, and most keep the model inside an object of options.
  const fields = [capabilities, ...Object.values(capabilities).filter(isObject)].flatMap(Object.entries);
  const model = fields.find(([key]) => /(^|:)deviceName$/.test(key))?.[1];
  const { browserName, browserVersion, platformName } = capabilities;
  return [model, browserName, browserVersion, platformName].filter((part) => typeof part === 'string').join(' ');
}

function isObject(value: unknown): value is Capabilities {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
