import type { Token } from '../../front/lexer.js';
import { type StructType, scalarCount, type Type } from '../../ir/types.js';
import { builtins } from '../../lower/builtins/index.js';
import { Names } from '../names.js';
import { braced, typeText, wrapped } from './code.js';
import { fieldName, globalName } from './names.js';

/** Stops the translation of a declaration that is legal GLSL and has no WGSL form. */
export class NoWgsl {
  constructor(
    readonly at: Token,
    readonly reason: string,
  ) {}
}

/** A function, constant, variable or struct at module scope. */
export interface Declaration {
  name: string;
  text: string;
  needs: Set<Declaration>;
  /** Where its meaning is not quite the GLSL's. */
  notes: { at: Token; message: string }[];
  obstacle?: NoWgsl;
}

/** Names the declarations, and writes each once, when it is first needed. */
export class Module {
  private readonly names = new Names(new Set());
  private readonly namesByKey = new Map<unknown, string>();
  private readonly declarations = new Map<unknown, Declaration>();
  private readonly unwritten = new Map<Declaration, () => string[]>();
  private current: Declaration | undefined;

  /** `key` is the symbol or the type that it stands for, or a helper's own name. */
  nameOf(key: unknown, wanted: string): string {
    const name = this.namesByKey.get(key) ?? this.names.claim(globalName(wanted, builtins.has(wanted)));
    this.namesByKey.set(key, name);
    return name;
  }

  need(key: unknown, wanted: string, write: (name: string) => string[]): Declaration {
    let declaration = this.declarations.get(key);
    if (!declaration) {
      const name = this.nameOf(key, wanted);
      declaration = { name, text: '', needs: new Set(), notes: [] };
      this.declarations.set(key, declaration);
      this.unwritten.set(declaration, () => write(name));
    }
    this.current?.needs.add(declaration);
    return declaration;
  }

  note(at: Token, message: string): void {
    this.current?.notes.push({ at, message });
  }

  typeText(type: Type): string {
    return typeText(type, (struct) => this.struct(struct as StructType));
  }

  /** The declarations, then all that they need. WGSL takes them in any order. */
  withNeeds(roots: Declaration[]): Declaration[] {
    const found = new Set(roots);
    for (const declaration of found) {
      this.write(declaration);
      for (const needed of declaration.needs) found.add(needed);
    }
    return [...found];
  }

  private write(declaration: Declaration): void {
    const write = this.unwritten.get(declaration);
    if (!write) return;
    this.unwritten.delete(declaration);
    this.current = declaration;
    try {
      const lines = write().flatMap((line) => (/^(?:\/\*| \*)/.test(line) ? line : wrapped(line)));
      declaration.text = `${lines.join('\n')}\n`;
    } catch (error) {
      if (!(error instanceof NoWgsl)) throw error;
      declaration.obstacle = error;
    }
    this.current = undefined;
  }

  private struct(type: StructType): string {
    // WGSL has no texture inside a struct. The checker has made each a uniform of its own.
    const fields = (): string[] =>
      type.fields
        .filter((field) => scalarCount(field.type) > 0)
        .map((field) => `${fieldName(field.name)}: ${this.typeText(field.type)},`);
    return this.need(type, type.name, (name) => braced(`struct ${name}`, fields())).name;
  }
}
