import { accessSync, constants, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, delimiter, join, resolve } from 'node:path';
import { CannotRunError } from '../../../shared/errors.js';
import { findPackagedArchives, packagedChromiumRunsHere } from './packaged.js';

export type BrowserKind = 'chromium' | 'firefox';

export interface InstalledBrowser {
  kind: BrowserKind;
  /** The program or, if packaged, the folder of its archives. */
  path: string;
  packaged: boolean;
}

const COMMANDS: Record<BrowserKind, string[]> = {
  chromium: [
    'google-chrome',
    'google-chrome-stable',
    'chrome',
    'chromium',
    'chromium-browser',
    'microsoft-edge',
    'msedge',
  ],
  firefox: ['firefox', 'firefox-esr'],
};
const MAC_APPLICATIONS: Record<BrowserKind, string[]> = {
  chromium: ['Google Chrome', 'Chromium', 'Microsoft Edge'].map((name) => `${name}.app/Contents/MacOS/${name}`),
  firefox: ['Firefox.app/Contents/MacOS/firefox'],
};
const WINDOWS_PROGRAMS: Record<BrowserKind, string[]> = {
  chromium: [
    'Google/Chrome/Application/chrome.exe',
    'Chromium/Application/chrome.exe',
    'Microsoft/Edge/Application/msedge.exe',
  ],
  firefox: ['Mozilla Firefox/firefox.exe'],
};

const INSTALL_PACKAGED = 'npm install --save-dev @sparticuz/chromium@143';

/**
 * The browsers to try, best first: the one that `named` or CULLKIT_BROWSER gives, else those in the usual places,
 * then the packaged Chromium.
 */
export function findBrowsers(named: string | undefined, kind: BrowserKind | undefined): InstalledBrowser[] {
  if (named) {
    const browser = namedBrowser(named, '--browser');
    if (kind && browser.kind !== kind) {
      throw new CannotRunError(`This driver needs ${kind}, but --browser ${named} is ${browser.kind}. Leave one out.`);
    }
    return [browser];
  }
  if (process.env.CULLKIT_BROWSER) {
    const browser = namedBrowser(process.env.CULLKIT_BROWSER, 'CULLKIT_BROWSER');
    if (!kind || browser.kind === kind) return [browser];
  }
  const found = [...installed('chromium'), ...packaged(), ...installed('firefox')].filter(
    (browser) => !kind || browser.kind === kind,
  );
  if (found.length === 0) throw new CannotRunError(`No browser was found. ${howToInstall(kind)}`);
  return found;
}

export function howToInstall(kind: BrowserKind | undefined): string {
  const orName = 'or name one with --browser PATH or CULLKIT_BROWSER.';
  if (kind === 'firefox') return `Install Firefox (apt install firefox-esr xvfb), ${orName}`;
  if (packagedChromiumRunsHere() && !findPackagedArchives()) return `Run \`${INSTALL_PACKAGED}\`, ${orName}`;
  return `Install Chrome or Chromium, ${orName}`;
}

export function findOnPath(command: string): string | undefined {
  const folders = (process.env.PATH ?? '')
    .split(delimiter)
    .filter(Boolean)
    .map((folder) => folder.replace(/^"(.*)"$/, '$1'));
  return folders.flatMap((folder) => spellingsOf(join(folder, command))).find(isProgram);
}

/** On Windows a program is typed without its extension. A batch file cannot be started without a shell. */
function spellingsOf(path: string): string[] {
  return process.platform === 'win32' && !/\.exe$/i.test(path) ? [`${path}.exe`] : [path];
}

function namedBrowser(name: string, source: string): InstalledBrowser {
  if (name === 'packaged') {
    const [browser] = packaged();
    if (browser) return browser;
    const cause = packagedChromiumRunsHere() ? `is not installed. Run \`${INSTALL_PACKAGED}\`` : 'needs Linux on x64';
    throw new CannotRunError(`${source} asks for the packaged Chromium, which ${cause}.`);
  }
  const path = spellingsOf(resolve(name)).find(isProgram) ?? findOnPath(name);
  if (!path) {
    throw new CannotRunError(
      `No browser at ${name} (from ${source}). Give the path of the Chrome, Chromium, Edge or Firefox program, ` +
        `or leave ${source} out to have one found.`,
    );
  }
  return { kind: /firefox/i.test(basename(path)) ? 'firefox' : 'chromium', path, packaged: false };
}

function packaged(): InstalledBrowser[] {
  const path = findPackagedArchives();
  return path ? [{ kind: 'chromium', path, packaged: true }] : [];
}

function installed(kind: BrowserKind): InstalledBrowser[] {
  const paths = [...COMMANDS[kind].flatMap((command) => findOnPath(command) ?? []), ...usualPlaces(kind)];
  return paths.filter(isProgram).map((path) => ({ kind, path, packaged: false }));
}

function usualPlaces(kind: BrowserKind): string[] {
  const under = (roots: (string | undefined)[], programs: string[]): string[] =>
    programs.flatMap((program) => roots.flatMap((root) => (root ? join(root, program) : [])));
  const { env, platform } = process;
  if (platform === 'darwin') return under(['/Applications', join(homedir(), 'Applications')], MAC_APPLICATIONS[kind]);
  if (platform !== 'win32') return [];
  return under([env.PROGRAMFILES, env['PROGRAMFILES(X86)'], env.LOCALAPPDATA], WINDOWS_PROGRAMS[kind]);
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
