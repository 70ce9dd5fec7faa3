// Dragging λ and the bias, and panning, beside the last commit that made the picture tile by tile.
import { scratchFolder } from '../../tests/support/command';
import type { EditorPage } from '../../tests/support/editor-page';
import { skipGpuWork } from '../../tests/support/idle-gpu';
import { commandAt } from '../earlier-build';
import { median, ms, times, type Row } from '../measure';
import { measureDrag, type Control, type Drag } from '../page/dragging';
import { timeOpening } from '../page/opening';
import { RATE, writeMusic } from '../page/sound';
import { withEditor } from '../page/stopwatch';

const PEER_COMMIT = '0e35696';
const CONTROLS: Control[] = ['λ', 'bias', 'pan'];
const ON_AN_IDLE_GPU = {
  engine: 'webgpu',
  prepare: (page) => page.evaluateOnNewDocument(skipGpuWork),
};

/** The results of Burin as it is, and of the earlier commit. */
async function onBoth<Result>(
  options: object,
  work: (editor: EditorPage) => Promise<Result>,
): Promise<Result[]> {
  const command = commandAt(PEER_COMMIT);
  return [
    await withEditor(work, options),
    await withEditor(work, { ...options, command, asNew: true }),
  ];
}

async function dragAll(editor: EditorPage, path: string): Promise<Drag[]> {
  await editor.open(path);
  const drags = [];
  for (const control of CONTROLS) {
    if (control === 'pan')
      await editor.state(({ document }, span) => document.viewport.show(span), {
        startSample: 0,
        endSample: 10 * RATE,
      });
    drags.push(await editor.state(measureDrag, control));
  }
  return drags;
}

function describeFrames({ qualities, workMs, longestTaskMs }: Drag): string {
  const count = (quality: string): number => qualities.filter((one) => one === quality).length;
  const task = longestTaskMs > 0 ? `longest task ${ms(longestTaskMs)}` : 'no task over 50 ms';
  return `${count('exact')} exact, ${count('draft')} drafts, ${count('outdated')} outdated; ${ms(median(workMs))} a frame; ${task}`;
}

async function* dragRows(name: string, options: object, path: string): AsyncGenerator<Row> {
  const both = await onBoth(options, (editor) => dragAll(editor, path));
  for (const [index, control] of CONTROLS.entries()) {
    const [ours, earlier] = both.map((drags) => drags[index]);
    const [burin, peer] = [ours, earlier].map(
      ({ stepMs, stepFrames }) => `${ms(median(stepMs))}, in frame ${median(stepFrames)}`,
    );
    const result = times(median(earlier.stepMs) / median(ours.stepMs));
    if (control !== 'pan')
      yield { work: `${name}: a step of ${control}, until exact`, burin, peer, result };
    yield {
      work: `${name}: ${control} in every frame`,
      burin: describeFrames(ours),
      peer: describeFrames(earlier),
    };
  }
}

async function* hourRows(path: string): AsyncGenerator<Row> {
  const openings = await onBoth({}, (editor) => timeOpening(editor, path));
  const [burin, peer] = openings.map(([first, exact]) => `${ms(first)} (exact after ${ms(exact)})`);
  yield { work: 'CPU: the first picture of an hour', burin, peer };
  const drag = await withEditor(async (editor) => {
    await editor.open(path);
    return editor.state(measureDrag, 'λ');
  });
  yield {
    work: 'CPU: λ in every frame, with an hour on show',
    burin: describeFrames(drag),
    result: `slowest answer ${ms(Math.max(...drag.answerMs))}, a step exact after ${ms(median(drag.stepMs))}`,
  };
}

export default async function* picture(): AsyncGenerator<Row> {
  const scratch = scratchFolder();
  try {
    const short = writeMusic(scratch.path('short.wav'), 12);
    yield* dragRows('CPU', { engine: 'cpu' }, short);
    yield* dragRows('WebGPU, work skipped', ON_AN_IDLE_GPU, short);
    yield* hourRows(writeMusic(scratch.path('hour.wav'), 3600));
  } finally {
    scratch.remove();
  }
}
