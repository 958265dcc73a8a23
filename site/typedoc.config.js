import { readFileSync } from 'node:fs';

const { exports } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));

/** The source file of each entry point, and the name that users import it by. `cullkit/f64` has only twins. */
const entries = Object.entries(exports)
  .filter(([entry, path]) => path.endsWith('.js') && entry !== './f64')
  .map(([entry, path]) => ({ source: path.slice('./dist/'.length, -'.js'.length), name: `cullkit${entry.slice(1)}` }));

function nameModulesAsImported(app) {
  app.converter.on('resolveBegin', ({ project }) => {
    for (const module of project.children) {
      module.name = entries.find(({ source }) => source.replace(/\/index$/, '') === module.name).name;
    }
  });
}

export default {
  entryPoints: entries.map(({ source }) => `../${source}.ts`),
  plugin: ['typedoc-plugin-markdown', nameModulesAsImported],
  name: 'Class reference',
  tsconfig: '../tsconfig.build.json',
  out: 'pages/api',
  exclude: ['../src/generated/f32.ts'],
  excludeInternal: true,
  excludeProtected: true,
  excludeExternals: true,
  skipErrorChecking: true,
  disableSources: true,
  readme: 'none',
  entryFileName: 'index',
  hidePageHeader: true,
  useCodeBlocks: true,
  useHTMLEncodedBrackets: true,
  sanitizeComments: true,
  parametersFormat: 'table',
  interfacePropertiesFormat: 'table',
  typeDeclarationFormat: 'table',
  tableColumnSettings: {
    hideInherited: true,
    hideOverrides: true,
  },
  validation: {
    notExported: false,
  },
  logLevel: 'Warn',
};
