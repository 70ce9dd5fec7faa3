// Runs in the browser, for bench/suites/transform.ts.
import { recordingOf } from '../../src/audio/recording';
import { range } from '../../src/core/numbers';
import { GpuAnalyser } from '../../src/transform/gpu/analyser';
import { requestGpu } from '../../src/transform/gpu/device';
import { sideBySideMs } from '../measure';
import { fftJs, peerPicture, SAMPLES, SINGLE_FRAME, tilesOf } from '../peers/stft';

/** As in the page. */
const TILES_AT_ONCE = 3;

/** Burin's time ends when the magnitudes are in textures, ready to draw. */
export async function singleFrame(): Promise<{ burin: number; peer: number }> {
  const gpu = await requestGpu();
  if (!gpu) throw new Error('The browser has no WebGPU adapter.');
  const analyser = new GpuAnalyser(gpu.device);
  const recording = recordingOf([SAMPLES], 48000);
  const picture = async (): Promise<void> => {
    const tiles = tilesOf(SINGLE_FRAME).values();
    const lanes = range(TILES_AT_ONCE).map(async () => {
      for (const tile of tiles) {
        const texture = await analyser.analyseToTexture(recording, tile);
        await gpu.device.queue.onSubmittedWorkDone();
        analyser.recycle(texture);
      }
    });
    await Promise.all(lanes);
  };
  const [burin, peer] = await sideBySideMs([picture, peerPicture(fftJs(), SINGLE_FRAME, [0.5])]);
  return { burin, peer };
}
