import { readdirSync, readFileSync } from 'node:fs';
import { startEditor, type EditorPage } from '../../tests/support/editor-page';

const WINDOW = { width: 1400, height: 850 };

/** Runs `work` on a fresh browser with the editor in it. The options are those of `startEditor`. */
export async function withEditor<Result>(
  work: (editor: EditorPage) => Promise<Result>,
  options: object = {},
): Promise<Result> {
  const editor = await startEditor({ ...WINDOW, ...options });
  try {
    return await work(editor);
  } finally {
    await editor.close();
  }
}

/**
 * Runs in the page. `picture(qualities)` gives the time of the next frame that fills the spectrogram
 * at one of those qualities, `inputAt` is the time of the latest input, and `longTasks` has the
 * length of every main-thread task over 50 ms.
 */
export function installStopwatch(): void {
  window.longTasks = [];
  new PerformanceObserver((list) =>
    longTasks.push(...list.getEntries().map((task) => task.duration)),
  ).observe({
    type: 'longtask',
  });
  for (const type of ['wheel', 'pointermove', 'pointerup', 'keydown']) {
    addEventListener(type, ({ timeStamp }) => (window.inputAt = timeStamp), true);
  }
  const draw = customElements.get('burin-spectrogram').prototype.draw;
  let onDrawn;
  customElements.get('burin-spectrogram').prototype.draw = function (...args) {
    const picture = draw.apply(this, args);
    onDrawn?.(this.dataset.quality);
    return picture;
  };
  window.picture = (qualities, isDue = () => true) =>
    new Promise((resolve) => {
      onDrawn = (quality) => qualities.includes(quality) && isDue() && resolve(performance.now());
    });
}

/** The proportional set size of a process group in MB, which counts shared pages once. Linux only. */
export function groupMegabytes(leader: number): number {
  let kilobytes = 0;
  for (const pid of readdirSync('/proc').filter((name) => /^\d+$/.test(name))) {
    try {
      const group = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ')[2];
      if (Number(group) !== leader) continue;
      kilobytes += Number(
        /^Pss: +(\d+)/m.exec(readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))[1],
      );
    } catch {
      // The process has ended since it was listed.
    }
  }
  return kilobytes / 1024;
}
