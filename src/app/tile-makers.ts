import { widened } from '../core/span';
import type { AnalysisSettings } from '../transform/analysis';
import { GpuAnalyser } from '../transform/gpu/analyser';
import { analysisMargin } from '../transform/settings';
import type { TextureCells } from '../view/gpu-painter';
import type { PackedCells } from '../view/packed-cells';
import type { TileMaker } from '../view/tile-cache';
import type { Peaks } from '../view/waveform';
import type { EditorDocument } from './document';
import type { Workers } from './workers/workers';

const MEGABYTE = 2 ** 20;
/** A waveform with columns this long reads much of the file, so it lets the spectrogram go first. */
const LONG_COLUMN = 4096;
const GIVE_WAY_MS = 500;

/** Each column of a very wide draft is a read of its own, so it has fewer. */
function draftFactor(samplesPerColumn: number): number {
  return samplesPerColumn >= 2 ** 15 ? 8 : 4;
}

const analysers = new WeakMap<GPUDevice, GpuAnalyser>();

/** One a device, so that its shaders are compiled once. */
export function analyserOn(device: GPUDevice): GpuAnalyser {
  const analyser = analysers.get(device) ?? new GpuAnalyser(device);
  analysers.set(device, analyser);
  return analyser;
}

export function cpuTiles(
  document: EditorDocument,
  { tiles }: Workers,
): TileMaker<AnalysisSettings, PackedCells> {
  return {
    columnsPerTile: 64,
    concurrency: tiles.size,
    budgetBytes: 96 * MEGABYTE,
    draftFactor,
    margin: analysisMargin,
    bytesOf: ({ cells }) => cells.byteLength,
    make(place, settings, signal) {
      const sound = document.shown.sound(widened(place, analysisMargin(settings)));
      return tiles.run('tile', { sound, request: { ...settings, ...place } }, { signal });
    },
  };
}

export function gpuTiles(
  document: EditorDocument,
  device: GPUDevice,
): TileMaker<AnalysisSettings, TextureCells> {
  const analyser = analyserOn(device);
  return {
    columnsPerTile: 128,
    concurrency: 3,
    budgetBytes: 192 * MEGABYTE,
    draftFactor,
    margin: analysisMargin,
    bytesOf: ({ texture }) => 16 * texture.width * texture.height,
    dispose: ({ texture }) => analyser.recycle(texture),
    async make(place, settings, signal) {
      const request = { ...settings, ...place };
      const texture = await analyser.analyseToTexture(document.shown.recording, request, {
        signal,
      });
      // Submitted work cannot be cancelled, so no more is submitted than the GPU keeps up with.
      await device.queue.onSubmittedWorkDone();
      return { texture, bins: settings.size / 2 + 1 };
    },
  };
}

export function waveformTiles(document: EditorDocument, workers: Workers): TileMaker<null, Peaks> {
  return {
    columnsPerTile: 128,
    concurrency: 2,
    budgetBytes: MEGABYTE / 2,
    draftFactor: (samplesPerColumn) => (samplesPerColumn >= LONG_COLUMN ? 8 : undefined),
    margin: () => 0,
    bytesOf: (peaks) => peaks.byteLength,
    async make(place, _, signal) {
      if (place.samplesPerColumn >= LONG_COLUMN) await workers.tiles.quiet(GIVE_WAY_MS);
      return workers.waveform.run(
        'peaks',
        { sound: document.shown.sound(place), place },
        { signal },
      );
    },
  };
}
