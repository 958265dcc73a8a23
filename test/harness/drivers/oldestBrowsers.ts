import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { CompatData, Identifier } from '@mdn/browser-compat-data';
import { parse } from 'acorn';
import { full } from 'acorn-walk';
import { transform } from 'esbuild';

const data: CompatData = createRequire(import.meta.url)('@mdn/browser-compat-data');

const manual = readFileSync('docs/devices.md', 'utf8').replace(/\s+/g, ' ');
const [, chrome, firefox, safari] = /at least Chrome (\d+), Firefox (\d+) or Safari (\d+(?:\.\d+)?)/.exec(manual) ?? [];
/** As the manual names them. */
export const OLDEST = { chrome, firefox, safari };

function isSupported({ __compat }: Identifier): boolean {
  return Object.entries(OLDEST).every(([browser, version]) =>
    [__compat?.support[browser as keyof typeof OLDEST] ?? []]
      .flat()
      .filter(({ flags, prefix, alternative_name }) => !flags && !prefix && !alternative_name)
      .some(({ version_added }) => Number.parseFloat(String(version_added).replace('≤', '')) <= Number(version)),
  );
}

const membersOf = (owner: Identifier) => Object.entries(owner).filter(([name]) => name !== '__compat');
const owners = new Map([...membersOf(data.api), ...membersOf(data.javascript.builtins)]);
const windowMembers = new Map(membersOf(data.api.Window));

/** three.js has methods of these classes' names, so only the type checker can tell which is called. */
const AMBIGUOUS = ['Iterator', 'Set'];

/** Methods that some old class has gained since, and that no class had then. */
const newMethods = new Set<string>();
const oldMethods = new Set<string>();
for (const [name, owner] of owners) {
  if (!isSupported(owner) || AMBIGUOUS.includes(name)) continue;
  for (const [member, feature] of membersOf(owner)) (isSupported(feature) ? oldMethods : newMethods).add(member);
}
for (const name of oldMethods) newMethods.delete(name);

const INSTANCES: Record<string, string> = {
  navigator: 'Navigator',
  document: 'Document',
  crypto: 'Crypto',
  window: 'Window',
};

/** The globals, static members and methods that a bundled script uses and one of the oldest browsers lacks. */
export function newApisIn(script: string): string[] {
  const declared = new Set<string>();
  const ownMethods = new Set<string>();
  const used: { root?: string; member?: string; isCall?: boolean }[] = [];
  const nameOf = (node?: { type: string; name?: string }) => (node?.type === 'Identifier' ? node.name : undefined);
  const tree = parse(script, { ecmaVersion: 'latest', sourceType: 'module' });
  full(tree, (node, _, kind) => {
    if (node.type === 'Identifier') {
      if (kind === 'VariablePattern') declared.add(node.name);
      else used.push({ root: node.name });
    } else if (node.type === 'UnaryExpression' && node.operator === 'typeof') {
      // It asks before it uses.
      declared.add(nameOf(node.argument) ?? '');
    } else if (node.type === 'ImportDeclaration') {
      for (const { local } of node.specifiers) declared.add(local.name);
    } else if (node.type === 'MemberExpression' && !node.computed) {
      used.push({ root: nameOf(node.object), member: nameOf(node.property) });
    } else if (node.type === 'CallExpression' && node.callee.type === 'MemberExpression' && !node.callee.computed) {
      used.push({ member: nameOf(node.callee.property), isCall: true });
    } else if ((node.type === 'MethodDefinition' || node.type === 'Property') && /Function/.test(node.value.type)) {
      ownMethods.add(nameOf(node.key) ?? '');
    }
  });
  const found = used.flatMap(({ root, member, isCall }) => {
    if (isCall) return member && newMethods.has(member) && !ownMethods.has(member) ? [`.${member}()`] : [];
    if (!root || declared.has(root)) return [];
    const owner = owners.get(INSTANCES[root] ?? root) ?? windowMembers.get(root);
    const feature = member ? (owner?.[`${member}_static`] ?? owner?.[member]) : owner;
    return feature?.__compat && !isSupported(feature) ? [member ? `${root}.${member}` : root] : [];
  });
  return [...new Set(found)].sort();
}

/** Whether esbuild would have to rewrite it for the oldest browsers. */
export async function hasNewSyntax(script: string): Promise<boolean> {
  const target = Object.entries(OLDEST).map(([browser, version]) => browser + version);
  // esbuild rewrites `?.` before Chrome 91 only for a fault with spread arguments.
  const supported = { 'optional-chain': !/\?\.[\w.]*\([^)]*\.\.\./.test(script) };
  const [asItIs, lowered] = await Promise.all([transform(script), transform(script, { target, supported })]);
  // No tool can rewrite a lookbehind, so it is left as text for the RegExp constructor.
  return asItIs.code !== lowered.code || /\(\?<[=!]/.test(script);
}
