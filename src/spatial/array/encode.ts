import { InputError } from '../../core/errors';
import { range } from '../../core/numbers';
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { channelMap, harmonicCount, HIGHEST_ORDER, type Convention } from '../conventions';
import { matrixFilter } from '../../dsp/fir';
import { harmonics } from '../harmonics';
import { microphonesOf, type MicrophoneArray } from './description';
import { encodingFilters, type Encoding } from './design';

/** A layout that hears one mix of harmonics this many times better than another cannot resolve them. */
const MOST_CONDITION = 10;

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

/** The order to encode to, by default the highest. Throws an `InputError` if the array cannot give it. */
export function checkedOrder(
  channelCount: number,
  { array, distance, ...wanted }: Omit<Encoding, 'order'> & { readonly order?: number },
): number {
  const highestOrder = highestOrderOf(array);
  const { order = highestOrder } = wanted;
  const microphoneCount = microphonesOf(array).length;
  if (channelCount !== microphoneCount) {
    throw new InputError(
      `The array has ${microphoneCount} microphones, but the recording has ${channelCount} channels. It needs one for each.`,
    );
  }
  if (highestOrder === 0) {
    throw new InputError(
      "The array's microphones lie in or near one plane. Ambisonics needs them spread over the sphere.",
    );
  }
  if (order > highestOrder) {
    throw new InputError(
      `This array resolves up to order ${highestOrder}, so it cannot give order ${order}.`,
    );
  }
  if (distance !== undefined && !array.spheres.every(({ radius }) => distance > radius)) {
    throw new InputError(
      `A distance of ${distance} m is not outside the array. Give the metres from its centre to the sources.`,
    );
  }
  return order;
}

/** From the microphones' signals to Ambisonic channels, with no delay. */
export function encoder(
  encoding: Encoding,
  convention: Convention,
  sampleRate: number,
): (microphones: Float32Array[]) => Float32Array[] {
  const outputs = channelMap(harmonicCount(encoding.order), convention);
  const filters = encodingFilters(encoding, sampleRate);
  return matrixFilter(
    outputs.map(({ index, gain }) =>
      filters[index].map((filter) => filter.map((tap) => tap * gain)),
    ),
  );
}
