import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { recordingOf } from '../../src/audio/recording';
import { History } from '../../src/edit/history';
import { describeOperation } from '../../src/edit/operation';
import { Stages } from '../../src/edit/stages';
import { sourceStage } from '../../src/flow/stage';
import { findTracks } from '../../src/markers/find-tracks';
import { formatLabels, parseLabels } from '../../src/markers/labels';
import { inOrderOfTime, markerOver, tidyLabel } from '../../src/markers/markers';
import { USUAL_TRACK_RULES } from '../../src/markers/track-rules';
import { tracksOf, trackStem } from '../../src/markers/tracks';
import { cutOf } from '../support/processes';
import { recordSide } from '../support/record-side';

const SHAPE = { sampleRate: 1000, channelCount: 1, frameCount: 10_000 };
const point = (sample, label = '') => ({ sample, label });
const region = (sample, length, label = '') => ({ sample, length, label });
const edit = (removed, added) => ({ kind: 'markers', removed, added });

describe('an edit to the markers', () => {
  const start = (markers) =>
    History.empty(new Stages(sourceStage({ ...SHAPE, markers })), undefined);

  test('is undone like any other, and says what it did', async () => {
    const steps = [
      edit([], [point(50, 'New')]),
      edit([point(900, 'Own')], [point(20, 'Own')]),
      edit([point(50, 'New')], [point(50, 'Named')]),
    ];
    let history = start([point(900, 'Own')]);
    for (const step of steps) history = await history.add(step);
    expect(history.stage.markers).toEqual([point(20, 'Own'), point(50, 'Named')]);
    expect(history.undo().undo().stage.markers).toEqual([point(50, 'New'), point(900, 'Own')]);
    expect(steps.map(describeOperation)).toEqual([
      'Add marker "New"',
      'Move marker "Own"',
      'Name marker "Named"',
    ]);
    await expect(history.add(edit([], [region(9000, 1001)]))).rejects.toThrow(/past the end/);
  });

  test('stays on its sound when an earlier cut is switched off', async () => {
    const cut = cutOf(1000, 3000);
    let history = await start([region(2000, 4000, 'Old')]).add(cut);
    history = await history.add(edit(history.stage.markers, [point(5000, 'New')]));
    history = await history.update(0, { operation: cut, enabled: false });
    expect(history.stage.markers).toEqual([point(7000, 'New')]);
  });
});

describe('a label file', () => {
  test('is read as people save it', () => {
    const text =
      '\ufeff1,500000\t2,000000\t1984\r\n\\\t100.0\t200.0\r\n\r\n0:03 Café\r9 99 Long\n11\t11\tLate';
    expect(parseLabels(Buffer.from(text, 'utf16le'), SHAPE)).toEqual({
      markers: [region(1500, 500, '1984'), point(3000, 'Café'), region(9000, 1000, 'Long')],
      warnings: ['Left out 1 label past the end, 0:10.000.'],
    });
    expect(() => parseLabels('1\t2\ta\n\nsoon\t3\tb', SHAPE)).toThrow(/^Line 3: "soon/);
    expect(() => parseLabels('2\t1\ta', SHAPE)).toThrow(/^Line 1: The end/);
  });

  test('gives back what was written, and no label starts a formula or a line', () => {
    const label = fc.oneof(
      fc.string({ unit: 'grapheme' }),
      fc.constantFrom('=1+1', '@A', '-3', 'a\n1\t2\t=b', '12'),
    );
    const marker = fc
      .tuple(fc.nat(1e6), fc.nat(3), label)
      .map(([at, length, text]) => markerOver({ startSample: at, endSample: at + length }, text));
    fc.assert(
      fc.property(fc.array(marker, { minLength: 1 }), (markers) => {
        const text = formatLabels(markers, 192_000);
        expect(text).not.toMatch(/\t[=+\-@"]/);
        expect(
          parseLabels(text, { ...SHAPE, sampleRate: 192_000, frameCount: 2e6 }).markers,
        ).toEqual(inOrderOfTime(markers).map((one) => ({ ...one, label: tidyLabel(one.label) })));
      }),
    );
  });
});

describe('tracks', () => {
  const spans = (markers) =>
    tracksOf(markers, 100).map((one) => [one.startSample, one.endSample, one.label]);

  test('are the regions or the whole, divided at the points', () => {
    expect(spans([point(5, 'a'), region(10, 30, 'b')])).toEqual([
      [0, 5, ''],
      [5, 10, 'a'],
      [10, 100, 'b'],
    ]);
    expect(spans([point(40, 'b'), point(0, 'a'), point(100)])).toEqual([
      [0, 40, 'a'],
      [40, 100, 'b'],
    ]);
    expect(spans([region(10, 30, 'a'), point(20, 'b'), region(60, 90, 'c')])).toEqual([
      [10, 20, 'a'],
      [20, 40, 'b'],
      [60, 100, 'c'],
    ]);
  });

  test.each([
    ['../../etc/passwd', '03 etc passwd'],
    ['C:\\AC/DC: "Why?"', '03 C AC DC Why'],
    ['3. Coda...', '03 Coda'],
    ['3 Little Birds', '03 3 Little Birds'],
    ['..', '03 side'],
    ['語'.repeat(300), `03 ${'語'.repeat(66)}`],
  ])('label %# names a file and nothing else', (label, stem) => {
    expect(trackStem({ startSample: 0, endSample: 1, number: 3, label }, 9, 'side')).toBe(stem);
  });

  test.each([
    ['digital silence', { surface: 0, clicksPerSecond: 0 }],
    ['vinyl', { surface: 0.001 }],
    ['shellac', { surface: 0.005, clicksPerSecond: 12 }],
  ])(
    'are found on %s, a quiet one too, and not at a rest or a false ending',
    async (_, surface) => {
      const pieces = [
        [4, 12],
        [12.6, 20],
        [23, 36, 0.08],
        [38, 41],
        [45, 58],
      ];
      const side = recordingOf([recordSide(pieces, 66, 8000, surface)], 8000);
      const found = await findTracks(side, USUAL_TRACK_RULES);
      const starts = [3.5, 22.5, 44.5].map((time) => expect.closeTo(time, 0.5));
      expect(found.map(({ sample }) => sample / 8000)).toEqual(starts);
      expect(found.slice(0, 2).map(({ sample, length }) => sample + length)).toEqual(
        found.slice(1).map(({ sample }) => sample),
      );
      expect((found[2].sample + found[2].length) / 8000).toBeCloseTo(59.7, 0);
    },
  );
});
