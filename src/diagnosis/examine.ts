// Looks for one fault in a recording.
import { wholeSpan, type Recording } from '../audio/recording';
import { stepOf, type Job } from '../core/job';
import { levelInWords, sentenceOf } from '../core/words';
import { decided, type ProcessOperation } from '../edit/process-operation';
import type { Settings } from '../flow/parameters';
import type { Process } from '../flow/process';
import type { Selection } from '../flow/sampling';
import { formatLevel } from '../levels/levels';
import { measureLevels } from '../levels/measure';
import { declick, declip, decrackle, dehum, denoise, dereverb, normalise } from '../processes';
import { clippedShare, clippingInWords } from '../processes/declip/findings';
import { crackleInWords } from '../processes/decrackle/findings';
import { humInWords, isMains } from '../processes/dehum/findings';
import { assessNoise } from '../processes/denoise/assess';
import { assessReverb } from '../processes/dereverb/assess';
import { countInWords, countKinds } from '../restore/defect';
import { RATES } from '../restore/excerpt';
import type { FaultKind, Proposal, Severity } from './faults';

interface Subject extends Selection {
  readonly recording: Recording;
  decide<Values, Findings>(
    process: Process<Values, Findings>,
    settings: Partial<Values>,
    job: Job,
  ): Promise<ProcessOperation & { findings: Findings }>;
}

type Check = (
  subject: Subject,
  job: Job,
) => Promise<[Severity, description: string, ProcessOperation] | undefined>;

/** From where each measure is moderate, and from where severe. */
const GRADES = {
  clippedShare: [0.001, 0.02],
  clicksPerMinute: [6, 120],
  crackleDb: [-40, -25],
  humDb: [-35, -18],
  noiseDb: [-25, -15],
  decaySeconds: [0.5, 0.9],
  overDb: [1, 6],
};
/** Steady lines that are not on the mains and make up more of the sound than this are taken for music. */
const LOUDEST_STRAY_LINES_DB = -10;
/** Fainter hum is not worth changing every sample for. */
const FAINTEST_HUM_DB = -50;
const PEAK_DB = -1;

function graded(measure: keyof typeof GRADES, value: number): Severity {
  const [moderate, severe] = GRADES[measure];
  return value >= severe ? 'severe' : value >= moderate ? 'moderate' : 'slight';
}

const CHECKS: Record<FaultKind, Check> = {
  async clipping(subject, job) {
    const operation = await subject.decide(declip, {}, job);
    const { findings } = operation;
    if (findings.spans.length === 0) return undefined;
    const share = clippedShare(findings, subject);
    return [graded('clippedShare', share), clippingInWords(findings, subject), operation];
  },

  async clicks({ recording: { sampleRate, frameCount }, channels, decide }, job) {
    if (sampleRate < RATES.least || sampleRate > RATES.most) return undefined;
    const operation = await decide(declick, {}, job);
    const { findings } = operation;
    if (findings.length === 0) return undefined;
    const perMinute = (60 * sampleRate * findings.length) / frameCount / channels.length;
    return [
      graded('clicksPerMinute', perMinute),
      sentenceOf(countInWords(countKinds(findings))),
      operation,
    ];
  },

  async crackle({ decide }, job) {
    const operation = await decide(decrackle, {}, job);
    const { findings } = operation;
    if (!findings.isPresent) return undefined;
    return [graded('crackleDb', findings.levelDb), crackleInWords(findings), operation];
  },

  async hum({ decide }, job) {
    const operation = await decide(dehum, {}, job);
    const { findings } = operation;
    const { family, levelDb } = findings;
    const mayBeMusic = !(family && isMains(family.hz)) && levelDb > LOUDEST_STRAY_LINES_DB;
    if (mayBeMusic || levelDb < FAINTEST_HUM_DB) return undefined;
    return [graded('humDb', levelDb), humInWords(findings), operation];
  },

  async noise({ recording, span, channels, decide }, job) {
    const { isPresent, signalToNoiseDb, settings } = await assessNoise(
      recording,
      span,
      channels,
      stepOf(job, 0, 0.5),
    );
    if (!isPresent) return undefined;
    return [
      graded('noiseDb', -signalToNoiseDb),
      `Steady noise, ${levelInWords(-signalToNoiseDb)}.`,
      await decide(denoise, settings, stepOf(job, 0.5, 1)),
    ];
  },

  async reverberation({ recording, span, channels, decide }, job) {
    const {
      isPresent,
      decaySeconds = 0,
      settings,
    } = await assessReverb(recording, span, channels, stepOf(job, 0, 0.5));
    if (!isPresent) return undefined;
    return [
      graded('decaySeconds', decaySeconds),
      `Speech in a room that rings for ${decaySeconds.toFixed(1)} s.`,
      await decide(dereverb, settings, stepOf(job, 0.5, 1)),
    ];
  },

  async overload({ recording, channels, decide }, job) {
    const { peak } = await measureLevels(recording, { channels }, stepOf(job, 0, 0.5));
    if (peak <= 0) return undefined;
    return [
      graded('overDb', peak),
      `The rebuilt peaks pass full scale by ${formatLevel(peak, 'dB')}, and most files would clip them again.`,
      await decide(normalise, { peak: PEAK_DB }, stepOf(job, 0.5, 1)),
    ];
  },
};

export function examineFor(
  kind: FaultKind,
  recording: Recording,
  channels: readonly number[],
  job: Job,
): Promise<Proposal | undefined> {
  const part = channels.length < recording.channelCount ? { channels } : {};
  const surroundings = { layout: {}, markers: [], files: {} };
  const decide = (({ name }: Process, settings: Settings, share: Job) =>
    decided(
      recording,
      { kind: 'process', name, settings, ...part },
      surroundings,
      share,
    )) as Subject['decide'];
  return CHECKS[kind]({ recording, span: wholeSpan(recording), channels, decide }, job).then(
    (found) =>
      found && { fault: { kind, severity: found[0], description: found[1] }, operation: found[2] },
  );
}
