import { median } from 'simple-statistics';

export function formatNumber(value: number): string {
  return value.toLocaleString('en-US', { maximumSignificantDigits: 3 });
}

export function formatTime(ms: number): string {
  return ms >= 1 ? `${formatNumber(ms)} ms` : `${formatNumber(ms * 1000)} µs`;
}

export function formatRatio(ratio: number): string {
  return `${ratio.toLocaleString('en-US', { maximumSignificantDigits: ratio < 100 ? 2 : 3 })}x`;
}

/** The median of some ratios, then the least and the greatest. */
export function formatSpread(ratios: number[]): string {
  const [least, most] = [Math.min(...ratios), Math.max(...ratios)].map((ratio) => formatRatio(ratio).slice(0, -1));
  return `${formatRatio(median(ratios))} (${least} to ${most})`;
}
