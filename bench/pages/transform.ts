// Runs in the browser, for bench/suites/transform.ts.
import { recordingOf } from '../../src/audio/recording';
import { GpuAnalyser } from '../../src/transform/gpu/analyser';
import { requestGpu } from '../../src/transform/gpu/device';
import { medianMs } from '../measure';
import { fftJs, peerPicture, SAMPLES, SINGLE_FRAME, tilesOf } from '../peers/stft';

/** Burin's time ends when the magnitudes are in textures, ready to draw. */
export async function singleFrame(): Promise<{ burin: number; peer: number }> {
  const gpu = await requestGpu();
  if (!gpu) throw new Error('The browser has no WebGPU adapter.');
  const analyser = new GpuAnalyser(gpu.device);
  const recording = recordingOf([SAMPLES], 48000);
  const burin = await medianMs(async () => {
    for (const tile of tilesOf(SINGLE_FRAME)) {
      const texture = await analyser.analyseToTexture(recording, tile);
      await gpu.device.queue.onSubmittedWorkDone();
      texture.destroy();
    }
  });
  return { burin, peer: await medianMs(peerPicture(fftJs(), SINGLE_FRAME, [0.5])) };
}
