// Builds the manual, the class reference and the examples into site/dist, and fails if a link there is broken.
import { execSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { build } from 'vite';
import { writeWhole } from '../../harness/host/files/writeWhole.js';
import { filesUnder } from '../build/step.js';
import { EXAMPLES } from '../examples/serve.js';
import { brokenLinks } from './links.js';

const [PAGES, SITE] = ['site/pages', 'site/dist'];

const runTool = (command: string): unknown =>
  execSync(`npm exec --no -- ${command}`, { cwd: 'site', stdio: 'inherit' });

/** The pages keep the places that they have in the repository, so that their links need no rewriting. */
function collectPages(): void {
  rmSync(PAGES, { recursive: true, force: true });
  cpSync('docs', `${PAGES}/docs`, { recursive: true });
  cpSync('README.md', `${PAGES}/index.md`);
  for (const path of ['LICENSE', ...filesUnder('glsl')]) {
    const code = `\`\`\`${path.endsWith('.glsl') ? 'glsl' : 'text'}\n${readFileSync(path, 'utf8')}\`\`\``;
    writeWhole(`${PAGES}/${path}.md`, `---\nsearch: false\n---\n\n# ${basename(path)}\n\n${code}\n`);
  }
}

async function buildExamples(): Promise<void> {
  const input = ['.', ...EXAMPLES].map((name) => resolve('examples', name, 'index.html'));
  await build({
    root: 'examples',
    base: './',
    logLevel: 'error',
    build: { outDir: resolve(SITE, 'examples'), rolldownOptions: { input } },
  });
}

collectPages();
runTool('typedoc');
runTool('vitepress build');
await buildExamples();

const broken = brokenLinks(SITE, process.env.CULLKIT_SITE_BASE);
if (broken.length > 0) {
  console.error(`These links lead nowhere:\n${broken.join('\n')}`);
  process.exitCode = 1;
} else {
  console.log(`The site is in ${SITE}, and all its links work. To read it: npx vite preview --outDir ${SITE}`);
}
