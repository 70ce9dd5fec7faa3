// Repair's quality and speed, beside ffmpeg's adeclick where that is installed. `--music FOLDER`
// takes clean recordings, and `--grooves FOLDER` groove noise to cut real clicks from. Without
// them both are synthetic.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { recordingOf } from '../../src/audio/recording';
import { seededRandom, type Random } from '../../src/dsp/random';
import { largestMagnitude } from '../../src/dsp/statistics';
import { detect, repair } from '../../src/library';
import { BURIN, scratchFolder } from '../../tests/support/command';
import { addClick, addPulse, music } from '../../tests/support/discs';
import { wavBytes } from '../../tests/support/plain-wav';
import { snrDb } from '../../tests/support/signals';
import { ms, times, type Row } from '../measure';
import { clipsIn, type Clip } from '../recordings';

const RATE = 44100;
const CLICK = { before: 24, length: 88, fade: 18, perRecording: 10 };
/** Milder than adeclick's defaults, which harm clean music. */
const ADECLICK = 'adeclick=m=s:t=4:b=10';

type Damage = (into: Float32Array, rate: number, at: number, random: Random) => unknown;

/** The sharpest clicks of a recording, levelled at both ends and peaking at 1. */
function clicksOf({ samples, rate }: Clip): Float32Array[] {
  const steps = samples.map((value, n) => Math.abs(value - (samples[n - 4] ?? value)));
  steps.fill(0, 0, CLICK.length).fill(0, -CLICK.length);
  return Array.from({ length: CLICK.perRecording }, () => {
    const peak = steps.indexOf(largestMagnitude(steps));
    steps.fill(0, Math.max(0, peak - rate / 50), peak + rate / 50);
    const cut = samples.slice(peak - CLICK.before, peak - CLICK.before + CLICK.length);
    const click = cut.map((value, n) => {
      const ground = cut[0] + ((cut[cut.length - 1] - cut[0]) * n) / (cut.length - 1);
      return (value - ground) * Math.min(1, n / CLICK.fade, (cut.length - n) / CLICK.fade);
    });
    const height = largestMagnitude(click);
    return click.map((value) => value / height);
  });
}

function clickDamage(shapes: Float32Array[]): Damage {
  return (into, _, at, random) => {
    const height = Math.sign(random() - 0.5) * 0.06 * 7 ** random();
    shapes[Math.floor(shapes.length * random())].forEach(
      (value, n) => (into[at + n] += height * value),
    );
  };
}

const pulseDamage: Damage = (into, rate, at, random) =>
  addPulse(into, rate, at, Math.sign(random() - 0.5) * (0.2 + 0.3 * random()));

function damagedEvery(seconds: number, damage: Damage, { samples, rate }: Clip): Float32Array {
  const [damaged, random] = [samples.slice(), seededRandom(samples.length)];
  for (let at = 0.3; at < samples.length / rate - 1; at += seconds)
    damage(damaged, rate, Math.round((at + 0.4 * seconds * random()) * rate), random);
  return damaged;
}

async function byBurin(samples: Float32Array, rate: number): Promise<Float32Array> {
  const recording = recordingOf([samples], rate);
  return (await repair(recording, await detect(recording))).read(0, 0, samples.length);
}

function byFfmpeg(samples: Float32Array, rate: number): Float32Array | undefined {
  const flags = `-v error -f f32le -ar ${rate} -i - -af ${ADECLICK} -f f32le -`.split(' ');
  const { status, stdout } = spawnSync('ffmpeg', flags, { input: samples, maxBuffer: 2 ** 30 });
  return status === 0 ? new Float32Array(new Uint8Array(stdout).buffer) : undefined;
}

function summary(figures: number[], isGain: boolean): string {
  if (figures.some(Number.isNaN)) return '';
  const worst = Math.min(...figures).toFixed(1);
  const mean = figures.reduce((a, b) => a + b) / figures.length;
  const untouched = figures.filter((snr) => snr === Infinity).length;
  return isGain
    ? `mean ${mean.toFixed(1)} dB, worst ${worst} dB`
    : `${untouched} of ${figures.length} untouched, worst ${worst} dB`;
}

/** With `spoil`, the gain in SNR. Without, the SNR of clean music after repair. */
async function quality(
  work: string,
  clips: Clip[],
  spoil?: (clip: Clip) => Float32Array,
): Promise<Row> {
  const [ours, theirs] = [[], []];
  for (const clip of clips) {
    const input = spoil?.(clip) ?? clip.samples;
    const figure = (output?: Float32Array): number =>
      output ? snrDb(clip.samples, output) - (spoil ? snrDb(clip.samples, input) : 0) : NaN;
    ours.push(figure(await byBurin(input, clip.rate)));
    theirs.push(figure(byFfmpeg(input, clip.rate)));
  }
  const peer = summary(theirs, !!spoil);
  return { work, burin: summary(ours, !!spoil), peer: peer && `adeclick: ${peer}` };
}

function speed(loop: Float32Array, rate: number): Row {
  const scratch = scratchFolder();
  const [input, output] = [scratch.path('in.wav'), scratch.path('out.wav')];
  const minutes = new Float32Array(300 * rate).map((_, n) => 0.9 * loop[n % loop.length]);
  writeFileSync(input, wavBytes([minutes, minutes.toReversed()], rate, 24));
  const [burin, peer] = [
    [process.execPath, BURIN, 'repair', input, '-o', output],
    ['ffmpeg', '-y', '-i', input, '-af', 'adeclick', '-c:a', 'pcm_s24le', output],
  ].map(([program, ...args]) => {
    const began = performance.now();
    return spawnSync(program, args).status === 0 ? performance.now() - began : NaN;
  });
  scratch.remove();
  if (Number.isNaN(burin)) throw new Error('burin repair failed.');
  const work = 'Find and repair 2,400 clicks in 5 stereo minutes, file to file';
  if (Number.isNaN(peer)) return { work, burin: ms(burin) };
  return { work, burin: ms(burin), peer: `adeclick: ${ms(peer)}`, result: times(peer / burin) };
}

export default async function* (options: {
  music?: string;
  grooves?: string;
}): AsyncGenerator<Row> {
  const recorded = options.music
    ? await clipsIn(options.music)
    : [1, 2, 3].map((seed) => ({ name: '', rate: RATE, samples: music(8, RATE, seed) }));
  const clips = recorded.map((clip) => {
    const gain = 0.5 / largestMagnitude(clip.samples);
    return { ...clip, samples: clip.samples.map((value) => gain * value) };
  });
  const shapes = options.grooves
    ? (await clipsIn(options.grooves))
        .filter(({ samples, rate }) => samples.length > rate)
        .flatMap(clicksOf)
    : [addClick(new Float32Array(CLICK.length), RATE, 0, 1)];
  const clicked = (clip: Clip): Float32Array => damagedEvery(0.25, clickDamage(shapes), clip);
  yield await quality('Clicks, SNR gained', clips, clicked);
  yield await quality('Long pulses, SNR gained', clips, (clip) =>
    damagedEvery(0.9, pulseDamage, clip),
  );
  yield await quality('Clean music, SNR after repair', clips);
  yield speed(clicked(clips[0]), clips[0].rate);
}
