// De-clip, De-crackle, De-hum and Restore, beside ffmpeg's filters where that is installed.
// `--music FOLDER` takes clean recordings. Without it the music is synthetic.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { recordingOf } from '../../src/audio/recording';
import { range } from '../../src/core/numbers';
import { restore } from '../../src/diagnosis/restore';
import { largestMagnitude, mean } from '../../src/dsp/statistics';
import { BURIN, scratchFolder } from '../../tests/support/command';
import { wavBytes } from '../../tests/support/plain-wav';
import { processed } from '../../tests/support/processes';
import { noise, sum } from '../../tests/support/signals';
import { clipped, crackle, gainDb, hum, melody, under } from '../../tests/support/wear';
import { ms, times, type Row } from '../measure';
import { clipsIn, type Clip } from '../recordings';

interface Trial {
  readonly work: string;
  readonly command: string;
  /** Of each clip. */
  readonly seconds: number;
  damage(clip: Clip): Float32Array;
  readonly peer?: { readonly name: string; readonly filter: string };
}

const HUM_HZ = 50.1;
const HARMONICS = range(20).map((index) => index + 1);
const TIMED_SECONDS = 20;

const humUnder = ({ samples, rate }: Clip, db: number): Float32Array =>
  under(samples, hum(samples.length, rate, HUM_HZ, HARMONICS), db);
const crackleUnder = ({ samples, rate }: Clip, db: number): Float32Array =>
  under(samples, crackle(samples.length, rate), db);

const TRIALS: Trial[] = [
  {
    work: 'The loudest 5 % of samples clipped',
    command: 'declip',
    seconds: 3,
    damage({ samples }) {
      const level = samples.map(Math.abs).sort()[Math.floor(0.95 * samples.length)];
      return clipped(samples, -level, level);
    },
    peer: { name: 'adeclip', filter: 'adeclip' },
  },
  {
    work: '200 ticks a second, 25 dB down',
    command: 'decrackle',
    seconds: 3,
    damage: (clip) => sum(clip.samples, crackleUnder(clip, 25)),
    peer: { name: 'adeclick', filter: 'adeclick' },
  },
  {
    work: 'Drifting hum of 20 harmonics, 10 dB down',
    command: 'dehum',
    seconds: 6,
    damage: (clip) => sum(clip.samples, humUnder(clip, 10)),
    peer: {
      name: 'notches 2 Hz wide, told the frequency',
      filter: HARMONICS.map((k) => `bandreject=f=${k * HUM_HZ}:t=h:w=2:r=f64`).join(),
    },
  },
  {
    work: 'Hum, crackle and hiss, 15, 25 and 30 dB down',
    command: 'restore',
    seconds: 5,
    damage: (clip) =>
      sum(
        clip.samples,
        humUnder(clip, 15),
        crackleUnder(clip, 25),
        under(clip.samples, noise(clip.samples.length), 30),
      ),
  },
];

async function byBurin(
  command: string,
  samples: Float32Array,
  rate: number,
): Promise<Float32Array> {
  if (command !== 'restore') return (await processed(command, [samples], rate))[0];
  return (await restore(recordingOf([samples], rate))).read(0, 0, samples.length);
}

function byFfmpeg(filter: string, samples: Float32Array, rate: number): Float32Array | undefined {
  const raw = ['-f', 'f32le'];
  const flags = ['-v', 'error', ...raw, '-ar', `${rate}`, '-i', '-', '-af', filter, ...raw, '-'];
  const { status, stdout } = spawnSync('ffmpeg', flags, { input: samples, maxBuffer: 2 ** 30 });
  return status === 0 ? new Float32Array(new Uint8Array(stdout).buffer) : undefined;
}

function inWords(gains: readonly number[]): string {
  return `mean ${mean(Float64Array.from(gains)).toFixed(1)} dB, worst ${Math.min(...gains).toFixed(1)} dB`;
}

function shortened(clip: Clip, seconds: number): Clip {
  const samples = clip.samples.subarray(0, seconds * clip.rate);
  const gain = 0.5 / largestMagnitude(samples);
  return { ...clip, samples: samples.map((value) => gain * value) };
}

async function quality(
  { work, command, seconds, damage, peer }: Trial,
  clips: readonly Clip[],
): Promise<Row> {
  const [ours, theirs]: number[][] = [[], []];
  for (const clip of clips.map((one) => shortened(one, seconds))) {
    const damaged = damage(clip);
    ours.push(gainDb(clip.samples, damaged, await byBurin(command, damaged, clip.rate)));
    const other = peer && byFfmpeg(peer.filter, damaged, clip.rate);
    if (other) theirs.push(gainDb(clip.samples, damaged, other));
  }
  return {
    work: `${work}, SNR gained by \`${command}\``,
    burin: inWords(ours),
    peer: theirs.length > 0 ? `${peer?.name}: ${inWords(theirs)}` : '',
  };
}

function speed({ command, damage, peer }: Trial, { samples, ...clip }: Clip): Row {
  const scratch = scratchFolder();
  const [input, output] = [scratch.path('worn.wav'), scratch.path('clean.wav')];
  const looped = new Float32Array(TIMED_SECONDS * clip.rate).map(
    (_, n) => samples[n % samples.length],
  );
  writeFileSync(input, wavBytes([damage({ ...clip, samples: looped })], clip.rate, 32));
  const [ours, theirs] = [
    [process.execPath, BURIN, command, input, '-o', output],
    peer && ['ffmpeg', '-y', '-i', input, '-af', peer.filter, output],
  ].map((words) => {
    const began = performance.now();
    return words && spawnSync(words[0], words.slice(1)).status === 0 && performance.now() - began;
  });
  scratch.remove();
  if (!ours) throw new Error(`burin ${command} failed.`);
  return {
    work: `\`${command}\` on ${TIMED_SECONDS} s of that, file to file`,
    burin: ms(ours),
    peer: theirs ? `${peer?.name}: ${ms(theirs)}` : '',
    result: `${times((1000 * TIMED_SECONDS) / ours)} real time`,
  };
}

export default async function* ({ music }: { music?: string }): AsyncGenerator<Row> {
  const clips = music
    ? await clipsIn(music)
    : [1, 2, 3].map((seed) => ({
        name: `melody ${seed}`,
        rate: 44100,
        samples: melody(6, 44100, seed),
      }));
  for (const trial of TRIALS) {
    yield await quality(trial, clips);
    yield speed(trial, shortened(clips[0], trial.seconds));
  }
}
