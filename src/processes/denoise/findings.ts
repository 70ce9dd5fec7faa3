// What De-noise measures before it renders, and how it says so.
import * as v from 'valibot';
import { between } from '../../core/schemas';
import { printSchema, totalDb } from './print';
import { guidesSchema, VOICE_MODEL } from './voice/plan';

export const findingsSchema = v.variant('source', [
  v.strictObject({ source: v.literal('none') }),
  v.strictObject({
    source: v.literal('model'),
    model: v.literal(VOICE_MODEL),
    guides: guidesSchema,
  }),
  v.strictObject({ source: v.picklist(['span', 'file']), print: printSchema }),
  v.strictObject({
    source: v.literal('unaided'),
    print: printSchema,
    pauseSeconds: between(0, 3600),
  }),
]);

export type Findings = v.InferOutput<typeof findingsSchema>;

export function reportOf(findings: Findings): string[] {
  if (findings.source === 'none')
    return ['The sound is silent, or too short to tell its noise. It is left as it is.'];
  if (findings.source === 'model')
    return [`The model ${findings.model} keeps speech. It lowers all else, music included.`];
  const { print } = findings;
  const noiseDb = totalDb(print, print.noiseDb);
  const under = Math.max(0, totalDb(print, print.soundDb) - noiseDb);
  const level = `The noise is at ${noiseDb.toFixed(0).replace('-', '−')} dBFS, ${under.toFixed(0)} dB under the whole sound.`;
  if (findings.source !== 'unaided') return [level];
  return [
    level,
    findings.pauseSeconds > 0
      ? `It was learnt from ${findings.pauseSeconds} s of pauses.`
      : 'With no pause, that is a cautious guess. A print may take off more.',
  ];
}
