import type { Recording } from '../../audio/recording';
import { checkpoint, stepOf, type Job } from '../../core/job';
import type { Defect } from '../defect';
import { defectOf, searchMargin, tailAfter } from '../find';
import { append, type ChannelFindings } from '../search';
import {
  amplitude,
  blockNumbers,
  blockSizes,
  excitationPower,
  lessRunningMedian,
  trebleMagnitude,
} from './blocks';
import { burstWithin, peaksOf, strengthOf } from './locate';

const RECIPES = {
  a: { measure: amplitude, median: false },
  b: { measure: trebleMagnitude, median: false },
  c: { measure: excitationPower, median: false },
  'b-median': { measure: trebleMagnitude, median: true },
  'c-median': { measure: excitationPower, median: true },
};

/** An event for each flagged block that is higher than its neighbours. */
export async function searchByBlocks(
  recording: Recording,
  channel: number,
  method: keyof typeof RECIPES,
  least: number,
  job: Job,
): Promise<ChannelFindings> {
  const { measure, median } = RECIPES[method];
  const { length, hop } = blockSizes(recording.sampleRate);
  const numbers = await blockNumbers(recording, channel, measure, stepOf(job, 0, 0.5));
  const curve = median ? lessRunningMedian(numbers) : numbers;
  const defects: Defect[] = [];
  for (const point of peaksOf(curve, least, 1)) {
    checkpoint(job, 0.5 + point / curve.length / 2);
    const span = { startSample: point * hop, endSample: point * hop + length };
    const { excerpt, burst } = await burstWithin(
      recording,
      channel,
      span,
      searchMargin(recording.sampleRate),
    );
    append(defects, {
      ...defectOf(excerpt, burst, tailAfter(excerpt, burst, [])),
      strength: strengthOf(curve[point]),
    });
  }
  return { defects, curve, hop };
}
