export const HOSTS = ['three', 'shadertoy'] as const;

export type Host = (typeof HOSTS)[number];

/** What a shader gets from the program that loads it. */
export interface ShaderContext {
  /** Macros to define first. `false` leaves one out, so three.js's `material.defines` passes straight in. */
  defines?: Readonly<Record<string, string | number | boolean>>;
  /** Folders to search for includes, after the including file's own and before `node_modules`. */
  includePaths?: readonly string[];
  /** Declares what that host declares. For three.js, its chunks come from your installed copy. */
  host?: Host;
}

export interface ReadOptions extends ShaderContext {
  /** The shader's text. The path then only names it in errors, and says where its includes are looked for. */
  source?: string;
  /** For a shader whose path and text do not tell. */
  stage?: 'vertex' | 'fragment';
  /** Hears of each of the user's files before it is read, also of one that turns out to be missing. For a watcher. */
  onRead?: (path: string) => void;
}

export function isHost(name: unknown): name is Host {
  return HOSTS.includes(name as Host);
}

/** Reads `NAME`, which defines it as 1, `NAME=VALUE` or `NAME(x)=VALUE`. */
export function parseDefinition(text: string): { name: string; value: string } | undefined {
  const [, name, value = '1'] = /^([A-Za-z_]\w*(?:\([\w\s,]*\))?)(?:=(.*))?$/.exec(text) ?? [];
  return name ? { name, value } : undefined;
}

/** The text of each macro that is defined. */
export function definitionsOf({ defines = {}, host }: ShaderContext): [name: string, text: string][] {
  const truth = host === 'three' ? 'true' : '1';
  return Object.entries(defines)
    .filter(([, value]) => value !== false)
    .map(([name, value]) => [name, value === true ? truth : String(value).replace(/[\r\n]+/g, ' ')]);
}

/** The command-line flags that give this context. */
export function flagsOf(context: ShaderContext): string[] {
  return [
    ...(context.host ? ['--host', context.host] : []),
    ...definitionsOf(context).flatMap(([name, text]) => ['--define', `${name}=${text}`]),
    ...(context.includePaths ?? []).flatMap((folder) => ['--include-path', folder]),
  ];
}
