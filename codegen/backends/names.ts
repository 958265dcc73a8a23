/** Hands out identifiers that clash with nothing, as close to the wanted ones as it can. */
export class Names {
  private readonly taken = new Set<string>();
  private readonly lastSuffix = new Map<string, number>();

  /** `outer` holds names that may not be used or shadowed. */
  constructor(private readonly outer: { has(name: string): boolean }) {}

  has(name: string): boolean {
    return this.taken.has(name) || this.outer.has(name);
  }

  claim(wanted: string): string {
    let name = wanted;
    let suffix = this.lastSuffix.get(wanted) ?? 1;
    while (this.has(name)) name = wanted.length === 1 ? `${wanted}${++suffix}` : `${wanted}_${++suffix}`;
    this.lastSuffix.set(wanted, suffix);
    this.taken.add(name);
    return name;
  }
}

/** Words that JavaScript and TypeScript do not take as the name of a variable. */
export const RESERVED_WORDS: readonly string[] = `
  arguments await break case catch class const continue debugger default delete do else enum eval export extends
  false finally for function if implements import in instanceof interface let new null package private protected
  public return static super switch this throw true try typeof undefined var void while with yield NaN Infinity`
  .trim()
  .split(/\s+/);
