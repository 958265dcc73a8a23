const LIMIT = 10;

export const isSmall = (x: number) => x < LIMIT;
export const negate = (x: number) => -x;
