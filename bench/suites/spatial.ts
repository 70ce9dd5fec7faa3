// Separation's quality and speed. `--speech FOLDER` takes eight recordings of 12 s or more at
// 16 kHz. Without it the talkers are synthetic.
import type { Recording } from '../../src/audio/recording';
import { processes } from '../../src/library-processes';
import { ARRAY_PRESETS } from '../../src/spatial/array/presets';
import { channelMap } from '../../src/spatial/conventions';
import { beamWeights, type Direction } from '../../src/spatial/harmonics';
import { METHOD_NAMES, type SeparateOptions } from '../../src/spatial/separation/options';
import { separate } from '../../src/spatial/separation/separate';
import { postFiltered } from '../../src/spatial/separation/post-filter';
import { narrowBand, stemsOf } from '../../src/spatial/separation/stems';
import * as scenes from '../../tests/support/scenes';
import { energy } from '../../tests/support/signals';
import { times, type Row } from '../measure';
import { clipsIn } from '../recordings';

const SECONDS = 12;
const TALKERS = 8;
const DISTANCE_METRES = 2;

interface Scene {
  /** AmbiX. */
  readonly channels: Float32Array[];
  readonly talkers: Float32Array[];
  readonly directions: Direction[];
}

async function talkersIn(folder: string): Promise<Float32Array[]> {
  const clips = await clipsIn(folder);
  if (clips.length < TALKERS) throw new Error(`${folder} needs ${TALKERS} WAV or FLAC files.`);
  return clips.slice(0, TALKERS).map(({ name, rate, samples }) => {
    if (rate !== scenes.RATE || samples.length < SECONDS * rate)
      throw new Error(`${name} is not ${SECONDS} s or more at ${scenes.RATE} Hz.`);
    const speech = samples.subarray(0, SECONDS * rate);
    const gain = 0.02 / Math.sqrt(energy(speech) / speech.length);
    return speech.map((sample) => gain * sample);
  });
}

/** The narrowest beam of the scene's order, aimed at each talker's true direction. */
function beamsOf({ channels, directions }: Scene): Recording {
  const roles = channelMap(channels.length, 'ambix');
  const beams = directions.map((direction) =>
    beamWeights(Math.sqrt(channels.length) - 1, direction),
  );
  const gains = roles.map(({ index, gain }) => beams.map((weights) => weights[index] / gain));
  return scenes.recorded(scenes.mixed(channels, gains));
}

async function measure(
  work: string,
  scene: Scene,
  options: SeparateOptions = {},
  band = (stems: Recording) => stems,
): Promise<Row> {
  const { channels, talkers, directions } = scene;
  const recording = scenes.recorded(channels);
  const began = performance.now();
  const separation = await separate(recording, options);
  const stems = await scenes.channelsOf(band(stemsOf(recording, separation)));
  const speed = (1000 * SECONDS) / (performance.now() - began);

  const { meanSirDb, worstDegrees } = scenes.scoreOf(separation, stems, talkers, directions);
  const beam = scenes.scoreOf({}, await scenes.channelsOf(band(beamsOf(scene))), talkers);
  const filterBegan = performance.now();
  const filtered = await scenes.channelsOf(postFiltered(scenes.recorded(stems)));
  const filterSpeed = (1000 * SECONDS) / (performance.now() - filterBegan);
  const [sdr, filteredSdr] = [stems, filtered].map((some) =>
    scenes.meanSdrDb(some, talkers).toFixed(1),
  );
  const filteredSir = scenes.scoreOf({}, filtered, talkers).meanSirDb.toFixed(1);
  const filter = `post-filtered at ${times(filterSpeed)}: SIR ${filteredSir} dB, SDR from ${sdr} to ${filteredSdr} dB`;
  const found = `${METHOD_NAMES[separation.method]} keeps ${stems.length} of ${channels.length}, within ${worstDegrees.toFixed(1)}°`;
  return {
    work,
    burin: `${times(speed)} real time, SIR ${meanSirDb.toFixed(1)} dB`,
    peer: `beamformer ${beam.meanSirDb.toFixed(1)} dB`,
    result: `${found}, ${(meanSirDb - beam.meanSirDb).toFixed(1)} dB above the beamformer; ${filter}`,
  };
}

/** The experiment of Epain, Jin and van Schaik, from the microphones on. */
async function* fromMicrophones(
  talkers: Float32Array[],
  directions: Direction[],
): AsyncGenerator<Row> {
  const array = ARRAY_PRESETS.get('dual-sphere-24');
  const signals = scenes.microphoneSignals(talkers, directions, array, DISTANCE_METRES);
  const microphones = scenes.recorded(scenes.withNoise(signals));
  const encoded = async (distance?: number): Promise<Scene> => {
    const channels = await scenes.channelsOf(
      await processes.encode(microphones, { array, order: 2, distance }),
    );
    return { channels, talkers, directions };
  };
  const work = '8 talkers at 2 m, 24 microphones';
  const [far, near] = [await encoded(), await encoded(DISTANCE_METRES)];
  yield measure(`${work}, narrow band`, far, { method: 'fastica' }, narrowBand);
  yield measure(`${work}, wide band`, far, { method: 'fastica' });
  yield measure(`${work}, wide band, method left to Burin`, far);
  yield measure(`${work}, encoded for 2 m, narrow band`, near, { method: 'fastica' }, narrowBand);
  yield measure(`${work}, encoded for 2 m, wide band`, near, { method: 'fastica' });
}

export default async function* spatial({ speech }: { speech?: string }): AsyncGenerator<Row> {
  const talkers = speech ? await talkersIn(speech) : scenes.voices(TALKERS, SECONDS);
  const directions = scenes.directionsAround(TALKERS);
  yield* fromMicrophones(talkers, directions);

  const channels = scenes.withNoise(scenes.freeField(talkers, directions, 2));
  yield measure('8 talkers, ideal second order, free field', { channels, talkers, directions });
  for (const [count, order, decaySeconds] of [
    [3, 1, 0.4],
    [3, 1, 1.5],
    [5, 2, 0.4],
    [6, 1, 0.4],
  ]) {
    const scene = { talkers: talkers.slice(0, count), directions: scenes.directionsAround(count) };
    const heard = scenes.withNoise(
      scenes.room(scene.talkers, scene.directions, order, decaySeconds),
    );
    yield measure(`${count} talkers, order ${order}, room of ${decaySeconds} s`, {
      ...scene,
      channels: heard,
    });
  }
}
