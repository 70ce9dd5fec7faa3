import { directionOf, type Direction } from '../harmonics';
import type { MicrophoneArray } from './description';

const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

const ICOSAHEDRON: Direction[] = [1, -1].flatMap((short) =>
  [GOLDEN_RATIO, -GOLDEN_RATIO].flatMap((long) => [
    directionOf(0, short, long),
    directionOf(short, long, 0),
    directionOf(long, 0, short),
  ]),
);

/** Front left up, front right down, back left down, back right up. */
const TETRAHEDRON: Direction[] = [
  directionOf(1, 1, 1),
  directionOf(1, -1, -1),
  directionOf(-1, 1, -1),
  directionOf(-1, -1, 1),
];

export const PRESET_NAMES = ['tetrahedral', 'dual-sphere-24'] as const;
export type PresetName = (typeof PRESET_NAMES)[number];

const PRESETS: Record<PresetName, MicrophoneArray> = {
  tetrahedral: {
    name: 'Tetrahedral A-format',
    spheres: [{ radius: 0.0147, baffle: 'open', pattern: 'cardioid', microphones: TETRAHEDRON }],
  },
  'dual-sphere-24': {
    name: 'Dual sphere of Epain, Jin and van Schaik',
    spheres: [
      { radius: 0.03, baffle: 'rigid', pattern: 'omni', microphones: ICOSAHEDRON },
      { radius: 0.15, baffle: 'open', pattern: 'omni', microphones: ICOSAHEDRON },
    ],
  },
};

export const ARRAY_PRESETS: ReadonlyMap<string, MicrophoneArray> = new Map(Object.entries(PRESETS));

export function arrayOf(array: PresetName | MicrophoneArray): MicrophoneArray {
  return typeof array === 'string' ? PRESETS[array] : array;
}
