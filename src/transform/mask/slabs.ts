// Where a region can lie, from the bounds of its shapes alone: exact for boxes, generous otherwise.
import type { RecordingShape } from '../../audio/recording';
import { clamp, range } from '../../core/numbers';
import { overlaps, type Span } from '../../core/span';
import { geometryOf } from './geometry';
import { shapesOf, type Bounds, type Region, type Shape, type Step } from './region';

export type HzInterval = readonly [lowHz: number, highHz: number];

/** A span in which the region stays within some bands, which ascend and do not touch. */
export interface Slab extends Span {
  readonly bands: readonly HzInterval[];
}

export function unionOf(bands: readonly HzInterval[]): HzInterval[] {
  const union: [number, number][] = [];
  for (const [lowHz, highHz] of bands.toSorted((a, b) => a[0] - b[0])) {
    const last = union.at(-1);
    if (last && lowHz <= last[1]) last[1] = Math.max(last[1], highHz);
    else union.push([lowHz, highHz]);
  }
  return union;
}

function complementOf(bands: readonly HzInterval[], nyquistHz: number): HzInterval[] {
  return range(bands.length + 1)
    .map((gap): HzInterval => [bands[gap - 1]?.[1] ?? 0, bands[gap]?.[0] ?? nyquistHz])
    .filter(([lowHz, highHz]) => lowHz < highHz);
}

/** The whole samples whose centres lie within a shape's bounds. */
export function spanOf(shape: Shape): Span {
  const { startSample, endSample } = geometryOf(shape).bounds;
  return { startSample: Math.floor(startSample + 0.5), endSample: Math.ceil(endSample - 0.5) };
}

function bandsWithin(span: Span, steps: readonly Step[], nyquistHz: number): HzInterval[] {
  const not = (bands: HzInterval[]): HzInterval[] => complementOf(bands, nyquistHz);
  const audible = (lowHz: number, highHz: number): HzInterval[] => {
    const band: HzInterval = [clamp(lowHz, 0, nyquistHz), clamp(highHz, 0, nyquistHz)];
    return band[0] < band[1] ? [band] : [];
  };
  const harmonics = (bands: HzInterval[], count: number): HzInterval[] =>
    unionOf(
      range(count).flatMap((h) => bands.flatMap(([a, b]) => audible(a * (h + 1), b * (h + 1)))),
    );

  let maybe: HzInterval[] = [];
  let surely: HzInterval[] = [];
  for (const step of steps) {
    if (step.mode === 'invert') [maybe, surely] = [not(surely), not(maybe)];
    else if (step.mode === 'harmonics') {
      [maybe, surely] = [harmonics(maybe, step.count), harmonics(surely, step.count)];
    } else if (overlaps(spanOf(step.shape), span)) {
      const { lowHz, highHz } = geometryOf(step.shape).bounds;
      const outer = audible(lowHz, highHz);
      const inner = step.shape.kind === 'box' ? outer : [];
      const without = (bands: HzInterval[], cut: HzInterval[]): HzInterval[] =>
        not(unionOf([...not(bands), ...cut]));
      if (step.mode === 'add') {
        [maybe, surely] = [unionOf([...maybe, ...outer]), unionOf([...surely, ...inner])];
      } else if (step.mode === 'subtract') {
        [maybe, surely] = [without(maybe, inner), without(surely, outer)];
      } else [maybe, surely] = [without(maybe, not(outer)), without(surely, not(inner))];
    } else if (step.mode === 'intersect') [maybe, surely] = [[], []];
  }
  return maybe;
}

/** Cuts a span wherever one of `cutters` starts or ends. */
export function cutBy(span: Span, cutters: readonly Span[]): Span[] {
  const within = cutters
    .flatMap(({ startSample, endSample }) => [startSample, endSample])
    .filter((sample) => sample > span.startSample && sample < span.endSample);
  const cuts = [...new Set([span.startSample, ...within, span.endSample])].sort((a, b) => a - b);
  return cuts.slice(1).map((endSample, index) => ({ startSample: cuts[index], endSample }));
}

/** In order of time, and within the recording. No sample outside them belongs to the region. */
export function slabsOf(region: Region, { frameCount, sampleRate }: RecordingShape): Slab[] {
  return cutBy({ startSample: 0, endSample: frameCount }, shapesOf(region).map(spanOf))
    .map((span) => ({ ...span, bands: bandsWithin(span, region.steps, sampleRate / 2) }))
    .filter(({ bands }) => bands.length > 0);
}

/** The least box of whole samples known to hold a region, or nothing where it is empty. */
export function regionBounds(region: Region, recording: RecordingShape): Bounds | undefined {
  const slabs = slabsOf(region, recording);
  if (slabs.length === 0) return undefined;
  const bands = unionOf(slabs.flatMap((slab) => slab.bands));
  return {
    startSample: slabs[0].startSample,
    endSample: slabs[slabs.length - 1].endSample,
    lowHz: bands[0][0],
    highHz: bands[bands.length - 1][1],
  };
}
