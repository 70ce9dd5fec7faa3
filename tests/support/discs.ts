// Music with a known clean version, and the damage of a disc, at any sample rate.
import { gaussian, seededRandom } from '../../src/dsp/random';

const TURN = 2 * Math.PI;

/** Adds `seconds` of `sound(t)` from `startSample` on, as far as there is room. */
function mix(into, rate, startSample, seconds, sound) {
  const length = Math.min(Math.round(seconds * rate), into.length - startSample);
  for (let n = 0; n < length; n++) into[startSample + n] += sound(n / rate);
  return into;
}

/** Overlapping struck notes over a faint hiss, all below 3.6 kHz so that every rate holds them. */
export function music(seconds, rate = 44100, seed = 1) {
  const random = seededRandom(seed);
  const samples = Float32Array.from({ length: seconds * rate }, () => 3e-4 * gaussian(random));
  for (let at = 0; at < seconds; at += 0.31) {
    const hz = 196 * 2 ** (Math.floor(19 * random()) / 12);
    for (let partial = 1; partial <= 6; partial++) {
      const envelope = (t) => Math.min(1, t / 0.01) * Math.exp(-(5 + partial) * t);
      const sound = (t) =>
        (0.12 / partial ** 1.5) * envelope(t) * Math.sin(TURN * partial * hz * t);
      mix(samples, rate, Math.round(at * rate), 1.2, sound);
    }
  }
  return samples;
}

/** A sharp edge with a smooth tail, a millisecond in all. */
export function addClick(into, rate, startSample, height = 0.3) {
  const shape = (t) => Math.exp(-t / 0.00015) * Math.cos(TURN * 1900 * t);
  return mix(into, rate, startSample, 0.001, (t) => height * shape(t));
}

/** Two milliseconds of noise, then a low ringing that falls in pitch. */
export function addPulse(into, rate, startSample, height = 0.4) {
  const random = seededRandom(startSample);
  mix(into, rate, startSample, 0.002, () => height * (2 * random() - 1));
  const cycles = (t) => 28 * t + 1.5 * (1 - Math.exp(-t / 0.02));
  const ringing = (t) => 0.8 * height * Math.exp(-t / 0.045) * Math.sin(TURN * cycles(t));
  return mix(into, rate, startSample + Math.round(0.002 * rate), 0.4, ringing);
}

/** A copy with a defect at each of the given times in seconds. */
export function damaged(clean, rate, { clicks = [], pulses = [] }) {
  const samples = clean.slice();
  for (const at of clicks) addClick(samples, rate, Math.round(at * rate));
  for (const at of pulses) addPulse(samples, rate, Math.round(at * rate));
  return samples;
}

/** A hand drum: a sudden slap of noise, and a skin that rings on. */
export function addDrumStroke(into, rate, startSample) {
  const random = seededRandom(startSample);
  const slap = (t) => 0.15 * Math.exp(-t / 0.012) * gaussian(random);
  const skin = (t) =>
    0.25 * Math.exp(-t / 0.09) * (Math.sin(TURN * 95 * t) + Math.sin(TURN * 430 * t));
  return mix(into, rate, startSample, 0.5, (t) => slap(t) + skin(t));
}

/** A bass drum with no slap: as low and as sudden as a pulse's tail. */
export function addKick(into, rate, startSample) {
  const sound = (t) =>
    0.4 * Math.min(1, t / 0.004) ** 2 * Math.exp(-t / 0.04) * Math.sin(TURN * 66 * t);
  return mix(into, rate, Math.round(startSample), 0.3, sound);
}

/** A loud brass chord, with harmonics up to 10 kHz and a breathy edge, that swells and fades. */
export function addBrass(into, rate, startSample, seconds) {
  const random = seededRandom(3);
  const swell = (t) => Math.sin((Math.PI * t) / seconds) ** 2;
  mix(into, rate, startSample, seconds, (t) => 0.09 * swell(t) * gaussian(random));
  for (const pitch of [233, 293, 349]) {
    for (let hz = pitch; hz < 10_000; hz += pitch) {
      const phase = TURN * random();
      mix(
        into,
        rate,
        startSample,
        seconds,
        (t) => 0.018 * swell(t) * Math.sin(TURN * hz * t + phase),
      );
    }
  }
  return into;
}
