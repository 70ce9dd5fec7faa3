// The reduction curve: how much more or less than the reduction is taken at each frequency.
import * as v from 'valibot';
import { InputError } from '../../core/errors';
import { dbToGain } from '../../core/numbers';
import { parseDb, parseFrequency } from '../../core/quantities';
import { between } from '../../core/schemas';

export interface CurvePoint {
  readonly hz: number;
  readonly db: number;
}

/** In rising order. It runs straight between points on a logarithmic axis, and level beyond them. */
export type Curve = readonly CurvePoint[];

export const MOST_REDUCTION_DB = 60;
export const MOST_POINTS = 24;
const HIGHEST_HZ = 384000;

export const curveSchema: v.GenericSchema<unknown, Curve> = v.pipe(
  v.array(
    v.strictObject({
      hz: between(1, HIGHEST_HZ),
      db: between(-MOST_REDUCTION_DB, MOST_REDUCTION_DB),
    }),
  ),
  v.maxLength(MOST_POINTS),
  v.check(
    (points) => points.every(({ hz }, index) => hz > (points[index - 1]?.hz ?? 0)),
    'The frequencies of a curve rise',
  ),
);

export function parseCurve(text: string): Curve {
  const points = text.split(',').map((point) => {
    const parts = point.split(':');
    if (parts.length !== 2)
      throw new InputError(`"${point}" is not a frequency and a level, such as 4000:-6.`);
    return { hz: parseFrequency(parts[0]), db: parseDb(parts[1]) };
  });
  const curve = points.sort((a, b) => a.hz - b.hz);
  if (v.is(curveSchema, curve)) return curve;
  throw new InputError(
    `A curve has up to ${MOST_POINTS} different frequencies from 1 Hz to ${HIGHEST_HZ / 1000} kHz, each within ±${MOST_REDUCTION_DB} dB.`,
  );
}

export function formatCurve(curve: Curve): string {
  return curve.map(({ hz, db }) => `${hz}:${db}`).join();
}

export interface Reduction {
  readonly reduction: number;
  readonly curve?: Curve;
}

/** How far the noise is lowered at a frequency, in dB. */
export function reductionAt({ reduction, curve = [] }: Reduction, hz: number): number {
  const below = curve.findLast((point) => point.hz <= hz);
  const above = curve.find((point) => point.hz > hz);
  const offset =
    below && above
      ? below.db + ((above.db - below.db) * Math.log(hz / below.hz)) / Math.log(above.hz / below.hz)
      : ((below ?? above)?.db ?? 0);
  return Math.max(0, reduction + offset);
}

/** The least gain of each bin. What remains under it is the same noise, only quieter. */
export function floorGains(settings: Reduction, size: number, sampleRate: number): Float32Array {
  return new Float32Array(size / 2 + 1).map((_, bin) =>
    dbToGain(-reductionAt(settings, (bin * sampleRate) / size)),
  );
}
