import { readFileSync } from 'node:fs';
import { type ESTree, parseSync, transformWithOxc, Visitor } from 'vite';
import { type Helper, RUNTIME_FILE } from '../../codegen/backends/twins/runtime.js';
import { writeWhole } from '../../harness/host/files/writeWhole.js';
import { filesUnder, type Step } from './step.js';

const FOLDER = 'codegen/backends/runtime';

interface Declaration {
  name: string;
  ts: string;
  /** For a type, its JSDoc form. */
  typedef?: string;
}

function nameOf(node: ESTree.Node): string {
  const id = node.type === 'VariableDeclaration' ? node.declarations[0].id : 'id' in node && node.id;
  if (id && id.type === 'Identifier') return id.name;
  throw new Error(`${FOLDER} may hold only imports and declarations of one name, not this ${node.type}`);
}

function declarationsIn(path: string): Declaration[] {
  const text = readFileSync(path, 'utf8').replaceAll('\r', '');
  const { program, comments } = parseSync(path, text);
  const textOf = ({ start, end }: ESTree.Span): string => text.slice(start, end);
  function typeOf(node: ESTree.Node): string | undefined {
    if (node.type === 'TSInterfaceDeclaration') return `{ ${node.body.body.map(textOf).join(' ')} }`;
    return node.type === 'TSTypeAliasDeclaration' ? textOf(node.typeAnnotation) : undefined;
  }
  return program.body
    .filter(({ type }) => type !== 'ImportDeclaration')
    .map((statement) => {
      const node = (statement.type === 'ExportNamedDeclaration' && statement.declaration) || statement;
      const comment = comments.find(({ end }) => end + 1 === statement.start);
      // Interfaces are what users pass in, so a twin exports them too.
      const code = textOf(node.type === 'TSInterfaceDeclaration' ? statement : node);
      const [name, type] = [
        nameOf(node),
        typeOf(node)
          ?.split('\n')
          .map((line) => line.trim())
          .join(' '),
      ];
      return {
        name,
        ts: comment ? `${textOf(comment)}\n${code}` : code,
        typedef: type && `/** @typedef {${type}} ${name} */`,
      };
    });
}

/** The identifiers in some code, but for the names of properties. */
function identifiersIn(code: string): Set<string> {
  const [found, properties] = [new Set<string>(), new Set<ESTree.Node>()];
  new Visitor({
    MemberExpression: (node) => void (node.computed || properties.add(node.property)),
    Property: (node) => void (node.computed || node.shorthand || properties.add(node.key)),
    TSPropertySignature: (node) => void properties.add(node.key),
    Identifier: (node) => void (properties.has(node) || found.add(node.name)),
  }).visit(parseSync('helper.ts', code).program);
  return found;
}

/** Cuts the helpers of twins into declarations, in TypeScript and JavaScript, so that a twin carries only those it uses. */
export const runtime: Step = {
  name: 'runtime',
  inputs: [FOLDER],
  outputs: [RUNTIME_FILE],
  async run() {
    const declarations = filesUnder(FOLDER).flatMap(declarationsIn);
    const needsOf = (code: string): string[] =>
      [...identifiersIn(code)].filter((word) => declarations.some(({ name }) => name === word));
    const helpers: Record<string, Helper> = {};
    for (const { name, ts, typedef } of declarations) {
      if (name in helpers) throw new Error(`${FOLDER} declares ${name} twice, and a twin may need both`);
      const js =
        typedef ?? (await transformWithOxc(ts, 'helper.ts', { sourcemap: false })).code.trim().replaceAll('\t', '  ');
      helpers[name] = { ts: { text: ts, needs: needsOf(ts) }, js: { text: js, needs: needsOf(typedef ? ts : js) } };
    }
    writeWhole(RUNTIME_FILE, JSON.stringify(helpers));
  },
};
