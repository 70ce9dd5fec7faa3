// The two companding laws of ITU-T G.711, between bytes and levels with a full scale of 1.

export interface CompandingLaw {
  readonly levels: Float32Array;
  /** The byte whose level is nearest. */
  byteOf(level: number): number;
}

/** `magnitudeOf` ascends with a 7-bit code, which is stored under the bits of `inverted`. */
function law(magnitudeOf: (code: number) => number, inverted: number): CompandingLaw {
  const magnitudes = Float32Array.from({ length: 128 }, (_, code) => magnitudeOf(code) / 32768);
  return {
    levels: Float32Array.from(
      { length: 256 },
      (_, byte) => (byte & 0x80 ? 1 : -1) * magnitudes[(byte ^ inverted) & 0x7f],
    ),
    byteOf(level) {
      let code = 0;
      for (let step = 64; step > 0; step >>= 1) {
        const border = (magnitudes[code + step - 1] + magnitudes[code + step]) / 2;
        if (Math.abs(level) >= border) code += step;
      }
      // µ-law has two zeros, and both must come back as they were.
      return (level < 0 || Object.is(level, -0) ? 0 : 0x80) | (code ^ inverted);
    },
  };
}

export const G711 = {
  alaw: law((code) => {
    const step = ((code & 15) << 4) + 8;
    return code < 16 ? step : (step + 256) << ((code >> 4) - 1);
  }, 0x55),
  ulaw: law((code) => ((((code & 15) << 3) + 132) << (code >> 4)) - 132, 0x7f),
};
