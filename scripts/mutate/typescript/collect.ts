// The part of vitest's interface that declares tests. Vitest itself takes seconds to start a file, and this takes none.
import { format } from 'node:util';

type Body = (...args: unknown[]) => unknown;
type Declare = (name: string, body: Body) => void;

export interface Test {
  name: string;
  run(): Promise<void>;
}

function withEach(declare: Declare) {
  const each = (rows: unknown[]) => (name: string, body: Body) => {
    for (const row of rows) {
      const args = Array.isArray(row) ? row : [row];
      declare(format(name, ...args.slice(0, name.split('%').length - 1)), () => body(...args));
    }
  };
  return Object.assign(declare, { each });
}

/** Gives the functions for test files to import, and the list that they fill. */
export function createCollector() {
  const tests: Test[] = [];
  let suite = { name: '', before: [] as Body[], after: [] as Body[] };
  const describe = withEach((name, body) => {
    const outer = suite;
    suite = { name: `${outer.name}${name} > `, before: [...outer.before], after: [...outer.after] };
    body();
    suite = outer;
  });
  const test = withEach((name, body) => {
    const [before, after] = [[...suite.before], [...suite.after]];
    const run = async (): Promise<void> => {
      try {
        for (const step of [...before, body]) await step();
      } finally {
        for (const step of after) await step();
      }
    };
    tests.push({ name: suite.name + name, run });
  });
  const hooks = {
    beforeEach: (hook: Body) => suite.before.push(hook),
    afterEach: (hook: Body) => suite.after.unshift(hook),
    // These start browsers. A test that needs one then fails with no mutant, and is left out.
    beforeAll() {},
    afterAll() {},
  };
  return { tests, api: { describe, test, ...hooks } };
}
