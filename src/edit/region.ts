// Regions as the rest of the program sees them. Their geometry lies in transform/mask.
import * as v from 'valibot';
import type { RecordingShape } from '../audio/recording';
import { InputError, LimitError } from '../core/errors';
import { FREQUENCY_SCALES } from '../core/frequency-scale';
import { between, wholeBetween } from '../core/schemas';
import type { Region, Shape } from '../transform/mask/region';

export { regionCoverage } from '../transform/mask/coverage';
export type * from '../transform/mask/region';
export { regionBounds } from '../transform/mask/slabs';

export const MOST_HARMONICS = 64;

/** Counting every harmonic of a shape as one. */
const MOST_SHAPES = 1024;

/** The points of lassos and strokes, and the turns of bitmaps. */
const MOST_POINTS = 500_000;

export const MOST_SAMPLES = 2 ** 40;
const MOST_HZ = 1e7;

function listOf<Item>(
  item: v.GenericSchema<unknown, Item>,
  least: number,
  most: number,
): v.GenericSchema<unknown, Item[]> {
  return v.pipe(v.array(item), v.minLength(least), v.maxLength(most));
}

const sample = between(-MOST_SAMPLES, MOST_SAMPLES);
const scale = v.picklist(FREQUENCY_SCALES);
// The mel scale ends at −700 Hz.
const points = listOf(v.strictTuple([sample, between(-699, MOST_HZ)]), 1, MOST_POINTS);
const turns = v.pipe(
  listOf(wholeBetween(0, 1 << 16), 0, 1 << 16),
  v.check(
    (rows) => rows.length % 2 === 0 && rows.every((row, at) => at === 0 || row > rows[at - 1]),
    'a column must hold pairs of ascending rows',
  ),
);

const shapeSchema = v.pipe(
  v.variant('kind', [
    v.strictObject({
      kind: v.literal('box'),
      startSample: sample,
      endSample: sample,
      lowHz: between(-MOST_HZ, MOST_HZ),
      highHz: between(-MOST_HZ, MOST_HZ),
    }),
    v.strictObject({ kind: v.literal('lasso'), scale, points }),
    v.strictObject({
      kind: v.literal('stroke'),
      scale,
      points,
      radiusSamples: between(0.5, MOST_SAMPLES),
      radiusUnits: between(1e-6, MOST_HZ),
      softness: between(0, 1),
    }),
    v.strictObject({
      kind: v.literal('cells'),
      startSample: sample,
      samplesPerColumn: between(1, MOST_SAMPLES),
      hzPerRow: between(1e-3, MOST_HZ),
      columns: listOf(turns, 0, 1 << 16),
    }),
  ]),
  v.check(
    (box) => box.kind !== 'box' || (box.startSample <= box.endSample && box.lowHz <= box.highHz),
    'a box must not end before it starts',
  ),
  v.check(
    (stroke) =>
      stroke.kind !== 'stroke' ||
      stroke.scale === 'linear' ||
      stroke.radiusUnits <= (stroke.scale === 'log' ? 100 : 1e5),
    'the brush is far taller than any spectrum',
  ),
);

export const regionSchema: v.GenericSchema<unknown, Region> = v.strictObject({
  channels: v.pipe(
    listOf(wholeBetween(0, 255), 1, 256),
    v.check((channels) => new Set(channels).size === channels.length, 'a channel is named twice'),
  ),
  steps: listOf(
    v.variant('mode', [
      v.strictObject({ mode: v.picklist(['add', 'subtract', 'intersect']), shape: shapeSchema }),
      v.strictObject({ mode: v.literal('invert') }),
      v.strictObject({ mode: v.literal('harmonics'), count: wholeBetween(2, MOST_HARMONICS) }),
    ]),
    0,
    MOST_SHAPES,
  ),
  featherSamples: v.optional(between(0, MOST_SAMPLES)),
  featherHz: v.optional(between(0, MOST_HZ)),
});

function pointCount(shape: Shape): number {
  if (shape.kind === 'cells') return shape.columns.reduce((sum, { length }) => sum + length, 0);
  return shape.kind === 'box' ? 4 : shape.points.length;
}

/** Throws if a region names a channel that is not there, or is too intricate to work with. */
export function checkRegion(region: Region, { channelCount }: RecordingShape): void {
  const missing = region.channels.find((channel) => channel >= channelCount);
  if (missing !== undefined) {
    throw new InputError(`There is no channel ${missing + 1}: the recording has ${channelCount}.`);
  }
  let [shapes, points] = [0, 0];
  for (const step of region.steps) {
    if (step.mode === 'harmonics')
      [shapes, points] = [(shapes || 1) * step.count, points * step.count];
    else [shapes, points] = [shapes + 1, points + ('shape' in step ? pointCount(step.shape) : 0)];
  }
  if (shapes > MOST_SHAPES || points > MOST_POINTS) {
    throw new LimitError(
      `A selection holds up to ${MOST_SHAPES} shapes and ${MOST_POINTS} points, harmonics ` +
        'included. Edit it in parts, or use fewer harmonics.',
    );
  }
}

export function movedShape(shape: Shape, offset: number): Shape {
  switch (shape.kind) {
    case 'box':
      return {
        ...shape,
        startSample: shape.startSample + offset,
        endSample: shape.endSample + offset,
      };
    case 'cells':
      return { ...shape, startSample: shape.startSample + offset };
    default:
      return { ...shape, points: shape.points.map(([at, hz]) => [at + offset, hz]) };
  }
}

/** The part of a region that lies in the recording, `offsetSamples` later. */
export function movedRegion(
  region: Region,
  offsetSamples: number,
  recording: RecordingShape,
): Region {
  const { frameCount, sampleRate } = recording;
  const all: Shape = {
    kind: 'box',
    startSample: 0,
    endSample: frameCount,
    lowHz: 0,
    highHz: sampleRate / 2,
  };
  const steps = [...region.steps, { mode: 'intersect' as const, shape: all }];
  return {
    ...region,
    steps: steps.map((step) =>
      'shape' in step ? { ...step, shape: movedShape(step.shape, offsetSamples) } : step,
    ),
  };
}
