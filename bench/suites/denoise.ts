// De-noise, De-reverb and Balance, beside ffmpeg's afftdn and median filtering. `--music FOLDER`,
// `--speech FOLDER`, `--noise FOLDER` and `--drums FOLDER` take recordings. Without them all is synthetic.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { recordingOf } from '../../src/audio/recording';
import { resampled } from '../../src/audio/resampled';
import { dbToGain } from '../../src/core/numbers';
import { correlate } from '../../src/dsp/convolution';
import { indexOfLargest, largestMagnitude, meanSquare, powerToDb } from '../../src/dsp/statistics';
import { BURIN, scratchFolder } from '../../tests/support/command';
import { music } from '../../tests/support/discs';
import { wavBytes } from '../../tests/support/plain-wav';
import { processed } from '../../tests/support/processes';
import { inRoom, speech } from '../../tests/support/rooms';
import { noise, snrDb, sum } from '../../tests/support/signals';
import { ms, times, type Row } from '../measure';
import { withoutHitsByMedians } from '../peers/median-filtering';
import { clipsIn } from '../recordings';

const RATE = 48000;
const LENGTH = 6 * RATE;
const PRINT_SECONDS = 1.5;
const PRINT = PRINT_SECONDS * RATE;

type Sound = Float32Array;
interface Case {
  readonly clean: Sound;
  readonly damaged: Sound;
}
type Remedy = (one: Case) => Sound | undefined | Promise<Sound>;

/** At one rate, peaking at a half. */
async function soundsIn(
  folder: string | undefined,
  made: (seed: number) => Sound,
): Promise<Sound[]> {
  const sounds = folder ? [] : [1, 2, 3].map(made);
  for (const { samples, rate } of folder ? await clipsIn(folder) : []) {
    const recording = resampled(recordingOf([samples], rate), RATE);
    sounds.push(await recording.read(0, 0, recording.frameCount));
  }
  return sounds.map((sound) => {
    const gain = 0.5 / largestMagnitude(sound);
    return sound.map((value) => gain * value);
  });
}

/** Every programme with every disturbance, which turns round at its ends, some dB under it. */
function mixed(programmes: Sound[], disturbances: Sound[], underDb: number, lead = 0): Case[] {
  return programmes.flatMap((programme) =>
    disturbances.map((disturbance) => {
      const own = programme.subarray(0, LENGTH);
      const clean = new Float32Array(lead + own.length);
      clean.set(own, lead);
      const last = disturbance.length - 1;
      const added = clean.map((_, n) => disturbance[last - Math.abs((n % (2 * last)) - last)]);
      const gain = dbToGain(-underDb) * Math.sqrt(meanSquare(own) / meanSquare(added));
      return {
        clean,
        damaged: sum(
          clean,
          added.map((value) => gain * value),
        ),
      };
    }),
  );
}

function byBurin(name: string, options: object): Remedy {
  return async ({ damaged }) => (await processed(name, [damaged], RATE, options))[0];
}

/** It is told the true level of the noise, and its delay is taken out. */
function byAfftdn(isTaught: boolean): Remedy {
  return ({ clean, damaged }) => {
    const noiseDb = powerToDb(meanSquare(damaged.map((value, n) => value - clean[n])));
    const filter = `afftdn=nr=20:nf=${Math.max(-80, Math.min(-20, Math.round(noiseDb)))}`;
    const teach = `asendcmd=c='0.0 afftdn sn start;${PRINT_SECONDS} afftdn sn stop',`;
    const flags = ['-v', 'error', '-f', 'f32le', '-ar', `${RATE}`, '-i', '-', '-af'];
    flags.push(isTaught ? teach + filter : filter, '-f', 'f32le', '-');
    const input = new Float32Array(damaged.length + RATE);
    input.set(damaged);
    const { status, stdout } = spawnSync('ffmpeg', flags, { input, maxBuffer: 2 ** 30 });
    if (status !== 0) return undefined;
    const output = new Float32Array(new Uint8Array(stdout).buffer);
    return output.subarray(
      indexOfLargest(correlate(Float64Array.from(output), Float64Array.from(damaged))),
    );
  };
}

async function gains(cases: Case[], remedy: Remedy, from: number): Promise<string | undefined> {
  const figures = [];
  for (const one of cases) {
    const result = await remedy(one);
    if (!result) return undefined;
    const snrOf = (sound: Sound): number => snrDb(one.clean.subarray(from), sound.subarray(from));
    figures.push(snrOf(result) - snrOf(one.damaged));
  }
  const mean = figures.reduce((a, b) => a + b) / figures.length;
  return `mean ${mean.toFixed(1)} dB, worst ${Math.min(...figures).toFixed(1)} dB`;
}

async function quality(
  work: string,
  cases: Case[],
  ours: Remedy,
  peer?: [string, Remedy],
  from = 0,
): Promise<Row> {
  const theirs = peer && (await gains(cases, peer[1], from));
  return {
    work: `${work}, SNR gained on ${cases.length} cases`,
    burin: (await gains(cases, ours, from)) ?? '',
    peer: theirs && `${peer[0]}: ${theirs}`,
  };
}

function* speeds(loop: Sound): Generator<Row> {
  const scratch = scratchFolder();
  const [input, output] = [scratch.path('in.wav'), scratch.path('out.wav')];
  const minute = new Float32Array(60 * RATE).map((_, n) => loop[n % loop.length]);
  writeFileSync(input, wavBytes([minute, minute.toReversed()], RATE, 24));
  const timeOf = (program: string, ...args: string[]): number => {
    const began = performance.now();
    return spawnSync(program, args).status === 0 ? performance.now() - began : NaN;
  };
  const peer = timeOf('ffmpeg', '-y', '-i', input, '-af', 'afftdn', '-c:a', 'pcm_s24le', output);
  for (const command of [
    'denoise',
    'denoise --voice',
    'dereverb --decay 0.7',
    'balance --attacks -6',
  ]) {
    const ours = timeOf(process.execPath, BURIN, ...command.split(' '), input, '-o', output);
    if (Number.isNaN(ours)) throw new Error(`burin ${command} failed.`);
    yield {
      work: `\`${command}\` on a stereo minute, file to file`,
      burin: ms(ours),
      peer: command === 'denoise' && peer ? `afftdn: ${ms(peer)}` : '',
      result: `${times(60_000 / ours)} real time`,
    };
  }
  scratch.remove();
}

export default async function* (
  options: Partial<Record<'music' | 'speech' | 'noise' | 'drums', string>>,
): AsyncGenerator<Row> {
  const pieces = await soundsIn(options.music, (seed) => music(6, RATE, seed));
  const voices = await soundsIn(options.speech, (seed) => speech(6, RATE, seed));
  const noises = await soundsIn(options.noise, (seed) => noise(2 * LENGTH, 0.1, seed));
  const drums = await soundsIn(options.drums, (seed) =>
    noise(LENGTH, 0.1, seed).map(
      (value, n) => value * Math.exp((-100 * ((n / RATE) % 0.37)) / seed),
    ),
  );
  const both = [...pieces, ...voices];
  const taught = byBurin('denoise', { reduction: 30, noiseFrom: 0, noiseTo: PRINT });
  yield await quality(
    'Noise, with a print',
    mixed(both, noises, 15, 2 * PRINT),
    taught,
    ['afftdn', byAfftdn(true)],
    2 * PRINT,
  );
  const noisy = mixed(both, noises, 15);
  const untaught: [string, Remedy] = ['afftdn', byAfftdn(false)];
  yield await quality('Noise, unaided', noisy, byBurin('denoise', { reduction: 30 }), untaught);

  const swinging = noises.map((sound) =>
    sound.map((value, n) => value * dbToGain(8 * Math.sin((2 * Math.PI * n) / RATE))),
  );
  const voice = byBurin('denoise', { reduction: 30, voice: true });
  yield await quality('Speech in changing noise', mixed(voices, swinging, 5), voice, untaught);

  const rooms = voices.flatMap((dry, seed) =>
    [0.5, 0.7, 0.9].map((decay) => inRoom(dry.subarray(0, LENGTH), RATE, decay, seed)),
  );
  const reverberant = rooms.map(({ early, wet }) => ({ clean: early, damaged: wet }));
  yield await quality('Speech in a room', reverberant, byBurin('dereverb', {}));

  const medians: Remedy = ({ damaged }) => withoutHitsByMedians(damaged);
  yield await quality(
    'Drums over music',
    mixed(pieces, drums, 5),
    byBurin('balance', { attacks: -100 }),
    ['median filtering', medians],
  );
  yield* speeds(noisy[0].damaged);
}
