// The three ways to separate a segment, behind one interface, and the choice between them.
import type { Job } from '../../core/job';
import type { Span } from '../../core/span';
import type { Bearing } from '../arrivals';
import { packActivity } from './activity';
import { beamSources } from './beam-sources';
import type { Segment, Sighting } from './segment';
import { icaSources, type IcaFindings, type MatrixSighting } from './ica-sources';
import { ivaFrameSize, ivaSources } from './iva-sources';
import type { Method } from './options';
import type { PlanBlock } from './plan';

/** Below this confidence a direction is too vague to sort single bins by. */
const TRUSTED_DIRECTION = 0.7;

export interface BlockTask {
  readonly segment: Segment;
  readonly span: Span;
  readonly bearings: readonly Bearing[];
  readonly seed: number;
  /** How many sources the segment is known to hold. */
  readonly sourceCount?: number;
}

export interface Findings {
  readonly sightings: Sighting[];
  /** Its parts match the sightings in order, and still have to be given their sources' numbers. */
  readonly planned: PlanBlock;
  readonly hasConverged: boolean;
}

function matrixFindings(
  span: Span,
  sightings: MatrixSighting[],
  hasConverged: boolean = true,
): Findings {
  // Single precision is all that rendering uses, and it halves a project's size.
  const short = (gains: number[]): number[] => gains.map((gain) => Number(gain.toPrecision(8)));
  const parts = sightings.map(({ unmixing, mixing }, source) => ({
    source,
    unmixing: short(unmixing),
    mixing: short(mixing),
  }));
  return { sightings, planned: { ...span, model: 'matrix', parts }, hasConverged };
}

export function icaFindings(span: Span, { sightings, hasConverged }: IcaFindings): Findings {
  return matrixFindings(span, hasConverged ? sightings : [], hasConverged);
}

export function findSources(method: Method, task: BlockTask, job: Job): Findings {
  const { segment, span, bearings } = task;
  if (method === 'beam') return matrixFindings(span, beamSources(segment, bearings));
  if (method === 'fastica') return icaFindings(span, icaSources(segment, task.seed, job));
  const found = ivaSources(segment, bearings, task.sourceCount, job);
  const parts = found.map(({ activity, direction, confidence }, source) => ({
    source,
    activity: packActivity(activity),
    ...(direction && confidence > TRUSTED_DIRECTION && { direction }),
  }));
  return {
    sightings: found.map(({ direction, confidence, powers, signature }) => ({
      direction,
      confidence,
      powers,
      signature,
    })),
    planned: { ...span, model: 'activity', frameSize: ivaFrameSize(segment), parts },
    hasConverged: true,
  };
}
