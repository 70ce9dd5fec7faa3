import { wholeSpan } from '../../audio/recording';
import { shifted } from '../../core/span';
import { effectStep } from '../../flow/effect';
import { defineProcess } from '../../flow/process';
import { crackleInWords, crackleSchema, USUAL_THRESHOLD } from './findings';
import { frameSizeAt } from './scale';

const ROUNDS = 8;
const [FRAMES_A_BLOCK, FRAMES_OF_MARGIN] = [64, 4];
/** The sensitivity at the usual threshold, and the points of it that halve the threshold. */
const [USUAL_SENSITIVITY, POINTS_A_HALVING] = [70, 25];

export const decrackle = defineProcess({
  name: 'decrackle',
  title: 'De-crackle',
  group: 'Clean',
  help: 'take off dense, faint ticks',
  scope: 'sound',
  parameters: {
    sensitivity: {
      type: 'number',
      label: 'Sensitivity',
      help: `how faint a tick may be; automatic is ${USUAL_SENSITIVITY} if crackle is found, and otherwise does nothing`,
      unit: '%',
      least: 0,
      most: 100,
      step: 1,
      unset: 'automatic',
      live: true,
    },
  },
  findings: {
    schema: crackleSchema,
    decide: async (input, question, job) =>
      (await import('./survey')).surveyCrackle(input, question, job),
  },
  step(decision) {
    const { findings, settings, shape } = decision;
    const { sampleRate } = shape;
    const { shapes, isPresent } = findings;
    const { sensitivity = USUAL_SENSITIVITY } = settings;
    const threshold = USUAL_THRESHOLD * 2 ** ((USUAL_SENSITIVITY - sensitivity) / POINTS_A_HALVING);
    return effectStep(decision, {
      margin: FRAMES_OF_MARGIN * frameSizeAt(sampleRate),
      blockLength: FRAMES_A_BLOCK * frameSizeAt(sampleRate),
      spans: isPresent || settings.sensitivity !== undefined ? undefined : [],
      async render(channels, startSample) {
        const { crackleOf, Pursuit } = await import('./pursuit');
        const span = shifted(wholeSpan(shape), -startSample);
        return channels.map((samples) => {
          const { ticks } = new Pursuit(samples, { sampleRate, shapes, threshold, span }).run(
            ROUNDS,
          );
          const crackle = crackleOf(ticks, shapes, samples.length);
          for (let n = 0; n < samples.length; n++) samples[n] -= crackle[n];
          return samples;
        });
      },
    });
  },
  report({ findings, settings }) {
    if (findings.isPresent) return [crackleInWords(findings)];
    return settings.sensitivity === undefined
      ? [
          'No steady crackle was found, so nothing changes. Select a part that crackles, or set the sensitivity.',
        ]
      : ['No steady crackle was found. Listen to what is removed, which may be music.'];
  },
});
