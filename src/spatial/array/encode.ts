import type { Recording } from '../../audio/recording';
import { InputError } from '../../core/errors';
import { range } from '../../core/numbers';
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { channelMap, harmonicCount, HIGHEST_ORDER, type Convention } from '../conventions';
import { matrixFilter } from '../../dsp/fir';
import { filteredRecording } from '../filtered-recording';
import { harmonics } from '../harmonics';
import { microphonesOf, type MicrophoneArray } from './description';
import { encodingFilters } from './design';

/** A layout that hears one mix of harmonics this many times better than another cannot resolve them. */
const MOST_CONDITION = 10;

export interface EncodeOptions {
  /** By default the highest that the array resolves. */
  readonly order?: number;
  /** AmbiX by default. */
  readonly convention?: Convention;
  /** Undoes the bass lift and phase shift of sources that are this many metres away. */
  readonly distance?: number;
}

/** The highest order whose harmonics the microphones' directions tell apart. */
function highestOrderOf(array: MicrophoneArray): number {
  const microphones = microphonesOf(array);
  const resolves = (order: number): boolean => {
    if (harmonicCount(order) > microphones.length) return false;
    const sampled = new Matrix(microphones.map((microphone) => harmonics(order, microphone)));
    return new SingularValueDecomposition(sampled).condition < MOST_CONDITION;
  };
  return range(HIGHEST_ORDER + 1).findLast(resolves) ?? 0;
}

/** An array's microphone signals as an Ambisonic recording, with no delay. */
export function encode(
  recording: Recording,
  array: MicrophoneArray,
  options: EncodeOptions = {},
): Recording {
  const highestOrder = highestOrderOf(array);
  const { order = highestOrder, convention = 'ambix', distance } = options;
  const microphoneCount = microphonesOf(array).length;
  if (recording.channelCount !== microphoneCount) {
    throw new InputError(
      `The array has ${microphoneCount} microphones, but the recording has ${recording.channelCount} channels. It needs one for each.`,
    );
  }
  if (highestOrder === 0) {
    throw new InputError(
      "The array's microphones lie in or near one plane. Ambisonics needs them spread over the sphere.",
    );
  }
  if (!Number.isInteger(order) || order < 1 || order > highestOrder) {
    throw new InputError(
      `This array resolves up to order ${highestOrder}, so it cannot give order ${order}.`,
    );
  }
  if (distance !== undefined && !array.spheres.every(({ radius }) => distance > radius)) {
    throw new InputError(
      `A distance of ${distance} m is not outside the array. Give the metres from its centre to the sources.`,
    );
  }
  const outputs = channelMap(harmonicCount(order), convention);
  const filters = encodingFilters({ array, order, distance }, recording.sampleRate);
  const taps = outputs.map(({ index, gain }) =>
    filters[index].map((filter) => filter.map((tap) => tap * gain)),
  );
  return filteredRecording(recording, taps.length, taps[0][0].length / 2, matrixFilter(taps));
}
