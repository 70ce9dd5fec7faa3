import { lengthOf, shifted } from '../../core/span';
import { effectStep } from '../../flow/effect';
import { defineProcess } from '../../flow/process';
import type { Family } from './family';
import {
  frameSizeAt,
  HIGHEST_HZ,
  humInWords,
  humSchema,
  LEAST_SECONDS,
  LOWEST_HZ,
  SAME_HZ,
  type Hum,
} from './findings';

/** About twelve seconds, and three on each side. Many channels take shorter blocks, to spare memory. */
const [FRAMES_A_BLOCK, FRAMES_OF_MARGIN, MOST_BLOCK_SAMPLES] = [64, 16, 1 << 22];
/** How much faster than the mains each kind of hum may change. */
const RESTLESSNESS = { steady: 0.1, usual: 1, restless: 100 };

/** In the order of subtraction. A line that lies on a harmonic and keeps its own time would be spoilt by it, and goes first. */
function familiesOf({ family, others }: Hum, harmonicsOnly: boolean): Family[] {
  const lines = others.map(({ hz }) => ({ hz, guides: [1], harmonicCount: 1 }));
  if (!family) return harmonicsOnly ? [] : lines;
  const isOnHarmonic = ({ hz }: Family): boolean =>
    Math.abs(hz - family.hz * Math.round(hz / family.hz)) < SAME_HZ;
  const strays = harmonicsOnly ? [] : lines.filter((line) => !isOnHarmonic(line));
  return [...lines.filter(isOnHarmonic), family, ...strays];
}

export const dehum = defineProcess({
  name: 'dehum',
  title: 'De-hum',
  group: 'Clean',
  help: 'subtract mains hum, buzz and other steady lines',
  scope: 'sound',
  parameters: {
    frequency: {
      type: 'number',
      label: 'Fundamental',
      help: 'the frequency of the hum, to within 2 %',
      unit: 'Hz',
      least: 30,
      most: 1000,
      logarithmic: true,
      unset: 'automatic',
    },
    upTo: {
      type: 'number',
      label: 'Up to',
      help: 'leave the lines above this frequency',
      unit: 'Hz',
      least: LOWEST_HZ,
      most: HIGHEST_HZ,
      logarithmic: true,
      unset: 'all',
      live: true,
    },
    hum: {
      type: 'choice',
      label: 'The hum is',
      help: 'how fast the hum may change; following it faster takes more music with it',
      choices: { steady: 'Steady', usual: 'Drifting', restless: 'Restless' },
      default: 'usual',
      live: true,
    },
    harmonicsOnly: {
      type: 'switch',
      label: 'Harmonics only',
      help: 'leave steady lines that are no harmonic of the hum, such as a drone',
      live: true,
    },
  },
  findings: {
    schema: humSchema,
    decide: async (input, question, job) =>
      (await import('./survey')).surveyHum(input, question, question.settings.frequency, job),
  },
  step(decision) {
    const { findings, settings, shape, span, channels } = decision;
    const { upTo = Infinity, harmonicsOnly } = settings;
    const families = familiesOf(findings, harmonicsOnly)
      .map((one) => ({
        ...one,
        harmonicCount: Math.min(one.harmonicCount, Math.floor(upTo / one.hz)),
      }))
      .filter(({ harmonicCount }) => harmonicCount > 0);
    const frameSize = frameSizeAt(shape.sampleRate);
    const isLarge = FRAMES_A_BLOCK * frameSize * channels.length > MOST_BLOCK_SAMPLES;
    return effectStep(decision, {
      margin: FRAMES_OF_MARGIN * frameSize,
      blockLength: (isLarge ? FRAMES_OF_MARGIN : FRAMES_A_BLOCK) * frameSize,
      spans: families.length > 0 ? undefined : [],
      async render(blocks, startSample) {
        const [{ Spectra }, { subtractFamily }] = await Promise.all([
          import('./spectra'),
          import('./family'),
        ]);
        return blocks.map((samples) => {
          const spectra = new Spectra(
            samples,
            shape.sampleRate,
            frameSize,
            shifted(span, -startSample),
          );
          for (const one of families) subtractFamily(spectra, one, RESTLESSNESS[settings.hum]);
          return spectra.resynthesise();
        });
      },
    });
  },
  report({ findings, span, shape }) {
    if (findings.family || findings.others.length > 0) return [humInWords(findings)];
    return lengthOf(span) < LEAST_SECONDS * shape.sampleRate
      ? ['It takes a second of sound to tell hum from a note, so nothing changes.']
      : ['No hum was found. If you hear some, set its fundamental.'];
  },
});
