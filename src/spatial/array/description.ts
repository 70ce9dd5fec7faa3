// A spherical microphone array, as its JSON file describes it.
import * as v from 'valibot';
import { parseJson, validated, type JsonFile } from '../../core/json';
import type { Direction } from '../harmonics';

const MOST_MICROPHONES = 64;

export const ARRAY_FILE: JsonFile = { noun: 'array description', mostBytes: 2 ** 20 };

const within = (least: number, most: number, unit: string): v.GenericSchema<number> => {
  const message = `it takes ${unit} from ${least} to ${most}`;
  return v.pipe(v.number(message), v.minValue(least, message), v.maxValue(most, message));
};

const sphereSchema = v.strictObject({
  radius: within(0.002, 0.5, 'metres'),
  baffle: v.picklist(['rigid', 'open']),
  /** Cardioids point away from the centre. */
  pattern: v.picklist(['omni', 'cardioid']),
  microphones: v.pipe(
    v.array(
      v.strictObject({
        azimuth: within(-360, 360, 'degrees'),
        elevation: within(-90, 90, 'degrees'),
      }),
    ),
    v.nonEmpty('a sphere needs at least one microphone'),
  ),
});

type Sphere = v.InferOutput<typeof sphereSchema>;

/** Concentric spheres. The recording's channels are their microphones, in the order given. */
export interface MicrophoneArray {
  readonly name?: string;
  readonly spheres: readonly Sphere[];
}

export type Microphone = Direction & Pick<Sphere, 'radius' | 'pattern'>;

export function microphonesOf({ spheres }: MicrophoneArray): Microphone[] {
  return spheres.flatMap(({ radius, pattern, microphones }) =>
    microphones.map((direction) => ({ ...direction, radius, pattern })),
  );
}

/** 0 for an array that is open throughout. */
export function rigidRadiusOf({ spheres }: MicrophoneArray): number {
  return Math.max(0, ...spheres.map(({ radius, baffle }) => (baffle === 'rigid' ? radius : 0)));
}

export const arraySchema = v.pipe(
  v.strictObject({
    name: v.optional(v.string()),
    spheres: v.pipe(v.array(sphereSchema), v.maxLength(MOST_MICROPHONES)),
  }),
  v.check((array) => {
    const count = microphonesOf(array).length;
    return count >= 4 && count <= MOST_MICROPHONES;
  }, `an array has 4 to ${MOST_MICROPHONES} microphones`),
  v.check(
    (array) => array.spheres.every(({ radius }) => radius >= rigidRadiusOf(array)),
    'some microphones lie inside the rigid sphere',
  ),
);

export function parseArray(content: Uint8Array | string): MicrophoneArray {
  return validated(arraySchema, parseJson(content, ARRAY_FILE), ARRAY_FILE.noun);
}
