// Runs in the browser, for gpu-analyser.test.ts.
import { CpuAnalyser } from '../../src/transform/cpu/analyser';
import { HARDWARE_TUNING, SOFTWARE_TUNING } from '../../src/transform/gpu/analysis-kernels';
import { requestGpu } from '../../src/transform/gpu/device';
import { snrDb } from '../support/signals';
import { MIXTURE, mono } from './analysis-cases';
import { closedForm, errorDb } from './closed-form';
import { GpuAnalysis } from './gpu-analysis';

const { device } = await requestGpu();
const analysers = {
  hardware: new GpuAnalysis(device, HARDWARE_TUNING),
  software: new GpuAnalysis(device, SOFTWARE_TUNING),
};
const cpu = new CpuAnalyser();

async function analyse(recording, { tuning, earlier, ...request }) {
  device.pushErrorScope('validation');
  const picture = await analysers[tuning].analyse(recording, request, earlier);
  const error = await device.popErrorScope();
  if (error) throw new Error(error.message);
  return picture;
}

export async function closedFormErrorDb(request) {
  const { magnitudes } = await analyse(mono(MIXTURE), request);
  return String(errorDb(closedForm(MIXTURE, request), magnitudes));
}

/** The GPU analyses the mixture `shift` samples into an endless silence. */
export async function againstCpu(request, shift = 0) {
  const recording = mono(MIXTURE);
  const read = (channel, start, length) => recording.read(channel, start - shift, length);
  const shifted = { ...recording, frameCount: shift + recording.frameCount, read };
  const actual = await analyse(shifted, { ...request, startSample: request.startSample + shift });
  const expected = await cpu.analyse(recording, request);
  const strays = expected.lambdas?.filter(
    (lambda, cell) => Math.abs(lambda - actual.lambdas[cell]) > 1,
  );
  return {
    errorDb: String(errorDb(expected.magnitudes, actual.magnitudes)),
    strayLambdaShare: (strays?.length ?? 0) / expected.magnitudes.length,
  };
}

/** A cell on the edge of two bins may go to either, so this is over all cells and not the worst. */
export async function sharpenedSnrDb(request) {
  const sharp = { ...request, sharpen: true };
  const [expected, actual] = [
    await cpu.analyse(mono(MIXTURE), sharp),
    await analyse(mono(MIXTURE), sharp),
  ];
  return snrDb(expected.magnitudes, actual.magnitudes);
}
