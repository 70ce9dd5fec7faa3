// Our detector, over a whole recording.
import type { Recording } from '../audio/recording';
import { checkpoint, type Job } from '../core/job';
import { range } from '../core/numbers';
import { capacityOf, inOrder, poolOf } from '../core/parallel';
import { blocksOf, widened } from '../core/span';
import { readExcerpt } from './excerpt';
import { burstOf, type Defect } from './defect';
import { searchMargin, type Findings } from './find';
import { task as findTask } from './find.task';
import { cellLength, curveHop, FRAME_CELLS } from './scan';
import type { Unrepairable } from './unrepairable';

/** About 12 s. The margins on either side add a seventh. */
const BLOCK_FRAMES = 256;

/** Clipped crests this close together are listed as one passage. */
const PASSAGE_SECONDS = 2;

/** What a detector makes of one channel. */
export interface ChannelFindings extends Findings {
  /** Samples from one point of the curve to the next. */
  readonly hop: number;
}

/** Adds an event that starts later than the rest, trimmed so that no two bursts overlap. */
export function append(defects: Defect[], defect: Defect): void {
  const last = defects.at(-1);
  const startSample = Math.max(defect.startSample, last ? burstOf(last).endSample : 0);
  const latest = defect.kind === 'pulse' ? defect.tail.startSample : defect.endSample;
  if (startSample < latest) defects.push({ ...defect, startSample });
}

function appendJoined(list: Unrepairable[], damage: Unrepairable, sampleRate: number): void {
  const index = list.findLastIndex(({ kind }) => kind === damage.kind);
  const joins =
    damage.kind === 'clipping' &&
    damage.startSample - list[index]?.endSample < PASSAGE_SECONDS * sampleRate;
  if (joins) list[index] = { ...list[index], endSample: damage.endSample };
  else list.push(damage);
}

export async function searchChannels(
  recording: Recording,
  leastStrength: number,
  job: Job,
): Promise<ChannelFindings[]> {
  const { sampleRate, frameCount, channelCount } = recording;
  const hop = curveHop(sampleRate);
  const frame = FRAME_CELLS * cellLength(sampleRate);
  const channels = range(channelCount).map(() => ({
    defects: [] as Defect[],
    unrepairable: [] as Unrepairable[],
    curve: new Float32Array(Math.ceil(frameCount / hop)),
    hop,
  }));
  const wholeFrames = { startSample: 0, endSample: frame * Math.ceil(frameCount / frame) };
  const tasks = [...blocksOf(wholeFrames, BLOCK_FRAMES * frame)].flatMap((span) =>
    range(channelCount).map((channel) => ({ span, channel })),
  );
  const pool = poolOf(job);
  const results = inOrder(tasks, capacityOf(pool), async ({ span, channel }) => {
    checkpoint(job, span.startSample / frameCount);
    const excerpt = await readExcerpt(recording, channel, widened(span, searchMargin(sampleRate)));
    return { span, channel, found: await pool.run(findTask, { excerpt, leastStrength }) };
  });
  for await (const { span, channel, found } of results) {
    const { defects, unrepairable, curve } = channels[channel];
    for (const damage of found.unrepairable ?? []) appendJoined(unrepairable, damage, sampleRate);
    for (const defect of found.defects) append(defects, defect);
    const offset = span.startSample / hop;
    curve.set(found.curve.subarray(0, curve.length - offset), offset);
  }
  return channels;
}
