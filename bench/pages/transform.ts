// Runs in the browser, for bench/suites/transform.ts.
import { recordingOf } from '../../src/audio/recording';
import { requestGpu } from '../../src/transform/gpu/device';
import { readSource } from '../../src/transform/cpu/read-source';
import { KernelCache } from '../../src/transform/gpu/analysis-kernels';
import { Commands } from '../../src/transform/gpu/commands';
import { GpuStrip } from '../../src/transform/gpu/strip';
import { GpuStripMaker } from '../../src/transform/gpu/strip-maker';
import { stripOf } from '../../src/transform/strips';
import { sideBySideMs } from '../measure';
import { fftJs, peerPicture, SAMPLES, SINGLE_FRAME, tilesOf } from '../peers/stft';

/** Burin's time ends when the magnitudes are in textures, ready to draw. */
export async function singleFrame(): Promise<{ burin: number; peer: number }> {
  const gpu = await requestGpu();
  if (!gpu) throw new Error('The browser has no WebGPU adapter.');
  const commands = new Commands(gpu.device);
  const [maker, kernels] = [new GpuStripMaker(commands), new KernelCache(gpu.device)];
  const recording = recordingOf([SAMPLES], 48000);
  const targets = await Promise.all(
    tilesOf(SINGLE_FRAME).map(
      async (tile) => new GpuStrip(gpu.device, await readSource(recording, tile)),
    ),
  );
  const picture = async (): Promise<void> => {
    for (const target of targets) {
      const strip = stripOf(target.request, SINGLE_FRAME);
      maker.make(target, strip, await kernels.compile(strip.plan));
    }
    commands.submit();
    // No stage is kept, so the next run starts from the samples too.
    maker.keepOnly(new Set());
    await gpu.device.queue.onSubmittedWorkDone();
  };
  const [burin, peer] = await sideBySideMs([picture, peerPicture(fftJs(), SINGLE_FRAME, [0.5])]);
  return { burin, peer };
}
