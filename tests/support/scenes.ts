// Sound scenes whose sources and directions are known, and the measure of how well they were parted.
import { recordingOf, type Recording } from '../../src/audio/recording';
import { range } from '../../src/core/numbers';
import { crossProducts } from '../../src/dsp/rows';
import { Fft } from '../../src/dsp/fft';
import { gaussian, seededRandom } from '../../src/dsp/random';
import { dot, indexOfLargest } from '../../src/dsp/statistics';
import { microphonesOf, rigidRadiusOf } from '../../src/spatial/array/description';
import * as radial from '../../src/spatial/array/radial';
import { factorise, hermitianFrom, loadDiagonal, solve } from '../../src/dsp/complex';
import { channelMap } from '../../src/spatial/conventions';
import { matrixFilter } from '../../src/dsp/fir';
import { degreesBetween, directionOf, harmonics, unitVector } from '../../src/spatial/harmonics';
import { spectraOf } from '../../src/dsp/spectra';
import { sumOf } from '../../src/dsp/vectors';
import { syntheticVoice } from '../../src/app/demos/synthetic-voice';
import { energy, noise, sum } from './signals';

export const RATE = 16000;

export function voices(count, seconds, seed = 1) {
  return range(count).map((index) =>
    syntheticVoice(seconds * RATE, RATE, 100 * seed + index).map((sample) => 0.02 * sample),
  );
}

/** All round the listener, above and below the horizon in turn. */
export function directionsAround(count, seed = 1) {
  const random = seededRandom(seed);
  return range(count).map((index) => ({
    azimuth: (360 * (index + 0.3 * random())) / count - 170,
    elevation: (-1) ** index * (5 + 40 * random()),
  }));
}

/** Adds independent noise to each channel, 40 dB below the first. */
export function withNoise(channels) {
  const deviation = 0.01 * Math.sqrt(energy(channels[0]) / channels[0].length);
  return channels.map((channel, index) =>
    sum(channel, noise(channel.length, deviation, 50 + index)),
  );
}

/** `gains[source][channel]`. */
export function mixed(sources, gains) {
  return gains[0].map((_, channel) =>
    sum(...sources.map((source, index) => source.map((sample) => sample * gains[index][channel]))),
  );
}

/** A plane wave's gain into each channel of a file. */
export function waveGains(order, direction, convention = 'ambix') {
  const field = harmonics(order, direction);
  return channelMap(field.length, convention).map(({ index, gain }) => gain * field[index]);
}

export function freeField(sources, directions, order, convention = 'ambix') {
  return mixed(
    sources,
    directions.map((direction) => waveGains(order, direction, convention)),
  );
}

/** AmbiX: the direct sound, then 1,000 reflections from all round that hold half as much energy. */
export function room(sources, directions, order, decaySeconds = 0.4) {
  const random = seededRandom(7);
  const length = Math.round(decaySeconds * RATE);
  const responses = directions.map((direction) => {
    const arrivals = range(1000).map(() => {
      const delay = 64 + Math.floor(random() * (length - 64));
      const from = directionOf(gaussian(random), gaussian(random), gaussian(random));
      return { delay, from, size: gaussian(random) * 10 ** ((-3 * delay) / length) };
    });
    const scale = Math.sqrt(0.5 / energy(arrivals.map(({ size }) => size)));
    const taps = waveGains(order, direction).map(() => new Float64Array(2 * length));
    for (const { delay, from, size } of [
      ...arrivals,
      { delay: 0, from: direction, size: 1 / scale },
    ]) {
      waveGains(order, from).forEach(
        (gain, channel) => (taps[channel][length + delay] += scale * size * gain),
      );
    }
    return taps;
  });
  return matrixFilter(responses[0].map((_, channel) => responses.map((taps) => taps[channel])))(
    sources,
  );
}

/** What an array's microphones pick up from point sources that are `distance` metres away. */
export function microphoneSignals(sources, directions, array, distance = Infinity) {
  const fft = Fft.ofSize(512);
  const response = (microphone, direction) => {
    const cosine = dot(unitVector(microphone), unitVector(direction));
    const spectrum = range(fft.size / 2 + 1).flatMap((bin) => {
      const k = radial.wavenumberOf(Math.max(1, (bin * RATE) / fft.size));
      const count = radial.degreeCountAt(k * microphone.radius);
      const [near, polynomials] = [
        radial.nearFieldGains(count, k * distance),
        radial.legendre(count, cosine),
      ];
      const terms = radial
        .modeStrengths(microphone, rigidRadiusOf(array), k, count)
        .map((strength, l) =>
          radial.times(strength, near[l]).map((part) => part * (2 * l + 1) * polynomials[l]),
        );
      // The sign moves time zero to the middle tap.
      return [0, 1].map((part) => (-1) ** bin * sumOf(terms.map((term) => term[part])));
    });
    return fft.inverseReal(Float64Array.from(spectrum));
  };
  const taps = microphonesOf(array).map((microphone) =>
    directions.map((direction) => response(microphone, direction)),
  );
  return matrixFilter(taps)(sources);
}

export function recorded(channels) {
  return recordingOf(channels, RATE);
}

export async function channelsOf(recording: Recording) {
  const channels = [];
  for (const channel of range(recording.channelCount)) {
    channels.push(await recording.read(channel, 0, recording.frameCount));
  }
  return channels;
}

/** The energy of each source in a signal, by least squares in each bin of a 256 ms spectrum. */
export function energiesIn(signal, sources) {
  const count = sources.length;
  const energies = sources.map(() => 0);
  for (const bin of spectraOf([...sources, signal], 4096)) {
    const all = hermitianFrom(crossProducts(bin), new Float64Array(2 * (count + 1) ** 2));
    const rows = range(count).map((row) => [
      ...all.subarray(2 * row * (count + 1), 2 * (row + 1) * (count + 1)),
    ]);
    const covariance = Float64Array.from(rows.flatMap((row) => row.slice(0, -2)));
    const gains = Float64Array.from(rows.flatMap((row) => row.slice(-2)));
    loadDiagonal(covariance, 1e-9);
    factorise(covariance);
    solve(covariance, gains);
    rows.forEach(
      (row, source) =>
        (energies[source] += row[2 * source] * energy(gains.subarray(2 * source, 2 * source + 2))),
    );
  }
  return energies;
}

/** For each true source: the stem that holds it best, and that stem's signal-to-interference ratio. */
export function bestStems(stems, sources) {
  const ratios = stems.map((stem) => {
    const energies = energiesIn(stem, sources);
    return energies.map((own) => 10 * Math.log10(own / (sumOf(energies) - own)));
  });
  return sources.map((_, source) => {
    const stem = indexOfLargest(ratios.map((row) => row[source]));
    return { stem, sirDb: ratios[stem][source] };
  });
}

export function scoreOf(separation, stems, sources, directions = []) {
  const best = bestStems(stems, sources);
  const errors = directions.map((direction, source) =>
    degreesBetween(direction, separation.sources[best[source].stem].direction),
  );
  return {
    meanSirDb: sumOf(best.map(({ sirDb }) => sirDb)) / best.length,
    worstDegrees: Math.max(...errors),
  };
}

/** Each stem's strongest source against all else in it: the others, noise, late reverberation and artefacts. */
export function meanSdrDb(stems, sources) {
  const ratios = stems.map((stem) => {
    const own = Math.max(...energiesIn(stem, sources));
    return 10 * Math.log10(own / (energiesIn(stem, [stem])[0] - own));
  });
  return sumOf(ratios) / ratios.length;
}
