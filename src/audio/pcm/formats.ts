/** How one sample is stored: unsigned, signed, floating point, or companded as in G.711. */
export type SampleFormat = 'u8' | 's8' | 's16' | 's24' | 's32' | 'f32' | 'f64' | 'alaw' | 'ulaw';

export const SAMPLE_FORMATS: Readonly<Record<SampleFormat, { size: number; name: string }>> = {
  u8: { size: 1, name: '8-bit' },
  s8: { size: 1, name: '8-bit' },
  s16: { size: 2, name: '16-bit' },
  s24: { size: 3, name: '24-bit' },
  s32: { size: 4, name: '32-bit' },
  f32: { size: 4, name: '32-bit float' },
  f64: { size: 8, name: '64-bit float' },
  alaw: { size: 1, name: 'A-law' },
  ulaw: { size: 1, name: 'µ-law' },
};

export function sizeOf(format: SampleFormat): number {
  return SAMPLE_FORMATS[format].size;
}

export function isFloat(format: SampleFormat): boolean {
  return format === 'f32' || format === 'f64';
}

/** The smallest signed format that holds so many bits, if any does. */
export function integerFormat(bits: number): SampleFormat | undefined {
  return (['s8', 's16', 's24', 's32'] as const)[Math.ceil(bits / 8) - 1];
}

export function floatFormat(bits: number): SampleFormat | undefined {
  return ({ 32: 'f32', 64: 'f64' } as const)[bits];
}
