/** Printed, and with --write put between the markers of its id. */
export interface Section {
  id: string;
  title: string;
  markdown: string;
  /** From the project's root. docs/performance.md if left out. */
  page?: string;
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
