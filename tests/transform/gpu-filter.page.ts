// The half of gpu-filter.test.ts that runs in the browser.
import { requestGpu } from '../../src/transform/gpu/device';
import { GpuFilter } from '../../src/transform/gpu/filter';
import { CpuFilter } from '../../src/transform/cpu/filter';
import { operationStep } from '../../src/edit/operation';
import { throughStep } from '../../src/flow/flow';
import { copyOverlap } from '../../src/audio/recording';
import { changedSamples, edited, peakErrorDb, RATE } from '../support/regions';
import { noise, sum, tone } from '../support/signals';

const LENGTH = 12000;
const sound = sum(tone(1000, LENGTH), tone(60, LENGTH, RATE, 0.5), noise(LENGTH, 0.05));
const filter = requestGpu().then(({ device }) => new GpuFilter(device));

/** Does an operation on both engines, to a sound that starts `origin` samples into silence. */
export async function compare(operation, origin = 0) {
  const source = {
    sampleRate: RATE,
    channelCount: 1,
    frameCount: origin + LENGTH,
    async read(_, startSample, length) {
      const samples = new Float32Array(length);
      copyOverlap(sound, origin, samples, startSample);
      return samples;
    },
  };
  const on = (engine) =>
    throughStep(
      source,
      operationStep(operation, source, async () => engine),
    ).read(0, origin, LENGTH);
  const [cpu, gpu] = [await on(new CpuFilter()), await on(await filter)];
  const changed = changedSamples(sound, gpu);
  return {
    errorDb: Math.max(-200, peakErrorDb(cpu, gpu)),
    effectDb: peakErrorDb(sound, gpu),
    changed: [changed[0], changed.at(-1)],
  };
}

export async function failureAfterLoss(operation) {
  const { device } = await requestGpu();
  const lost = new GpuFilter(device);
  device.destroy();
  return edited(sound, [operation], lost).then(
    () => 'none',
    (error) => error.name,
  );
}
