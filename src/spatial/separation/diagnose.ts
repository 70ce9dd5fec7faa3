// Refuses recordings that cannot be separated, and warns of what may spoil the result.
import { wholeSpan, type Recording, type RecordingShape } from '../../audio/recording';
import { InputError, LimitError } from '../../core/errors';
import { checkpoint, type Job } from '../../core/job';
import { range } from '../../core/numbers';
import { blocksOf } from '../../core/span';
import { crossProducts, rowsFrom } from '../../dsp/rows';
import { indexOfLargest } from '../../dsp/statistics';
import {
  channelRoles,
  CONVENTION_NAMES,
  conventionsFor,
  type ChannelRole,
  type Convention,
  type Layout,
} from '../conventions';
import { squareMatrix, sumOf } from '../../dsp/vectors';
import { MOST_CHANNELS } from './plan';

const LEAST_SECONDS = 1;
const LEAST_SAMPLE_RATE = 8000;
const HEIGHT_ACN = 2;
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

interface Fault {
  readonly channel: number;
  readonly isSilent: boolean;
  readonly text: string;
}

/** The channels that are silent, or are an earlier channel over again. */
function faultsOf(covariance: readonly number[][]): Fault[] {
  const powers = covariance.map((row, channel) => row[channel]);
  const live = range(powers.length).filter(
    (channel) => powers[channel] >= DEAD_SHARE * Math.max(...powers),
  );
  return powers.flatMap((power, channel): Fault[] => {
    const name = `channel ${channel + 1}`;
    if (!live.includes(channel)) return [{ channel, isSilent: true, text: `${name} is silent` }];
    const isCopyOf = (other: number): boolean =>
      Math.abs(covariance[channel][other]) > COPY_CORRELATION * Math.sqrt(power * powers[other]);
    const original = live.find((other) => other < channel && isCopyOf(other));
    if (original === undefined) return [];
    return [{ channel, isSilent: false, text: `${name} duplicates channel ${original + 1}` }];
  });
}

function sentenceOf(faults: readonly Fault[]): string {
  return list.format(faults.map(({ text }) => text)).replace(/^c/, 'C');
}

/** Panning alone can empty the height channel, and can empty or double those of higher orders. */
function ambisonicFaultWarnings(faults: readonly Fault[], roles: readonly ChannelRole[]): string[] {
  const firstOrder = faults.filter(({ channel }) => roles[channel].acn < 4);
  if (firstOrder.some(({ channel, isSilent }) => !isSilent || roles[channel].acn !== HEIGHT_ACN)) {
    throw new InputError(
      `${sentenceOf(firstOrder)}, so directions would be wrong. Set the convention to "none" to separate without them.`,
    );
  }
  if (firstOrder.length > 0)
    return [`${sentenceOf(firstOrder)}, so every source will seem to be on the horizon.`];
  if (faults.length === 0) return [];
  return [
    `${sentenceOf(faults)}. Unless the scene was panned that way, sources may be missed or misplaced.`,
  ];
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

  const faults = faultsOf(covariance);
  if (powers.length - faults.length < 2) {
    throw new InputError(
      `${sentenceOf(faults)}. That leaves one signal, and separation takes two or more that differ.`,
    );
  }
  if (layout === 'none')
    return faults.length > 0 ? [`${sentenceOf(faults)}, so fewer sources can be told apart.`] : [];
  const warnings = ambisonicFaultWarnings(faults, roles);
  const suggested = suggestedConvention(powers, layout);
  if (suggested !== layout) {
    warnings.push(
      `The channels' levels suggest ${CONVENTION_NAMES[suggested]} rather than ${CONVENTION_NAMES[layout]}. Directions are wrong if the convention is.`,
    );
  }
  return warnings;
}
