// Refuses recordings that cannot be separated, and warns of what may spoil the result.
import { wholeSpan, type Recording, type RecordingShape } from '../../audio/recording';
import { InputError, LimitError } from '../../core/errors';
import { checkpoint, type Job } from '../../core/job';
import { range } from '../../core/numbers';
import { blocksOf } from '../../core/span';
import { crossProducts, rowsFrom } from '../../dsp/rows';
import {
  channelRoles,
  CONVENTION_NAMES,
  conventionsFor,
  degreeOf,
  type Convention,
  type Layout,
} from '../conventions';
import { indexOfLargest, squareMatrix, sumOf } from '../vectors';
import { MOST_CHANNELS } from './plan';

const LEAST_SECONDS = 1;
const LEAST_SAMPLE_RATE = 8000;
const BASS_HZ = 500;
/** −120 dBFS. */
const SILENT_POWER = 1e-12;
/** 70 dB below the loudest channel. */
const DEAD_SHARE = 1e-7;
const COPY_CORRELATION = 0.999999;

const list = new Intl.ListFormat('en-GB');

export function checkShape({ channelCount, frameCount, sampleRate }: RecordingShape): void {
  if (channelCount < 2) {
    throw new InputError(
      'This recording is mono. Sources are told apart by how they differ between channels, so it takes two or more.',
    );
  }
  if (channelCount > MOST_CHANNELS) {
    throw new LimitError(
      `This recording has ${channelCount} channels, and separation takes up to ${MOST_CHANNELS} (fourth order). Keep the first ${MOST_CHANNELS} or fewer.`,
    );
  }
  if (sampleRate < LEAST_SAMPLE_RATE) {
    throw new LimitError(
      `Separation needs a sample rate of ${LEAST_SAMPLE_RATE} Hz or more, and this is ${sampleRate} Hz.`,
    );
  }
  if (frameCount < LEAST_SECONDS * sampleRate) {
    const seconds = Math.floor((100 * frameCount) / sampleRate) / 100;
    throw new InputError(
      `This clip is too short to separate: it lasts ${seconds} s. It takes at least ${LEAST_SECONDS} s, and 10 s is better.`,
    );
  }
}

/** Offsets, wind and rumble differ from channel to channel, and say nothing of the recording. */
function withoutBass(samples: Float32Array, sampleRate: number): Float32Array {
  const rate = 1 - Math.exp((-2 * Math.PI * BASS_HZ) / sampleRate);
  let bass = samples[0];
  for (let n = 0; n < samples.length; n++) {
    bass += rate * (samples[n] - bass);
    samples[n] -= bass;
  }
  return samples;
}

/** The mean product of each pair of the file's channels. */
async function covarianceOf(recording: Recording, job: Job): Promise<number[][]> {
  const { channelCount, frameCount, sampleRate } = recording;
  const total = new Float64Array(channelCount ** 2);
  for (const { startSample, endSample } of blocksOf(wholeSpan(recording), 1 << 16)) {
    checkpoint(job, startSample / frameCount);
    const channels: Float32Array[] = [];
    for (const channel of range(channelCount)) {
      channels.push(
        withoutBass(
          await recording.read(channel, startSample, endSample - startSample),
          sampleRate,
        ),
      );
    }
    crossProducts(rowsFrom(channels)).forEach((product, at) => (total[at] += product / frameCount));
  }
  return squareMatrix(total).to2DArray();
}

/** Uncorrelated plane waves put as much power in the first order's three SN3D channels as in W. */
function suggestedConvention(powers: readonly number[], stated: Convention): Convention {
  const conventions = conventionsFor(powers.length);
  const fits = conventions.map((convention) => {
    const sn3d = channelRoles(powers.length, convention).map(
      ({ gain }, channel) => powers[channel] / gain ** 2,
    );
    const benefitOfDoubt = convention === stated ? 0.2 : 0;
    return benefitOfDoubt - Math.abs(Math.log(sumOf(sn3d.slice(1, 4)) / sn3d[0]));
  });
  return conventions[indexOfLargest(fits)];
}

/** Whether a harmonic is zero all round the horizon. */
function isVertical(acn: number): boolean {
  return (acn - degreeOf(acn) ** 2) % 2 === 1;
}

/** Gives warnings, or throws an `InputError` that names the fault. */
export async function diagnose(recording: Recording, layout: Layout, job: Job): Promise<string[]> {
  const roles = layout === 'none' ? [] : channelRoles(recording.channelCount, layout);
  const covariance = await covarianceOf(recording, job);
  const powers = covariance.map((row, channel) => row[channel]);
  if (!powers.every(Number.isFinite)) {
    throw new InputError(
      'The recording holds samples that are not numbers, or are far too large. Erase them first.',
    );
  }
  if (Math.max(...powers) < SILENT_POWER)
    throw new InputError('The recording is silent, so there is nothing to separate.');

  const channels = range(powers.length);
  const dead = channels.filter((channel) => powers[channel] < DEAD_SHARE * Math.max(...powers));
  const live = channels.filter((channel) => !dead.includes(channel));
  const copies = live.flatMap((channel) => {
    const original = live.find(
      (other) =>
        Math.abs(covariance[channel][other]) >
        COPY_CORRELATION * Math.sqrt(powers[channel] * powers[other]),
    );
    return original === undefined || original === channel
      ? []
      : [`channel ${channel + 1} duplicates channel ${original + 1}`];
  });
  const silences = dead.map((channel) => `channel ${channel + 1} is silent`);
  const faults = list.format([...silences, ...copies]).replace(/^c/, 'C');

  if (live.length - copies.length < 2) {
    throw new InputError(
      `${faults}. That leaves one signal, and separation takes two or more that differ.`,
    );
  }
  if (layout === 'none') return faults ? [`${faults}, so fewer sources can be told apart.`] : [];
  if (copies.length > 0 || !dead.every((channel) => isVertical(roles[channel].acn))) {
    throw new InputError(
      `${faults}, so directions would be wrong. Set the convention to "none" to separate without them.`,
    );
  }
  const warnings = faults ? [`${faults}, so every source will seem to be on the horizon.`] : [];
  const suggested = suggestedConvention(powers, layout);
  if (suggested !== layout) {
    warnings.push(
      `The channels' levels suggest ${CONVENTION_NAMES[suggested]} rather than ${CONVENTION_NAMES[layout]}. Directions are wrong if the convention is.`,
    );
  }
  return warnings;
}
