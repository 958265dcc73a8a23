export const HARMLESS: Record<string, { changes: string[]; why: string }[]> = {
  boxNearestDepth: [
    { changes: ['{* → /} (reversed'], why: 'The factor is 1 or -1.' },
    { changes: ['i {< → <=} 8'], why: 'Corner 8 is corner 0 again.' },
  ],
};
