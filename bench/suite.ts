/** Printed, and with --write put between the markers of its id. */
export interface Section {
  id: string;
  title: string;
  markdown: string;
  /** From the project's root. docs/performance.md if left out. */
  page?: string;
  /** Pictures that --write saves with it, by path from the project's root. */
  files?: Record<string, string>;
}

export interface Settings {
  /** A glTF file, if there is one to measure. */
  scene?: string;
  /** glTF files to walk through, and the walk, if the user named them. */
  model?: string[];
  walk?: string;
  /** How many fresh processes a ratio is taken over. */
  processes: number;
}

export interface Suite {
  name: string;
  run(settings: Settings): Promise<Section[]>;
}
