import { dbToGain } from '../../core/numbers';
import { effectStep } from '../../flow/effect';
import { defineProcess } from '../../flow/process';
import { effortOf } from './effort';
import { clippingInWords, clippingSchema, levelsInWords } from './findings';

const FRAMES_A_BLOCK = 16;
const FRAMES_OF_MARGIN = 2;

export const declip = defineProcess({
  name: 'declip',
  title: 'De-clip',
  group: 'Clean',
  help: 'rebuild the peaks that clipping cut off',
  scope: 'sound',
  parameters: {
    level: {
      type: 'number',
      label: 'Clipping level',
      help: 'take every sample from this level up as clipped',
      unit: 'dB',
      least: -60,
      most: 0,
      step: 0.1,
      unset: 'automatic',
    },
    quality: {
      type: 'choice',
      label: 'Quality',
      help: 'best takes five times as long',
      choices: { usual: 'Usual', best: 'Best' },
      default: 'usual',
      live: true,
    },
  },
  findings: {
    schema: clippingSchema,
    holdPositions: true,
    async decide(input, question, job) {
      const { findClipping } = await import('./find');
      const { level } = question.settings;
      // An integer file's largest sample lies a step short of full scale.
      const given = level === undefined ? undefined : Math.min(dbToGain(level), 127 / 128);
      return findClipping(input, question, given, job);
    },
  },
  step(decision) {
    const { findings, settings, shape } = decision;
    const effort = effortOf(settings.quality, shape.sampleRate);
    const frameSize = Math.max(...effort.frameSizes);
    return effectStep(decision, {
      margin: FRAMES_OF_MARGIN * frameSize,
      blockLength: FRAMES_A_BLOCK * frameSize,
      spans: findings.spans,
      async render(channels, startSample) {
        const { rebuildClipped } = await import('./rebuild');
        return channels.map((samples, at) =>
          rebuildClipped(samples, startSample, shape.sampleRate, findings.levels[at] ?? {}, effort),
        );
      },
    });
  },
  report(decision) {
    const { findings } = decision;
    if (findings.clippedCount === 0) return ['No clipping was found.'];
    if (findings.spans.length === 0) {
      return [
        `Clipping at ${levelsInWords(findings)} lasts under a millisecond in all. It is left alone unless you set the level.`,
      ];
    }
    return [clippingInWords(findings, decision)];
  },
});
