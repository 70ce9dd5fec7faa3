// Random regions and operations, and a plain account of which points a region holds.
import fc from 'fast-check';
import { FREQUENCY_SCALES, hzToUnits } from '../../src/core/frequency-scale';
import { range } from '../../src/core/numbers';
import { regionOperation } from '../../src/edit/operation';
import { regionBounds } from '../../src/edit/region';
import { geometryOf } from '../../src/transform/mask/geometry';
import { box, lasso, stroke } from './regions';

const whole = (min, max) => fc.noBias(fc.integer({ min, max }));

/** With `thin: false` there are only shapes that a picture of 80 by 60 pixels can show as they are. */
function arbitraryShape({ frameCount, sampleRate }, thin) {
  const point = fc.tuple(whole(-100, frameCount + 100), whole(-100, sampleRate / 2 + 500));
  const scale = fc.constantFrom(...FREQUENCY_SCALES);
  const length = thin
    ? fc.oneof(whole(1, 9), whole(1, frameCount / 2))
    : whole(400, frameCount / 2);
  const radiusUnits = { linear: 1500, log: 1, mel: 600 };
  const boxes = fc
    .tuple(point, length, whole(1000, sampleRate / 2))
    .map(([[at, hz], samples, height]) => box(at, at + samples, hz, hz + height));
  const strokes = fc
    .tuple(fc.array(point, { minLength: 1, maxLength: 3 }), length, whole(0, 10), scale)
    .map(([points, width, soft, on]) => stroke(points, width / 2, radiusUnits[on], soft / 10, on));
  const lassos = fc
    .tuple(fc.array(point, { minLength: 3, maxLength: 6 }), scale)
    .map(([points, on]) => lasso(points, on))
    .filter(
      (shape) => thin || (geometryOf(shape).grainSamples > 200 && geometryOf(shape).grainHz > 800),
    );
  const column = fc.uniqueArray(whole(0, 17), { minLength: 4, maxLength: 4 });
  const cells = fc.record({
    kind: fc.constant('cells'),
    startSample: whole(0, frameCount),
    samplesPerColumn: whole(thin ? 1 : 400, 800),
    hzPerRow: fc.constant(sampleRate / 32),
    columns: fc.array(
      column.map((rows) => rows.toSorted((a, b) => a - b)),
      { maxLength: 4 },
    ),
  });
  return fc.oneof(boxes, strokes, lassos, cells);
}

export function arbitraryRegion(recording, { thin = true } = {}) {
  const shape = arbitraryShape(recording, thin);
  const step = fc.oneof(
    {
      weight: 4,
      arbitrary: fc.record({ mode: fc.constantFrom('add', 'subtract', 'intersect'), shape }),
    },
    { weight: 1, arbitrary: fc.constantFrom({ mode: 'invert' }, { mode: 'harmonics', count: 3 }) },
  );
  return fc
    .tuple(
      fc.subarray(range(recording.channelCount), { minLength: 1 }),
      shape,
      fc.array(step, { maxLength: 2 }),
    )
    .map(([channels, first, rest]) => ({
      channels,
      steps: [{ mode: 'add', shape: first }, ...rest],
    }));
}

/** Any operation on a region that fits the recording. Frames are short, to keep tests quick. */
export function arbitraryOperation(recording) {
  const action = fc.oneof(
    fc.record({ kind: fc.constant('gain'), gainDb: whole(-40, 12) }),
    fc.record({ kind: fc.constant('phase'), degrees: whole(-180, 180) }),
    fc.record({ kind: fc.constant('paste'), offsetSamples: whole(-900, 900) }),
    fc.constantFrom(
      { kind: 'erase' },
      { kind: 'erase', strength: 0.5 },
      { kind: 'heal' },
      { kind: 'keep' },
    ),
  );
  return fc
    .tuple(action, arbitraryRegion(recording), fc.constantFrom(0, 0.5))
    .filter(([{ kind, offsetSamples = 0 }, region]) => {
      const bounds = regionBounds(region, recording);
      if (kind === 'heal' && bounds?.endSample - bounds?.startSample > recording.frameCount - 100)
        return false;
      if (bounds?.highHz - bounds?.lowHz < recording.sampleRate / 256) return false;
      return (
        bounds?.endSample > -offsetSamples &&
        bounds.startSample + offsetSamples < recording.frameCount
      );
    })
    .map(([what, region, lambda]) => ({
      ...regionOperation(what, region, recording, lambda),
      size: 256,
    }));
}

function shapeHolds(shape, sample, hz) {
  if (shape.kind === 'box') {
    return (
      sample >= shape.startSample &&
      sample < shape.endSample &&
      hz >= shape.lowHz &&
      hz <= shape.highHz
    );
  }
  if (shape.kind === 'cells') {
    const turns = shape.columns[Math.floor((sample - shape.startSample) / shape.samplesPerColumn)];
    return (turns ?? []).filter((row) => row <= hz / shape.hzPerRow + 0.5).length % 2 === 1;
  }
  const offsets = shape.points.map(([t, f]) => [
    t - sample,
    hzToUnits(shape.scale, f) - hzToUnits(shape.scale, hz),
  ]);
  if (shape.kind === 'lasso') {
    const crossings = offsets.filter(([x0, y0], index) => {
      const [x1, y1] = offsets.at(index - 1);
      return y0 > 0 !== y1 > 0 && x0 - (y0 * (x1 - x0)) / (y1 - y0) > 0;
    });
    return crossings.length % 2 === 1;
  }
  const line = offsets.map(([x, y]) => [x / shape.radiusSamples, y / shape.radiusUnits]);
  return line.some(([x0, y0], index) => {
    const [x1, y1] = line[Math.max(0, index - 1)];
    const along = -(x0 * (x1 - x0) + y0 * (y1 - y0)) / ((x1 - x0) ** 2 + (y1 - y0) ** 2) || 0;
    const share = Math.min(1, Math.max(0, along));
    return Math.hypot(x0 + share * (x1 - x0), y0 + share * (y1 - y0)) < 1;
  });
}

export function isInside({ steps }, sample, hz) {
  if (steps.length === 0) return false;
  const [before, step] = [{ steps: steps.slice(0, -1) }, steps.at(-1)];
  switch (step.mode) {
    case 'invert':
      return !isInside(before, sample, hz);
    case 'harmonics':
      return range(step.count).some((h) => isInside(before, sample, hz / (h + 1)));
    case 'add':
      return shapeHolds(step.shape, sample, hz) || isInside(before, sample, hz);
    default:
      return (
        shapeHolds(step.shape, sample, hz) === (step.mode === 'intersect') &&
        isInside(before, sample, hz)
      );
  }
}
