import * as v from 'valibot';
import { between } from '../../core/schemas';
import { levelInWords } from '../../core/words';
import { LEAST_TICK_LENGTH, MOST_TICK_LENGTH, SHAPE_COUNT } from './scale';

export const FAINTEST_DB = -120;
/** The evidence that a tick needs. From 10 to 20 the gain on music moves by under 1 dB. */
export const USUAL_THRESHOLD = 13;

export interface Crackle {
  readonly isPresent: boolean;
  /** In each channel. */
  readonly ticksPerSecond: number;
  /** Against the whole sound. */
  readonly levelDb: number;
  readonly shapes: readonly (readonly number[])[];
}

const shapeSchema = v.pipe(
  v.array(between(-1, 1)),
  v.minLength(LEAST_TICK_LENGTH),
  v.maxLength(MOST_TICK_LENGTH),
);

export const crackleSchema: v.GenericSchema<unknown, Crackle> = v.object({
  isPresent: v.boolean(),
  ticksPerSecond: between(0, 1e6),
  levelDb: between(FAINTEST_DB, 0),
  shapes: v.pipe(
    v.array(shapeSchema),
    v.length(SHAPE_COUNT),
    v.check(
      (shapes) => shapes.every(({ length }) => length === shapes[0].length),
      'The shapes differ in length',
    ),
  ),
});

export function crackleInWords({ ticksPerSecond, levelDb }: Crackle): string {
  return `About ${Number(ticksPerSecond.toPrecision(2))} ticks a second, ${levelInWords(levelDb)}.`;
}
