export function formatNumber(value: number): string {
  return value.toLocaleString('en-US', { maximumSignificantDigits: 3 });
}

export function formatTime(ms: number): string {
  return ms >= 1 ? `${formatNumber(ms)} ms` : `${formatNumber(ms * 1000)} µs`;
}

export function formatRatio(ratio: number): string {
  return `${ratio.toLocaleString('en-US', { maximumSignificantDigits: ratio < 100 ? 2 : 3 })}x`;
}
