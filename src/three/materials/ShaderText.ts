// Finds the statements of a shader that can reach a variable. It errs only by finding too many.

const OPENERS = '([{';
const CLOSERS = ')]}';
const depthChange = (character: string): number => +OPENERS.includes(character) - +CLOSERS.includes(character);

/** The arguments in the brackets that open at `start`, and the index after them. */
export function argumentsAt(text: string, start: number): { values: string[]; end: number } {
  const values: string[] = [];
  for (let [at, from, depth] = [start, start + 1, 0]; at < text.length; at++) {
    depth += depthChange(text[at]);
    if (depth > 1 || (depth === 1 && text[at] !== ',')) continue;
    values.push(text.slice(from, at));
    from = at + 1;
    if (depth === 0) return { values, end: from };
  }
  throw new SyntaxError('a bracket that is not closed');
}

/** A branch or a loop is one statement. */
function statementsOf(code: string): string[] {
  const statements: string[] = [];
  let [depth, from] = [0, 0];
  for (const { 0: mark, index = 0 } of code.matchAll(/[(){};]/g)) {
    depth += depthChange(mark);
    if (depth !== 0 || mark === ')') continue;
    statements.push(code.slice(from, index + 1));
    from = index + 1;
  }
  return statements;
}

/** Fields are left out. */
const namesIn = (code: string): string[] => code.match(/\.?\b[A-Za-z_]\w*/g)?.filter((name) => name[0] !== '.') ?? [];

/** GLSL after the preprocessor, or WGSL. Its parts are given with no space but between words. */
export class ShaderText {
  /** The statements of `main`. */
  readonly main: string[];
  /** By name. Overloads are joined. */
  readonly functions = new Map<string, string>();
  /** For each function, the places of its `out` parameters. */
  readonly #outputs = new Map([['modf', [1]]]);
  /** The variables that a function other than `main` can change. */
  readonly #globals = new Set<string>();

  constructor(code: string) {
    for (const item of statementsOf(
      code
        .replace(/\s+/g, ' ')
        .replace(/ ?([^\w ]) ?/g, '$1')
        .trim(),
    )) {
      const header = item.endsWith('}') ? /^([^{(]*?(\w+))\(/.exec(item) : null;
      if (!header) {
        if (!/^(uniform|in|const|struct|precision) /.test(item))
          for (const name of namesIn(item)) this.#globals.add(name);
        continue;
      }
      const [, { length }, name] = header;
      const outputs = argumentsAt(item, length).values.flatMap((value, i) =>
        /\b(in)?out |\bptr</.test(value) ? i : [],
      );
      if (outputs.length > 0) this.#outputs.set(name, [...(this.#outputs.get(name) ?? []), ...outputs]);
      this.functions.set(name, (this.functions.get(name) ?? '') + item);
    }
    const main = this.functions.get('main') ?? '';
    this.functions.delete('main');
    this.main = statementsOf(main.slice(main.indexOf('{') + 1, -1));
  }

  /** The code, followed by every function that it can call. */
  withCallees(code: string): string {
    const names = new Set(namesIn(code));
    let whole = code;
    for (const name of names) {
      const callee = this.functions.get(name) ?? '';
      whole += callee;
      for (const next of namesIn(callee)) names.add(next);
    }
    return whole;
  }

  /**
   * The statements of `main` that can change the outputs, in order.
   * @param ignored Variables whose values do not matter.
   */
  reaching(outputs: string[], ignored: string[] = []): string[] {
    const needed = new Set(outputs);
    const found: string[] = [];
    for (let index = this.main.length - 1; index >= 0; index--) {
      const statement = this.main[index];
      const cutsShort = index < this.main.length - 1 && /\breturn\b/.test(statement);
      if (!cutsShort && !this.writtenBy(statement).some((name) => needed.has(name))) continue;
      found.unshift(statement);
      for (const name of namesIn(statement)) if (!ignored.includes(name)) needed.add(name);
    }
    return found;
  }

  /** The variables that a statement of `main` may change, itself or through its calls. */
  writtenBy(statement: string): string[] {
    const counter = /^for\((?:int|var) (\w+)/.exec(statement)?.[1];
    const inCallees = this.#writtenIn(this.withCallees(statement).slice(statement.length));
    return [
      ...this.#writtenIn(statement).filter((name) => name !== counter),
      ...inCallees.filter((name) => name.startsWith('gl_') || this.#globals.has(name)),
    ];
  }

  #writtenIn(code: string): string[] {
    const written: string[] = [];
    for (const { 0: call, 1: name, index = 0 } of code.matchAll(/(\w+)\(/g)) {
      for (const place of this.#outputs.get(name) ?? [])
        written.push(...namesIn(argumentsAt(code, index + call.length - 1).values[place] ?? ''));
    }
    // WGSL's types go, and subscripts move to the end, so that what is assigned is a name and its fields.
    let flat = code.replace(/\b((?:var|let) \w+):[\w<>]+=/g, '$1=');
    for (let match = /\[([^[\]]*)\]/.exec(flat); match; match = /\[([^[\]]*)\]/.exec(flat))
      flat = `${flat.slice(0, match.index)}${flat.slice(match.index + match[0].length)};${match[1]}`;
    const assignment = /(?:\+\+|--)\(*(\w+)|\b(\w+)(?=(?:\.\w+|\))*(?:(?:[-+*/%&|^]|<<|>>)?=(?!=)|\+\+|--))/g;
    for (const [, before, after] of flat.matchAll(assignment)) written.push(before ?? after);
    return written;
  }
}
