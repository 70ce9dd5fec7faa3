import { conversionOf, inputSpan } from '../dsp/resample/conversion';
import { lengthOf } from '../core/span';
import { excerptOf, shapeOf, wholeSpan, type Recording, type RecordingShape } from './recording';

export function resampledShape(shape: RecordingShape, sampleRate: number): RecordingShape {
  const frameCount = Math.round((shape.frameCount * sampleRate) / shape.sampleRate);
  return { ...shapeOf(shape), sampleRate, frameCount: frameCount || Math.sign(shape.frameCount) };
}

/** The recording at another whole rate, with no delay. A sample is the same however it is read. */
export function resampled(recording: Recording, sampleRate: number): Recording {
  if (sampleRate === recording.sampleRate) return recording;
  const shape = resampledShape(recording, sampleRate);
  const conversion = conversionOf(recording.sampleRate, sampleRate);
  const ringingOn: Recording = {
    ...shape,
    async read(channel, startSample, length) {
      const { resampleSpan } = await import('../dsp/resample/polyphase');
      const span = { startSample, endSample: startSample + length };
      const needed = inputSpan(conversion, span);
      const samples = await recording.read(channel, needed.startSample, lengthOf(needed));
      return resampleSpan(samples, conversion, span);
    },
  };
  return excerptOf(ringingOn, wholeSpan(shape));
}
