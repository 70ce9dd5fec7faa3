// Changing the level of separated sources within their recording, which keeps its convention.
import * as v from 'valibot';
import { readChannels, type RecordingShape } from '../audio/recording';
import { InputError } from '../core/errors';
import { gainToDb, range } from '../core/numbers';
import { overlaps, shifted, type Span } from '../core/span';
import { rigidShift, type OperationKind } from '../flow/operation-kind';
import type { Step } from '../flow/step';
import { channelMap } from './conventions';
import { unpackActivity } from './separation/activity';
import {
  MOST_BLOCK_SAMPLES,
  MOST_CHANNELS,
  MOST_SOURCES,
  planEntries,
  type PlanBlock,
} from './separation/plan';
import { remixOf } from './separation/render';
import { frameCountOf } from '../dsp/spectra';

const MOST_GAIN = 16;

const schema = v.strictObject({
  kind: v.literal('scene'),
  /** A factor for each source: 1 leaves it as it is, and 0 takes it out. */
  gains: v.pipe(
    v.array(v.pipe(v.number(), v.minValue(0), v.maxValue(MOST_GAIN))),
    v.maxLength(MOST_SOURCES),
  ),
  ...planEntries,
});

export type SceneOperation = v.InferOutput<typeof schema>;

function blockFits(
  block: PlanBlock,
  sourceCount: number,
  { channelCount, frameCount }: RecordingShape,
): boolean {
  const length = block.endSample - block.startSample;
  if (length <= 0 || block.endSample > frameCount || length * channelCount > MOST_BLOCK_SAMPLES)
    return false;
  const sources = block.parts.map(({ source }) => source);
  if (sources.length > channelCount || sources.some((source) => source >= sourceCount))
    return false;
  return block.model === 'matrix'
    ? block.parts.every(
        ({ mixing, unmixing }) =>
          mixing.length === channelCount && unmixing.length === channelCount,
      )
    : block.parts.every(
        ({ activity }) =>
          unpackActivity(activity)[0].length === frameCountOf(length, block.frameSize),
      );
}

/** Whether a block follows on from the one before, and stays clear of the one before that. */
function isInSequence(block: Span, index: number, blocks: readonly Span[]): boolean {
  if (index === 0) return true;
  const [previous, earlier] = [blocks[index - 1], blocks[index - 2]];
  return (
    block.startSample > previous.startSample &&
    block.endSample > previous.endSample &&
    block.startSample >= (earlier?.endSample ?? 0)
  );
}

/** Each block runs to where the next of the plan starts, so it needs no more than two of them. */
function step(operation: SceneOperation, shape: RecordingShape): Step {
  const { gains, blocks: planned } = operation;
  const changed = planned.filter(({ parts }) => parts.some(({ source }) => gains[source] !== 1));
  const blocks = changed.map(({ startSample, endSample }, index) => ({
    startSample,
    endSample: Math.min(endSample, changed[index + 1]?.startSample ?? Infinity),
  }));
  return {
    shape,
    rendering: {
      channels: range(shape.channelCount),
      blocks,
      needs: (block) => changed.filter((one) => overlaps(one, block)),
      render: (input, block) => readChannels(remixOf(input, operation, gains), block),
    },
  };
}

export const sceneKind: OperationKind<SceneOperation> = {
  schema,
  step,

  check({ convention, blocks, gains }, recording) {
    channelMap(recording.channelCount, convention);
    const fits = blocks.every((block) => blockFits(block, gains.length, recording));
    if (!fits || !blocks.every(isInSequence) || recording.channelCount > MOST_CHANNELS) {
      throw new InputError('The separated sources do not fit this recording. Separate it again.');
    }
  },

  describe({ gains }) {
    const changed = range(gains.length).filter((source) => gains[source] !== 1);
    if (changed.length !== 1) return `Rebalance ${changed.length} sources`;
    const [gain, name] = [gains[changed[0]], `source ${changed[0] + 1}`];
    if (gain === 0) return `Remove ${name}`;
    const db = Number(Math.abs(gainToDb(gain)).toFixed(1));
    return `${gain < 1 ? 'Lower' : 'Raise'} ${name} by ${db} dB`;
  },

  moved: (operation, move) => ({
    ...operation,
    blocks: operation.blocks.map((block) => ({
      ...block,
      ...shifted(block, rigidShift(move, block)),
    })),
  }),
};
