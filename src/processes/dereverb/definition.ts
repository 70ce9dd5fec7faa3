import * as v from 'valibot';
import { between } from '../../core/schemas';
import { defineProcess } from '../../flow/process';
import { pieceStep } from '../piece';
import { LONGEST_DECAY_SECONDS, reverbPlan } from './plan';

export const dereverb = defineProcess({
  name: 'dereverb',
  title: 'De-reverb',
  group: 'Clean',
  help: 'measure the decay of the room and shorten it',
  scope: 'sound',
  parameters: {
    reduction: {
      type: 'number',
      label: 'Reduction',
      help: 'how far the tail is lowered, at most',
      unit: 'dB',
      least: 0,
      most: 40,
      step: 0.5,
      default: 20,
      live: true,
    },
    decay: {
      type: 'duration',
      label: 'Decay',
      help: 'the time that the room takes to fall by 60 dB; a longer one takes off more',
      most: LONGEST_DECAY_SECONDS,
      unset: 'measured',
      live: true,
    },
  },

  findings: {
    schema: v.strictObject({
      seconds: v.optional(between(0, LONGEST_DECAY_SECONDS)),
      isDry: v.boolean(),
    }),
    async decide(input, { span, channels }, job): Promise<{ seconds?: number; isDry: boolean }> {
      const { measureDecay } = await import('./measure');
      const { seconds, isDry } = await measureDecay(input, span, channels, job);
      return { seconds, isDry };
    },
  },

  step(decision) {
    const { settings, findings, shape } = decision;
    const decaySeconds = settings.decay ?? (findings.isDry ? undefined : findings.seconds);
    if (!decaySeconds || settings.reduction === 0) return { shape };
    const { blockLength } = reverbPlan(shape.sampleRate);
    const room = { decaySeconds, reductionDb: settings.reduction };
    return pieceStep(decision, { margin: blockLength, blockLength }, async (piece) =>
      (await import('./render')).shortenTail(piece, shape.frameCount, room),
    );
  },

  report({ settings, findings: { seconds, isDry } }) {
    const found =
      seconds === undefined
        ? 'The sound never stops for long enough to measure its decay.'
        : `The sound takes about ${seconds} s to die away${isDry ? ', which is dry' : ''}.`;
    const isLeft = settings.decay === undefined && (isDry || seconds === undefined);
    return isLeft ? [found, 'It is left as it is. Give a decay to treat it anyway.'] : [found];
  },
});
