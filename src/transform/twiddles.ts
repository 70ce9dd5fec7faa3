/** exp(−2πi·n/size) for every n below `size`, as pairs of re and im rounded from float64. */
export function twiddleTable(size: number): Float32Array {
  return new Float32Array(2 * size).map((_, index) => {
    const angle = (-2 * Math.PI * (index >> 1)) / size;
    return index % 2 === 0 ? Math.cos(angle) : Math.sin(angle);
  });
}
