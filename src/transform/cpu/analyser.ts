import type { Recording } from '../../audio/recording';
import { checkpoint, type Job } from '../../core/job';
import { Fft } from '../../dsp/fft';
import type { Analyser, AnalysisRequest, Spectrogram } from '../analysis';
import { checkSettings } from '../settings';
import { coupled, levelGain, taper } from '../windows';

export class CpuAnalyser implements Analyser {
  async analyse(
    recording: Recording,
    request: AnalysisRequest,
    job: Job = {},
  ): Promise<Spectrogram> {
    checkSettings(request);
    const { size, passes, coupling, columns, samplesPerColumn, startSample, channel } = request;
    const bins = size / 2 + 1;
    const window = coupled(taper(size), coupling.kind === 'fixed' ? coupling.lambda : 0, passes);
    const gain = levelGain(window);
    const slots = request.draft ? 1 : Math.ceil((4 * samplesPerColumn) / size);
    const power = new Float32Array(columns * bins);
    for (let column = 0; column < columns; column++) {
      checkpoint(job, column / columns);
      for (let slot = 0; slot < slots; slot++) {
        const centre = Math.floor(startSample + (column + (slot + 0.5) / slots) * samplesPerColumn);
        const frame = await recording.read(channel, centre - size / 2, size);
        const spectrum = Fft.ofSize(size).forwardReal(window.map((value, n) => value * frame[n]));
        for (let bin = 0; bin < bins; bin++)
          power[column * bins + bin] += spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2;
      }
    }
    return { columns, bins, magnitudes: power.map((total) => gain * Math.sqrt(total / slots)) };
  }
}
