// Tails with a formula: a few damped resonances, or one whose pitch glides.
// Times are in knots and frequencies in cycles a knot, which are close to ms and kHz.
import { clamp } from '../../core/numbers';
import { dot } from '../../dsp/statistics';
import { MOST_KNOTS } from './knots';
import { combine, regress, type Regression, type Whitening } from './whitening';

/** `[frequency, decay]` or, for a glide, `[first frequency, decay, last frequency, glide time]`. */
type Mode = readonly number[];

export interface Ringing {
  readonly modes: readonly Mode[];
  /** Whether every mode starts from zero, as it does after a blow. */
  readonly fromRest: boolean;
}

export interface RingingFit extends Ringing, Regression {
  /** The misfit with a price on each parameter: about −2 ln of the evidence. */
  readonly cost: number;
}

const LEAST = [0.001, 3, 0.001, 4];
const MOST = [0.22, 130, 0.22, 300];
const MOST_MODES = 3;
const MOST_STEPS = 12;

export const PLAIN_MODES: Mode[] = [4, 14, 24, 36, 50, 66, 84, 104, 126, 150].flatMap((hz) =>
  [12, 40].map((decay) => [hz / 1000, decay]),
);
const GLIDING_MODES: Mode[] = [25, 60, 85, 115, 150].flatMap((first) =>
  [15, 25, 40, 80].flatMap((last) =>
    [10, 20, 40].map((time) => [first / 1000, 40, last / 1000, time]),
  ),
);

/** The mode's sine, and its cosine unless it starts from rest. */
export function shapesOf(
  [first, decay, last = first, time = 1]: Mode,
  fromRest: boolean,
): Float64Array[] {
  const sine = new Float64Array(MOST_KNOTS);
  const cosine = new Float64Array(MOST_KNOTS);
  const [fading, settling] = [Math.exp(-1 / decay), Math.exp(-1 / time)];
  for (let t = 0, level = 1, glide = 1; t < MOST_KNOTS && level > 1e-4; t++) {
    const phase = 2 * Math.PI * (last * t + (first - last) * time * (1 - glide));
    sine[t] = level * Math.sin(phase);
    if (!fromRest) cosine[t] = level * Math.cos(phase);
    level *= fading;
    glide *= settling;
  }
  return fromRest ? [sine] : [sine, cosine];
}

export function curveOf({ modes, fromRest, weights }: RingingFit): Float64Array {
  return combine(
    modes.flatMap((mode) => shapesOf(mode, fromRest)),
    weights,
  );
}

export class RingingSearch {
  private readonly columns = new Map<Mode, Float64Array[]>();
  private readonly energy: number;

  /** `variance` is that of a mode's amplitude, before anything is seen. */
  constructor(
    private readonly whitening: Whitening,
    private readonly variance: number,
  ) {
    this.energy = dot(whitening.target, whitening.target);
  }

  /** The fit with the most evidence, of every family. */
  best(): RingingFit {
    const fits = [this.withAnother([], GLIDING_MODES)];
    let modes: readonly Mode[] = [];
    while (modes.length < MOST_MODES) {
      const fit = this.withAnother(modes, PLAIN_MODES);
      fits.push(fit);
      modes = fit.modes;
    }
    return fits
      .flatMap((fit) => [fit, this.refine({ modes: fit.modes, fromRest: true })])
      .reduce((best, fit) => (fit.cost < best.cost ? fit : best));
  }

  /** Levenberg–Marquardt on the logarithms of the parameters, with the amplitudes solved for. */
  private refine(start: Ringing): RingingFit {
    const nudge = 1e-4;
    let best = this.fit(start);
    let stepVariance = 0.1;
    for (let step = 0; step < MOST_STEPS; step++) {
      const from = best;
      const slopes = from.modes.flat().map((_, moved) => {
        const { residual } = this.fit(scaled(from, (index) => (index === moved ? nudge : 0)));
        for (let n = 0; n < residual.length; n++)
          residual[n] = (from.residual[n] - residual[n]) / nudge;
        return residual;
      });
      for (let attempt = 0; attempt < 6 && best === from; attempt++) {
        const { weights } = regress(slopes, from.residual, stepVariance);
        const next = this.fit(scaled(from, (index) => weights[index]));
        if (next.misfit < from.misfit) best = next;
        stepVariance *= best === from ? 0.1 : 3;
      }
      if (from.misfit - best.misfit < 5e-4 * from.misfit) break;
    }
    return best;
  }

  private withAnother(modes: readonly Mode[], choices: readonly Mode[]): RingingFit {
    const starts = choices.map((mode) => this.fit({ modes: [...modes, mode], fromRest: false }));
    return this.refine(starts.reduce((best, fit) => (fit.misfit < best.misfit ? fit : best)));
  }

  private fit({ modes, fromRest }: Ringing): RingingFit {
    const columns = modes.flatMap((mode) => this.columnsOf(mode).slice(0, fromRest ? 1 : 2));
    const regression = regress(columns, this.whitening.target, this.variance);
    const count = columns.length + modes.flat().length;
    const price = Math.log(8 + Math.max(0, this.energy - regression.misfit) / count);
    return { modes, fromRest, ...regression, cost: regression.misfit + count * price };
  }

  private columnsOf(mode: Mode): Float64Array[] {
    const columns =
      this.columns.get(mode) ?? shapesOf(mode, false).map((shape) => this.whitening.apply(shape));
    this.columns.set(mode, columns);
    return columns;
  }
}

/** Multiplies each parameter by e^change. A mode that stays as it is keeps its identity. */
function scaled({ modes, fromRest }: Ringing, change: (index: number) => number): Ringing {
  let index = 0;
  const moved = modes.map((mode) => {
    const next = mode.map((value, k) =>
      clamp(value * Math.exp(change(index++)), LEAST[k], MOST[k]),
    );
    return next.every((value, k) => value === mode[k]) ? mode : next;
  });
  return { modes: moved, fromRest };
}
