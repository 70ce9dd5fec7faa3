type Work = () => unknown;

/** The times of pieces of work that take turns, in milliseconds, after one round to warm up. */
async function timesOf(works: Work[], runs: number): Promise<number[][]> {
  const times = works.map((): number[] => []);
  for (let run = 0; run <= runs; run++) {
    for (const [index, work] of works.entries()) {
      const began = performance.now();
      await work();
      if (run > 0) times[index].push(performance.now() - began);
    }
  }
  return times;
}

export async function medianMs(work: Work, runs: number = 5): Promise<number> {
  return median((await timesOf([work], runs))[0]);
}

/** The best time of each. Other load on the machine only adds time, and would blur their ratio. */
export async function sideBySideMs(works: Work[], runs: number = 15): Promise<number[]> {
  return (await timesOf(works, runs)).map((times) => Math.min(...times));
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
