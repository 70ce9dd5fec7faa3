import * as v from 'valibot';
import { between } from '../../core/schemas';

export const MOST_GAIN_DB = 200;

/** `before` and `after` are peaks in dBFS or loudnesses in LUFS, as the target is. */
export interface Normalisation {
  readonly gainDb: number;
  readonly before: number;
  readonly after: number;
  /** Of the result. */
  readonly truePeak: number;
  /** Absent where gain alone was enough. */
  readonly limiter?: {
    /** The deepest gain reduction. */
    readonly mostDb: number;
    /** Of the time in which it acts. */
    readonly share: number;
  };
}

/** Wider than the range of float32. */
const level = between(-1000, 1000);

export const normalisationSchema: v.GenericSchema<unknown, Normalisation> = v.strictObject({
  gainDb: between(-1000, MOST_GAIN_DB),
  before: level,
  after: level,
  truePeak: level,
  limiter: v.optional(v.strictObject({ mostDb: level, share: between(0, 1) })),
});
