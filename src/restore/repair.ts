import {
  patched,
  readChannels,
  shapeOf,
  type Patch,
  type Recording,
  type RecordingShape,
} from '../audio/recording';
import { remembered } from '../core/memo';
import { range } from '../core/numbers';
import { gridBlocks, hullOf, overlaps, widened, type Span } from '../core/span';
import type { Step } from '../flow/step';
import { readExcerpt } from './excerpt';
import { burstOf, byTime, type Defect } from './defect';
import { needsRoomTone, repairContext, repairExcerpt, type RepairPlan } from './repair-excerpt';
import { ROOM_TONE_SECONDS } from './room-tone/measure';

/** Events that start in the same stretch of this many samples are repaired together. */
const STRETCH = 1 << 17;

/** Both are off in repairs saved by version 0.1, which must sound as they did. */
export interface RepairSettings {
  /** Whether the steady background goes on through long bursts and dropouts. */
  readonly roomTone?: boolean;
  /** Whether a burst that has others near it is modelled on the sound between them. */
  readonly refineCrowds?: boolean;
}

interface Batch extends RepairPlan {
  readonly channel: number;
  /** The sound that it needs. */
  readonly span: Span;
}

/** In order of time, so that where two patches overlap the later knows of both events. */
function batchesOf(
  defects: readonly Defect[],
  { channelCount, sampleRate }: RecordingShape,
  { roomTone = false, refineCrowds = false }: RepairSettings,
): Batch[] {
  const stretches = new Map<number, Defect[]>();
  for (const defect of defects.toSorted(byTime)) {
    const key = Math.floor(defect.startSample / STRETCH) * channelCount + defect.channel;
    const members = stretches.get(key) ?? [];
    stretches.set(key, members);
    members.push(defect);
  }
  return [...stretches].map(([key, own]) => {
    // A tail at the highest rate is longer than one stretch.
    const around = range(4).flatMap((step) => stretches.get(key + (step - 2) * channelCount) ?? []);
    const context = (defect: Defect): Span => repairContext(defect, sampleRate);
    const reach = hullOf(own.map(context));
    const nearby = around.filter((defect) => overlaps(burstOf(defect), reach));
    const toned = roomTone ? own.filter((defect) => needsRoomTone(defect, sampleRate)) : [];
    const span = hullOf([
      ...own,
      ...nearby.map(context),
      ...toned.map((defect) => widened(burstOf(defect), Math.ceil(ROOM_TONE_SECONDS * sampleRate))),
    ]);
    const tails = around
      .filter((defect) => defect.kind === 'pulse')
      .filter((pulse) => overlaps(pulse, span));
    return { channel: own[0].channel, span, own, nearby, tails, toned, refineCrowds };
  });
}

/** The repaired samples of each event, and no others. */
async function* patchesOf(input: Recording, batches: readonly Batch[]): AsyncGenerator<Patch> {
  for (const batch of batches)
    yield* repairExcerpt(await readExcerpt(input, batch.channel, batch.span), batch);
}

/** A span of some channels, read once, since a block and its batches are mostly the same sound. */
async function heldPart(
  input: Recording,
  span: Span,
  channels: readonly number[],
): Promise<Recording> {
  const rows = await readChannels(input, span, channels);
  return {
    ...shapeOf(input),
    read(channel, startSample, length) {
      const from = startSample - span.startSample;
      return Promise.resolve(rows[channels.indexOf(channel)].slice(from, from + length));
    },
  };
}

export function repairStep(
  defects: readonly Defect[],
  shape: RecordingShape,
  settings: RepairSettings,
): Step {
  const channels = [...new Set(defects.map(({ channel }) => channel))].sort((a, b) => a - b);
  const byStretch = new Map<number, Batch[]>();
  for (const batch of batchesOf(defects, shape, settings)) {
    for (const { startSample } of gridBlocks([hullOf(batch.own)], STRETCH))
      remembered(byStretch, Math.floor(startSample / STRETCH), () => []).push(batch);
  }
  const batchesIn = (block: Span): Batch[] =>
    byStretch.get(Math.floor(block.startSample / STRETCH)) ?? [];
  const reachOf = (block: Span): Span =>
    hullOf([block, ...batchesIn(block).map(({ span }) => span)]);
  return {
    shape,
    rendering: {
      channels,
      blocks: gridBlocks(defects, STRETCH),
      needs: (block) => [reachOf(block)],
      async render(input, block) {
        const held = await heldPart(input, reachOf(block), channels);
        return patched(held, block, channels, patchesOf(held, batchesIn(block)));
      },
    },
  };
}
