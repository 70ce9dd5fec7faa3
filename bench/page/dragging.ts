// Runs in the page. Each move is made between two frames, as a pointer's is.
import type { Editor } from '../../src/app/editor';

export type Control = 'λ' | 'bias' | 'pan';

export interface Drag {
  /** For single steps, each from a picture at rest: from the first frame after it until it is exact. */
  readonly stepMs: number[];
  readonly stepFrames: number[];
  /** For a move in every frame: the quality that each frame ended with. */
  readonly qualities: string[];
  /** From each of those moves to the end of its frame's callbacks. */
  readonly answerMs: number[];
  /** The page's thread at work on the move and on its frame. */
  readonly workMs: number[];
  readonly longestTaskMs: number;
}

export async function measureDrag(editor: Editor, control: Control): Promise<Drag> {
  const [STEPS, FRAMES, REST_MS, PAN_PIXELS] = [9, 40, 150, 20];
  const { display, document } = editor;
  const [{ dataset }] = deepQuery('burin-spectrogram');
  const frame = () => new Promise(requestAnimationFrame).then(() => performance.now());
  const rest = () => new Promise((resolve) => setTimeout(resolve, REST_MS));
  const untilExact = async (): Promise<number> => {
    let frames = 0;
    do await frame().then(() => frames++);
    while (dataset.quality !== 'exact');
    return frames;
  };
  const move = (index: number, count: number): void => {
    const share = (index + 1) / (count + 1);
    if (control === 'λ') display.lambda.value = 0.95 * share;
    else if (control === 'bias') display.bias.value = 2 * share - 1;
    else document.viewport.pan(index % 8 < 4 ? PAN_PIXELS : -PAN_PIXELS);
  };
  display.rule.value = control === 'λ' ? 'fixed' : 'sparse';
  // Once through, so that code is compiled and the sound is read.
  for (let step = 0; step < 8; step++) {
    move(step, 8);
    await untilExact();
  }
  await rest();

  const tasks = [0];
  const observer = new PerformanceObserver((list) =>
    tasks.push(...list.getEntries().map(({ duration }) => duration)),
  );
  observer.observe({ type: 'longtask' });
  const drag = { stepMs: [], stepFrames: [], qualities: [], answerMs: [], workMs: [] };
  for (let step = 0; step < STEPS; step++) {
    const began = frame();
    move(step, STEPS);
    drag.stepFrames.push(await untilExact());
    drag.stepMs.push(performance.now() - (await began));
    await rest();
  }
  // A callback that was asked for first runs first, and so marks the start of the frame.
  let began = frame();
  for (let index = 0; index < FRAMES; index++) {
    const movedAt = performance.now();
    move(index, FRAMES);
    await new Promise((resolve) => queueMicrotask(() => queueMicrotask(resolve)));
    const moveMs = performance.now() - movedAt;
    const previous = began;
    began = previous.then(frame);
    const endedAt = await frame();
    drag.qualities.push(dataset.quality);
    drag.answerMs.push(endedAt - movedAt);
    drag.workMs.push(moveMs + endedAt - (await previous));
    await new Promise((resolve) => setTimeout(resolve));
  }
  await untilExact();
  observer.disconnect();
  return { ...drag, longestTaskMs: Math.max(...tasks) };
}
