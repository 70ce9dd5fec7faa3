// Moves the picture's own controls, so that what is timed is what a hand would get.
import { batch } from '@preact/signals-core';
import { checkpoint, stepOf, type Job } from '../core/job';
import { quantile } from '../dsp/statistics';
import type { Editor } from './editor';

export interface BenchmarkRow {
  readonly control: string;
  /** While the control moves in every frame. */
  readonly framesPerSecond: number;
  /** Of those frames, the share that were exact and not drafts. */
  readonly exactShare: number;
  /** From one step until its exact picture is computed. */
  readonly stepMs: number;
}

const DRAG_FRAMES = 30;
const STEPS = 5;

/** Times drags on the view as it stands, and then puts the settings back. */
export async function* benchmark(editor: Editor, job: Job): AsyncGenerator<BenchmarkRow> {
  const { rule, lambda, bias } = editor.display;
  const before = { rule: rule.peek(), lambda: lambda.peek(), bias: bias.peek() };
  try {
    rule.value = 'fixed';
    yield await timeControl(
      editor,
      'λ',
      (share) => (lambda.value = 0.9 * share),
      stepOf(job, 0, 0.5),
    );
    rule.value = before.rule === 'fixed' ? 'sparse' : before.rule;
    yield await timeControl(
      editor,
      'Bias',
      (share) => (bias.value = 2 * share - 1),
      stepOf(job, 0.5, 1),
    );
  } finally {
    batch(
      () => ([rule.value, lambda.value, bias.value] = [before.rule, before.lambda, before.bias]),
    );
  }
}

async function timeControl(
  editor: Editor,
  control: string,
  moveTo: (share: number) => void,
  job: Job,
): Promise<BenchmarkRow> {
  const { display, engine } = editor;
  const untilExact = async (): Promise<void> => {
    while (display.quality.peek() !== 'exact') await nextFrame(job);
    await engine.device.peek()?.queue.onSubmittedWorkDone();
  };
  await untilExact();
  const waits = new Float64Array(STEPS);
  for (let step = 0; step < STEPS; step++) {
    checkpoint(job, step / STEPS / 2);
    const began = performance.now();
    moveTo(step / STEPS);
    await untilExact();
    waits[step] = performance.now() - began;
  }
  let exactFrames = 0;
  const began = performance.now();
  for (let frame = 0; frame < DRAG_FRAMES; frame++) {
    checkpoint(job, (1 + frame / DRAG_FRAMES) / 2);
    moveTo(1 - frame / DRAG_FRAMES);
    await nextFrame(job);
    if (display.quality.peek() === 'exact') exactFrames++;
  }
  const framesPerSecond = (1000 * DRAG_FRAMES) / (performance.now() - began);
  return {
    control,
    framesPerSecond,
    exactShare: exactFrames / DRAG_FRAMES,
    stepMs: quantile(waits, 0.5),
  };
}

async function nextFrame({ signal }: Job): Promise<void> {
  await new Promise(requestAnimationFrame);
  signal?.throwIfAborted();
}
