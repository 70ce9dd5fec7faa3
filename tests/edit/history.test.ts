import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { recordingOf } from '../../src/audio/recording';
import { History } from '../../src/edit/history';
import { regionOperation } from '../../src/edit/operation';
import { parseProject, serialiseProject } from '../../src/edit/project';
import { operationOf } from '../../src/edit/recipe';
import { Stages } from '../../src/edit/stages';
import { renderBlock } from '../../src/flow/excerpts';
import { Flow } from '../../src/flow/flow';
import { sourceStage } from '../../src/flow/stage';
import { cutOf, insertOf, trimOf } from '../support/processes';
import { box, changedSamples, edited, regionOf, stroke } from '../support/regions';
import { noise } from '../support/signals';

const samples = noise(100_000);
const source = recordingOf([samples], 44100);

async function historyOf(...operations) {
  let history = History.empty(new Stages(sourceStage(source)), async (draft) => draft);
  for (const operation of operations) history = await history.add(operation);
  return history;
}

const gainAt = (start, gainDb = -6) =>
  regionOperation({ kind: 'gain', gainDb }, regionOf(box(start, start + 3000, 500, 5000)), source);
const silence = (start, end) =>
  regionOperation({ kind: 'erase' }, regionOf(box(start, end)), source);
const soundOf = ({ stage }, flow = new Flow(source)) =>
  flow.recordingAt(stage).read(0, 0, stage.shape.frameCount);
const flipped = (history, at) =>
  history.update(at, { ...history.entries[at], enabled: !history.entries[at].enabled });

const MOVES = {
  add: (history, n) => history.add(gainAt(n)),
  undo: (history) => history.undo(),
  redo: (history) => history.redo(),
  jump: (history, n) => history.jumpTo(n % (history.entries.length + 1)),
  flip: (history, n, at) => flipped(history, at),
  change: (history, n, at) =>
    history.update(at, { ...history.entries[at], operation: gainAt(n, 3) }),
  remove: (history, n, at) => history.remove(at),
  load: (history) => history.load({ entries: history.entries.toReversed() }),
};

test('after any moves the sound is that of the list replayed, and undoing all gives the source', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.constantFrom('add', 'add', ...Object.keys(MOVES)), fc.nat(30_000)), {
        minLength: 6,
        maxLength: 14,
      }),
      async (moves) => {
        const flow = new Flow(source);
        let history = await historyOf();
        for (const [name, n] of moves) {
          const { length } = history.entries;
          history = await MOVES[length > 0 ? name : 'add'](history, n, n % length);
          await soundOf(history, flow);
        }
        const replayed = await edited(samples, history.operations);
        expect(changedSamples(replayed, await soundOf(history, flow))).toEqual([]);
        while (history.canUndo) history = history.undo();
        expect(changedSamples(samples, await soundOf(history, flow))).toEqual([]);
      },
    ),
    { numRuns: 15 },
  ));

test('switching an entry off renders only the later ones that it reaches', async () => {
  const rendered = [];
  const render = (step, ...rest) => (rendered.push(operationOf(step)), renderBlock(step, ...rest));
  const flow = new Flow(source, { render });
  const [first, far, near] = [gainAt(1000), gainAt(90_000), gainAt(2000)];
  const history = await historyOf(first, far, near);
  await soundOf(history, flow);
  rendered.length = 0;
  await soundOf(await flipped(history, 0), flow);
  expect(rendered).toEqual([near]);
});

describe('later edits stay on their sound', () => {
  const quietAt = (sound, sample) => Math.abs(sound[sample]) < 1e-6;

  test('when a cut is switched off, and on again', async () => {
    const history = await historyOf(cutOf(10_000, 30_000), silence(40_000, 45_000));
    const uncut = await flipped(history, 0);
    expect(
      changedSamples(await edited(samples, [silence(60_000, 65_000)]), await soundOf(uncut)),
    ).toEqual([]);
    expect(changedSamples(await soundOf(history), await soundOf(await flipped(uncut, 0)))).toEqual(
      [],
    );
  });

  test('a box across the join leaves out the sound that comes back', async () => {
    const history = await historyOf(cutOf(10_000, 30_000), silence(5000, 15_000));
    const sound = await soundOf(await flipped(history, 0));
    expect([7000, 20_000, 32_000].map((at) => quietAt(sound, at))).toEqual([true, false, true]);
  });

  test('through a second cut, an insertion and a trim', async () => {
    const steps = [cutOf(0, 5000), cutOf(20_000, 30_000), insertOf(1000, 0.1), trimOf(500, 70_000)];
    const history = await historyOf(...steps, silence(50_000, 51_000));
    const [before, after] = [await soundOf(history), await soundOf(await history.remove(0))];
    expect(changedSamples(before, after)).toEqual([]);
  });

  test('or else the change is refused with the reason', async () => {
    const across = regionOperation(
      { kind: 'erase' },
      regionOf(
        stroke(
          [
            [9000, 900],
            [11_000, 900],
          ],
          300,
          300,
        ),
      ),
      source,
    );
    const history = await historyOf(cutOf(10_000, 30_000), across);
    await expect(flipped(history, 0)).rejects.toThrow(
      /Nothing was changed. Step 2, Erase.*across the edge of a cut/,
    );
    const uncut = await (
      await flipped(await historyOf(cutOf(10_000, 30_000)), 0)
    ).add(silence(12_000, 13_000));
    await expect(flipped(uncut, 0)).rejects.toThrow(/would be gone/);
  });
});

test('steps that were jumped back over outlast a new edit and a project file', async () => {
  const history = await (
    await historyOf(gainAt(100), silence(50_000, 51_000))
  )
    .jumpTo(1)
    .add(cutOf(20_000, 30_000));
  const identity = { name: 'take.wav', shape: source, fingerprint: '0'.repeat(32) };
  const reopened = (await historyOf()).load(
    parseProject(serialiseProject({ source: identity, ...history.saved })),
  );
  expect(reopened.operations).toEqual([gainAt(100), cutOf(20_000, 30_000)]);
  expect(reopened.jumpTo(3).operations[2]).toEqual(silence(40_000, 41_000));
});
