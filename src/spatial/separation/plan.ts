// What a separation decided, as plain JSON from which its sources can be rendered again.
import * as v from 'valibot';
import { between, wholeBetween } from '../../core/schemas';
import { CONVENTIONS } from '../conventions';

/** Fourth order. */
export const MOST_CHANNELS = 25;
export const MOST_SOURCES = 32;
/** Bounds the memory that one block takes, over all its channels. */
export const MOST_BLOCK_SAMPLES = 2 ** 24;

export const FRAME_SIZES = [128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768, 65536];

const source = wholeBetween(0, MOST_SOURCES - 1);
const span = { startSample: wholeBetween(0, 2 ** 48), endSample: wholeBetween(0, 2 ** 48) };
const gain = between(-1e9, 1e9);
const gains = v.pipe(v.array(gain), v.maxLength(MOST_CHANNELS));

const direction = v.strictObject({
  azimuth: wholeBetween(-180, 180),
  elevation: wholeBetween(-90, 90),
});

/** A source is one weighted sum of the channels, and enters each channel with a plain gain. */
const matrixBlock = v.strictObject({
  ...span,
  model: v.literal('matrix'),
  parts: v.pipe(
    v.array(v.strictObject({ source, unmixing: gains, mixing: gains })),
    v.maxLength(MOST_CHANNELS),
  ),
});

/**
 * A source is known by its level in each frame. The filters follow from those levels in one pass
 * over the sound, and would take thousands of times the room to store.
 */
const activityBlock = v.strictObject({
  ...span,
  model: v.literal('activity'),
  frameSize: v.picklist(FRAME_SIZES),
  parts: v.pipe(
    v.array(
      v.strictObject({
        source,
        activity: v.pipe(v.string(), v.maxLength(8192), v.base64()),
        direction: v.optional(direction),
      }),
    ),
    v.maxLength(MOST_CHANNELS),
  ),
});

export const planEntries = {
  /** With a convention, gains refer to ACN order and N3D scaling. With none, to the file's channels. */
  convention: v.picklist([...CONVENTIONS, 'none']),
  /** In order of time. Where two overlap, one fades into the next. */
  blocks: v.pipe(v.array(v.variant('model', [matrixBlock, activityBlock])), v.maxLength(100_000)),
};

export type Plan = v.InferOutput<v.ObjectSchema<typeof planEntries, undefined>>;
export type MatrixBlock = v.InferOutput<typeof matrixBlock>;
export type ActivityBlock = v.InferOutput<typeof activityBlock>;
export type PlanBlock = MatrixBlock | ActivityBlock;
