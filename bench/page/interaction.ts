import type { Editor } from '../../src/app/editor';
import { QUALITIES } from '../../src/view/tiles';
import type { EditorPage } from '../../tests/support/editor-page';
import { commandAt } from '../earlier-build';
import { median, ms, times, type Row } from '../measure';
import { RATE } from './sound';
import { installStopwatch, withEditor } from './stopwatch';

const STEPS = 12;
const HISTORY_LENGTHS = [10, 1000];

async function showSeconds(editor: EditorPage, from: number, to: number): Promise<void> {
  const span = { startSample: from * RATE, endSample: to * RATE };
  await editor.state(({ document }, span) => document.viewport.show(span), span);
  await editor.idle();
}

/** From the last input that `act` makes to a full picture of the state that it leads to. */
async function latency(
  editor: EditorPage,
  act: () => Promise<void>,
  qualities: string[] = ['draft', 'exact'],
): Promise<number> {
  await editor.state((editor, qualities) => {
    const state = () => [
      editor.document.viewport.time.value,
      editor.display.analysis.value,
      editor.document.history.value,
    ];
    const before = state();
    const hasChanged = () => state().some((part, index) => part !== before[index]);
    window.waited = picture(qualities, hasChanged).then((drawnAt) => drawnAt - window.inputAt);
  }, qualities);
  await act();
  return editor.page.evaluate(() => window.waited);
}

/** Each step follows the last one's picture at once, so the refining of that is still under way. */
async function dragRow(
  editor: EditorPage,
  work: string,
  step: (index: number) => Promise<void>,
): Promise<Row> {
  await editor.idle();
  await editor.page.evaluate(() => (longTasks.length = 0));
  const waits = [];
  for (let index = 0; index < STEPS; index++) waits.push(await latency(editor, () => step(index)));
  await editor.idle();
  const longTasks = await editor.page.evaluate(() => window.longTasks);
  return {
    work,
    burin: `median ${ms(median(waits))}, worst ${ms(Math.max(...waits))}`,
    result: longTasks.length ? `longest task ${ms(Math.max(...longTasks))}` : 'no task over 50 ms',
  };
}

export async function* interactionRows(path: string): AsyncGenerator<Row> {
  yield* await withEditor(async (editor) => {
    const { mouse, keyboard } = editor.page;
    await editor.open(path);
    await editor.page.evaluate(installStopwatch);
    const { x, y } = await editor.at(150 * RATE, 3000);
    await mouse.move(x, y);
    await keyboard.down('Control');
    const rows = [
      await dragRow(editor, 'Zooming in by 2, from 5 stereo minutes', () =>
        mouse.wheel({ deltaY: -200 }),
      ),
    ];
    await showSeconds(editor, 40, 40.05);
    rows.push(
      await dragRow(editor, 'Zooming out by 2, from 50 ms', () => mouse.wheel({ deltaY: 200 })),
    );
    await keyboard.up('Control');
    await showSeconds(editor, 200, 210);
    rows.push(
      await dragRow(editor, 'Panning 200 px, 10 s on show', () => mouse.wheel({ deltaY: 200 })),
    );
    return rows;
  });
}

/** Paints a stroke 1 s long and 500 Hz tall, and times it from release to a picture of the qualities. */
async function timeStroke(
  editor: EditorPage,
  second: number,
  qualities: string[] = ['exact'],
): Promise<number> {
  const { mouse } = editor.page;
  const [from, to] = await Promise.all(
    [0.1, 0.9].map((part) => editor.at((second + part) * RATE, 2000)),
  );
  await mouse.move(from.x, from.y);
  await mouse.down();
  await mouse.move(to.x, to.y, { steps: 20 });
  await editor.idle();
  const wait = await latency(editor, () => mouse.up(), qualities);
  await editor.idle();
  return wait;
}

async function prepareBrush(editor: EditorPage, path: string): Promise<void> {
  await editor.open(path);
  await editor.page.evaluate(installStopwatch);
  await showSeconds(editor, 100, 110);
  const [low, high] = await Promise.all([1750, 2250].map((hz) => editor.at(0, hz)));
  await editor.slide('Size', Math.round(low.y - high.y));
}

export async function* strokeRows(path: string): AsyncGenerator<Row> {
  for (const [until, qualities] of [
    ['until it is applied', QUALITIES],
    ['until its picture is exact', ['exact']],
  ]) {
    const waits = await withEditor(async (editor) => {
      await prepareBrush(editor, path);
      const waits = [];
      for (let second = 100; second < 109; second++)
        waits.push(await timeStroke(editor, second, qualities));
      return waits;
    });
    yield {
      work: `A stroke 1 s long and 500 Hz tall on two channels, ${until}`,
      burin: `median ${ms(median(waits))}, worst ${ms(Math.max(...waits))}`,
    };
  }
}

/** Runs in the page: short gains all over the recording, the part on show included. */
async function fillHistory({ document }: Editor, count: number): Promise<void> {
  for (let n = document.history.value.position; n < count; n++) {
    const startSample = (n * 1_234_567) % (document.file.frameCount - 5000);
    const shape = {
      kind: 'box',
      startSample,
      endSample: startSample + 2000,
      lowHz: 3000,
      highHz: 4000,
    };
    const region = { channels: [0, 1], steps: [{ mode: 'add', shape }] };
    await document.apply({ kind: 'gain', gainDb: -6, region, size: 1024, lambda: 0 });
  }
}

/** For 10 and for 1,000 operations, the median milliseconds from a stroke and an undo to an exact picture. */
async function timeHistory(editor: EditorPage, path: string): Promise<number[][]> {
  await prepareBrush(editor, path);
  await editor.click('History');
  const results = [];
  for (const count of HISTORY_LENGTHS) {
    await editor.state(fillHistory, count);
    await editor.idle();
    const [strokes, undos] = [[], []];
    for (let second = 100; second < 109; second++) {
      strokes.push(await timeStroke(editor, second));
      undos.push(await latency(editor, () => editor.press('Mod+Z'), ['exact']));
      await editor.idle();
    }
    results.push([median(strokes), median(undos)]);
  }
  return results;
}

export async function* historyRows(path: string, peerCommit: string): AsyncGenerator<Row> {
  const work = (editor: EditorPage): Promise<number[][]> => timeHistory(editor, path);
  const [ours, peer] = [
    await withEditor(work),
    await withEditor(work, { command: commandAt(peerCommit) }),
  ];
  for (const [at, count] of HISTORY_LENGTHS.entries()) {
    for (const [which, name] of ['A stroke', 'An undo'].entries()) {
      yield {
        work: `${name} until its picture is exact, with ${count} operations in the history`,
        burin: ms(ours[at][which]),
        peer: `${peerCommit}: ${ms(peer[at][which])}`,
        result: times(peer[at][which] / ours[at][which]),
      };
    }
  }
}
