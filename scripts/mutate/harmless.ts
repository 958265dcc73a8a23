export const HARMLESS: Record<string, { changes: string[]; why: string }[]> = {};
