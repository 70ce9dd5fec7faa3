import { noteToHz, parseNote } from '../../core/pitch';
import type { Demo } from '../demos/demo';

const SAMPLE_RATE = 44100;
const STEP_SECONDS = 0.22;
const PARTIALS = 6;

/** The first bars of Bach's Prelude in C, BWV 846. Each chord is broken twice. */
const CHORDS = ['C4 E4 G4 C5 E5', 'C4 D4 A4 D5 F5', 'B3 D4 G4 D5 F5', 'C4 E4 G4 C5 E5'];
const FIGURE = [0, 1, 2, 3, 4, 2, 3, 4];

export const WRONG_NOTE_DEMO: Demo = {
  title: 'Wrong note',
  hint: 'A stray F♯5 sounds beside F5 at 0:04.4. In the Notes tab, select it and press Delete.',
  synthesise() {
    const figures = CHORDS.flatMap((chord) => [chord, chord]).map((chord) => chord.split(' '));
    const samples = new Float32Array(SAMPLE_RATE * (8 * figures.length * STEP_SECONDS + 1));
    figures.forEach((names, figure) =>
      FIGURE.forEach((voice, step) => {
        // The two lowest notes are held to the end of the figure.
        strike(samples, parseNote(names[voice]), 8 * figure + step, voice < 2 ? 8 - step : 2);
      }),
    );
    strike(samples, parseNote('F#5'), 20, 5);
    return { sampleRate: SAMPLE_RATE, channels: [samples] };
  },
};

/** A struck string whose upper partials die first, damped after `steps`. */
function strike(samples: Float32Array, note: number, step: number, steps: number): void {
  const start = Math.round(step * STEP_SECONDS * SAMPLE_RATE);
  const heldSeconds = steps * STEP_SECONDS;
  const radiansPerSecond = 2 * Math.PI * noteToHz(note);
  for (let n = 0; n < (heldSeconds + 0.25) * SAMPLE_RATE; n++) {
    const t = n / SAMPLE_RATE;
    const envelope =
      0.16 * Math.min(1, t / 0.008) * Math.exp(-t - Math.max(0, t - heldSeconds) / 0.03);
    const falloff = 0.35 * Math.exp(-t);
    for (let partial = 1, level = envelope; partial <= PARTIALS; partial++, level *= falloff) {
      samples[start + n] += level * Math.sin(partial * radiansPerSecond * t);
    }
  }
}
