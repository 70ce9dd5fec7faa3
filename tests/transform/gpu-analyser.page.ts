// Runs in the browser, for gpu-analyser.test.ts.
import { CpuAnalyser } from '../../src/transform/cpu/analyser';
import { GpuAnalyser } from '../../src/transform/gpu/analyser';
import { HARDWARE_TUNING } from '../../src/transform/gpu/analysis-kernels';
import { requestGpu } from '../../src/transform/gpu/device';
import { MIXTURE, mono } from './analysis-cases';
import { closedForm, errorDb } from './closed-form';

const { device } = await requestGpu();
const gpu = new GpuAnalyser(device);
const asOnHardware = new GpuAnalyser(device, HARDWARE_TUNING);
const cpu = new CpuAnalyser();

async function analyse(recording, request) {
  const analyser = request.asOnHardware ? asOnHardware : gpu;
  device.pushErrorScope('validation');
  const picture = await analyser.analyse(recording, request);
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

export function failureOf(request, isCancelled) {
  const signal = isCancelled ? AbortSignal.abort() : undefined;
  return gpu.analyseToTexture(mono(MIXTURE), request, { signal }).catch(({ name }) => name);
}
