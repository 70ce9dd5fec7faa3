// Pieces with known notes, and how well a list of found notes matches them.
import { noteToHz } from '../../src/core/pitch';
import { seededRandom } from '../../src/dsp/random';
import { noise } from './signals';

/** `partial(h)` is a harmonic's amplitude. Times are in seconds, and vibrato in semitones. */
export const INSTRUMENTS = {
  struck: {
    partial: (h) => Math.abs(Math.sin(0.39 * h + 0.5)) / h ** 1.3,
    attack: 0.004,
    decay: 0.7,
    stiffness: 2e-4,
    vibrato: 0,
  },
  bowed: {
    partial: (h) => (h === 1 ? 0.6 : 1 / (h - 1)),
    attack: 0.05,
    decay: 9,
    stiffness: 0,
    vibrato: 0.15,
  },
  reed: {
    partial: (h) => (h % 2 ? 1 : 0.15) / h,
    attack: 0.02,
    decay: 9,
    stiffness: 0,
    vibrato: 0,
  },
};

const SCALE = [0, 2, 4, 5, 7, 9, 11];
const RELEASE_SECONDS = 0.03;
const LOWEST_OF_VOICE = [67, 55, 43];

/** Independent voices an octave apart, in quavers to minims, with repeated notes and chance unisons of partials. */
export function madePiece(instrument, voices, seconds, rate, seed) {
  const { partial, attack, decay, stiffness, vibrato } = INSTRUMENTS[instrument];
  const random = seededRandom(seed);
  const samples = noise(seconds * rate, 3e-4, seed);
  const notes = [];
  for (const lowest of voices === 1 ? [55] : LOWEST_OF_VOICE.slice(0, voices)) {
    for (let time = 0.2; time < seconds - 1.2;) {
      const length = 0.25 * [1, 1, 2, 2, 4][Math.floor(5 * random())];
      const note =
        lowest +
        SCALE[Math.floor(7 * random())] +
        (voices === 1 ? 12 * Math.floor(3 * random()) - 12 : 0);
      const [level, held] = [0.05 + 0.07 * random(), length - 0.05];
      const startSample = Math.round(time * rate);
      notes.push({ note, startSample, endSample: startSample + Math.round(held * rate), level });
      for (let h = 1; h <= 14 && h * noteToHz(note) < 0.45 * rate; h++) {
        const step = (2 * Math.PI * noteToHz(note) * h * Math.sqrt(1 + stiffness * h * h)) / rate;
        let phase = 2 * Math.PI * random();
        for (let n = 0; n < (held + RELEASE_SECONDS) * rate; n++) {
          const t = n / rate;
          const envelope =
            Math.min(1, t / attack, 1 + (held - t) / RELEASE_SECONDS) *
            Math.exp((-t * Math.sqrt(h)) / decay);
          phase += step * (1 + 0.0578 * vibrato * Math.sin(35 * t));
          samples[startSample + n] += level * partial(h) * envelope * Math.sin(phase);
        }
      }
      time += length;
    }
  }
  return { samples, notes };
}

/** A note counts if its pitch is right and it starts within 50 ms, as in the MIREX evaluations. */
export function scoreOf(found, notes, rate) {
  const unmatched = new Set(found);
  const pairs = notes.flatMap((known) => {
    const match = [...unmatched].find(
      ({ note, startSample }) =>
        note === known.note && Math.abs(startSample - known.startSample) <= 0.05 * rate,
    );
    return unmatched.delete(match) ? [[known, match]] : [];
  });
  return {
    precision: pairs.length / found.length,
    recall: pairs.length / notes.length,
    pairs,
    unmatched,
  };
}
