import { spawnSync } from 'node:child_process';
import { createReadStream, createWriteStream, existsSync } from 'node:fs';
import { lstat, mkdir, mkdtemp, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { brotliDecompressSync, createBrotliDecompress } from 'node:zlib';
import { CannotRunError } from '../../../shared/errors.js';

// The package's own unpacker writes straight to /tmp/chromium, which a second launch would start half written and
// a second user could not start at all. It also keeps its libraries back unless it runs on AWS Lambda.

const TAR_ARCHIVES = ['swiftshader', 'al2023', 'fonts'];

const FONT_CONFIG = `<?xml version="1.0"?>
<fontconfig>
  <include ignore_missing="yes">/etc/fonts/fonts.conf</include>
  <dir prefix="relative">fonts</dir>
  <cachedir prefix="xdg">fontconfig</cachedir>
</fontconfig>
`;

export function packagedChromiumRunsHere(): boolean {
  return process.platform === 'linux' && process.arch === 'x64';
}

/** The folder with the archives of `@sparticuz/chromium`, if it is installed beside cullkit or in the project. */
export function findPackagedArchives(): string | undefined {
  if (!packagedChromiumRunsHere()) return undefined;
  for (const importer of [import.meta.url, join(process.cwd(), 'package.json')]) {
    for (const modules of createRequire(importer).resolve.paths('@sparticuz/chromium') ?? []) {
      const folder = join(modules, '@sparticuz/chromium/bin');
      if (existsSync(join(folder, 'chromium.br'))) return folder;
    }
  }
  return undefined;
}

/** Unpacks the browser once per user and version. Any number of processes may do so at the same time. */
export async function unpackChromium(archives: string): Promise<{ path: string; env: NodeJS.ProcessEnv }> {
  const { size } = await stat(join(archives, 'chromium.br'));
  const folder = join(await cacheFolder(), `chromium-${size}`);
  const path = join(folder, 'chromium');
  if (!existsSync(path)) {
    const staging = await mkdtemp(`${folder}-unpacking-`);
    try {
      await unpackInto(staging, archives);
      await rename(staging, folder);
    } catch (error) {
      // Another process may have got there first.
      if (!existsSync(path)) throw error;
    } finally {
      await rm(staging, { recursive: true, force: true });
    }
  }
  const libraries = [join(folder, 'lib'), process.env.LD_LIBRARY_PATH].filter(Boolean).join(':');
  return { path, env: { LD_LIBRARY_PATH: libraries, FONTCONFIG_FILE: join(folder, 'fonts.conf') } };
}

async function cacheFolder(): Promise<string> {
  const user = process.getuid?.();
  const folders = [
    join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'cullkit'),
    join(tmpdir(), `cullkit-${user}`),
  ];
  for (const folder of folders) {
    const status = await mkdir(folder, { recursive: true, mode: 0o700 })
      .then(() => lstat(folder))
      .catch(() => undefined);
    // A program is run from here, so nobody else may have made the folder.
    if (status?.isDirectory() && status.uid === user) return folder;
  }
  throw new CannotRunError(
    `Cannot unpack Chromium into ${folders.join(' or ')}. Set XDG_CACHE_HOME to a folder that you can write to.`,
  );
}

async function unpackInto(folder: string, archives: string): Promise<void> {
  const env = { PATH: `${process.env.PATH}:/usr/bin:/bin` };
  for (const name of TAR_ARCHIVES.filter((archive) => existsSync(join(archives, `${archive}.tar.br`)))) {
    const input = brotliDecompressSync(await readFile(join(archives, `${name}.tar.br`)));
    const { status, stderr, error } = spawnSync('tar', ['-x', '-o', '-f', '-', '-C', folder], { input, env });
    if (status !== 0) throw new Error(`tar could not unpack ${name}.tar.br: ${stderr ?? error?.message}`);
  }
  await writeFile(join(folder, 'fonts.conf'), FONT_CONFIG);
  await pipeline(
    createReadStream(join(archives, 'chromium.br')),
    createBrotliDecompress({ chunkSize: 1 << 21 }),
    createWriteStream(join(folder, 'chromium'), { mode: 0o755 }),
  );
}
