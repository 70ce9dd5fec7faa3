import { checkpoint, type Job } from '../core/job';
import { range } from '../core/numbers';
import type { AnalysisRequest } from '../transform/analysis';
import { DEFAULT_ANALYSIS } from '../transform/settings';
import type { Editor } from './editor';
import { analyserOn } from './tile-makers';

export interface BenchmarkRow {
  readonly samplesPerColumn: number;
  /** For a whole screen, computed from nothing. */
  readonly milliseconds: number;
}

export const BENCHMARK_COLUMNS = 1920;
const COLUMNS_PER_TILE = 128;
const ZOOMS = [1, 16, 256];
const RUNS = 3;

/** Times the full adaptive view of the open recording on the engine in use. */
export async function* benchmark(editor: Editor, job: Job): AsyncGenerator<BenchmarkRow> {
  for (const [zoom, samplesPerColumn] of ZOOMS.entries()) {
    const tileLength = COLUMNS_PER_TILE * samplesPerColumn;
    const tiles = Math.ceil(editor.document.shape.frameCount / tileLength);
    const requests = range(BENCHMARK_COLUMNS / COLUMNS_PER_TILE).map((tile) => ({
      ...DEFAULT_ANALYSIS,
      channel: 0,
      // A short recording is gone over again, so that no tile is silence.
      startSample: (tile % tiles) * tileLength,
      samplesPerColumn,
      columns: COLUMNS_PER_TILE,
    }));
    const times: number[] = [];
    for (const run of range(RUNS)) {
      checkpoint(job, (zoom * RUNS + run) / (ZOOMS.length * RUNS));
      const began = performance.now();
      await analyseAll(editor, requests, { signal: job.signal });
      times.push(performance.now() - began);
    }
    yield { samplesPerColumn, milliseconds: Math.min(...times) };
  }
}

async function analyseAll(editor: Editor, requests: AnalysisRequest[], job: Job): Promise<void> {
  const { document, engine, workers } = editor;
  const device = engine.device.value;
  if (!device) {
    const sound = document.sound();
    await Promise.all(
      requests.map((request) => workers.tiles.run('tile', { sound, request }, job)),
    );
    return;
  }
  const analyser = analyserOn(device);
  const textures = await Promise.all(
    requests.map((request) => analyser.analyseToTexture(document.edited, request, job)),
  );
  await device.queue.onSubmittedWorkDone();
  for (const texture of textures) analyser.recycle(texture);
}
