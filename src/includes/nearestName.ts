/** Levenshtein's distance. A library would be a bare import, which a page with no bundler cannot resolve. */
function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(row[j] + Number(a[i] !== b[j]), row[j + 1] + 1, next[j] + 1));
    row = next;
  }
  return row[b.length];
}

const LONGEST_NAME = 64;

export function nearestName(name: string, names: string[]): string {
  const typed = name.slice(0, LONGEST_NAME).toLowerCase();
  const distances = names.map((known) => editDistance(typed, known.toLowerCase()));
  return names[distances.indexOf(Math.min(...distances))];
}
