/** The median time of `work` in milliseconds, after one run to warm up. */
export async function medianMs(work: () => unknown, runs: number = 5): Promise<number> {
  await work();
  const times: number[] = [];
  for (let run = 0; run < runs; run++) {
    const began = performance.now();
    await work();
    times.push(performance.now() - began);
  }
  return median(times);
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function ms(milliseconds: number): string {
  return `${Number(milliseconds.toPrecision(3))} ms`;
}

export function times(ratio: number): string {
  return `${Number(ratio.toPrecision(3))}×`;
}

export interface Row {
  readonly work: string;
  readonly burin: string;
  readonly peer?: string;
  readonly result?: string;
}
