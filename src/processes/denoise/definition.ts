import { wholeSpan, type Recording } from '../../audio/recording';
import { InputError } from '../../core/errors';
import type { Job } from '../../core/job';
import { range } from '../../core/numbers';
import { formatTime } from '../../core/quantities';
import type { SettingsOf } from '../../flow/parameters';
import { defineProcess, type Question, type Request } from '../../flow/process';
import { pieceStep } from '../piece';
import { curveSchema, formatCurve, MOST_REDUCTION_DB, parseCurve } from './curve';
import { findingsSchema, reportOf, type Findings } from './findings';
import { middleFrameSize } from './print';
import { VOICE_MODEL, voicePlan } from './voice/plan';

/** In middle frames: a long frame, its neighbourhood, and a frame for the blend. */
const MARGIN_FRAMES = 7;
/** In middle frames, about 3 s. The margins then cost a sixth more. */
const BLOCK_FRAMES = 64;

const parameters = {
  voice: {
    type: 'switch',
    label: 'Voice',
    help: 'keep only speech, by a trained model that follows changing noise and needs no print',
    hidden: true,
  },
  reduction: {
    type: 'number',
    label: 'Reduction',
    help: 'how far the noise is lowered, at most',
    unit: 'dB',
    least: 0,
    most: MOST_REDUCTION_DB,
    step: 0.5,
    default: 12,
    live: true,
    hidden: true,
  },
  threshold: {
    type: 'number',
    label: 'Threshold',
    help: 'raise it if bits of noise are left, and lower it if sound is taken too',
    unit: 'dB',
    least: -12,
    most: 12,
    step: 0.5,
    default: 0,
    live: true,
    hidden: true,
  },
  curve: {
    type: 'text',
    label: 'Curve',
    help: 'dB added to the reduction at some frequencies',
    example: '200:-6,4000:0',
    schema: curveSchema,
    parse: parseCurve,
    format: formatCurve,
    unset: 'flat',
    live: true,
    hidden: true,
  },
  noiseFrom: {
    type: 'position',
    label: 'Noise from',
    help: 'the start of a span that holds only noise',
    unset: 'found unaided',
    hidden: true,
  },
  noiseTo: {
    type: 'position',
    label: 'Noise to',
    help: 'the end of that span',
    unset: 'found unaided',
    hidden: true,
  },
  noise: {
    type: 'file',
    label: 'Noise file',
    help: 'a recording of the noise alone',
    hidden: true,
  },
} as const;

export type DenoiseSettings = SettingsOf<typeof parameters>;

function check({ settings }: Request<DenoiseSettings>): void {
  const [hasSpan, hasFile] = [settings.noiseFrom ?? settings.noiseTo, settings.noise].map(
    (setting) => setting !== undefined,
  );
  if (settings.voice && (hasSpan || hasFile))
    throw new InputError('Voice mode takes no noise print. Use one or the other.');
  if (hasSpan && hasFile)
    throw new InputError('Take the noise print from a span or from a file, not from both.');
}

async function decide(
  recording: Recording,
  { settings, span, channels, files, earlier, layout }: Question<DenoiseSettings, Findings>,
  job: Job,
): Promise<Findings> {
  const { findPrint, learnPrint } = await import('./learn');
  const { noiseFrom, noiseTo, noise } = settings;
  const sound = { recording, span, channels };
  if (settings.voice) {
    const { guidesOf } = await import('./voice/guides');
    // The first channel of a scene hears every direction.
    const heard = layout.ambisonic && channels.includes(0) ? [0] : channels;
    const guides = await guidesOf({ ...sound, channels: heard }, job);
    return { source: 'model', model: VOICE_MODEL, guides };
  }
  if (noise !== undefined) {
    const file = files.noise;
    if (!file && earlier?.source === 'file') return earlier;
    if (!file) throw new InputError(`Choose the noise file ${noise} again.`);
    const isAlike = file.channelCount === recording.channelCount;
    const heard = isAlike ? channels : range(file.channelCount);
    const taught = { recording: file, span: wholeSpan(file), channels: heard };
    return { source: 'file', print: await learnPrint(taught, sound, job) };
  }
  if ((noiseFrom ?? noiseTo) !== undefined) {
    const { frameCount, sampleRate } = recording;
    const taught = { startSample: noiseFrom ?? 0, endSample: noiseTo ?? frameCount };
    const [from, to, end] = [taught.startSample, taught.endSample, frameCount].map((sample) =>
      formatTime(sample / sampleRate),
    );
    if (taught.endSample > frameCount || taught.endSample < taught.startSample)
      throw new InputError(`The noise print, ${from} to ${to}, is not a span within 0 to ${end}.`);
    return { source: 'span', print: await learnPrint({ ...sound, span: taught }, sound, job) };
  }
  const found = await findPrint(sound, job);
  if (!found) return { source: 'none' };
  return { source: 'unaided', print: found.print, pauseSeconds: found.pauseSeconds };
}

export const denoise = defineProcess({
  name: 'denoise',
  title: 'De-noise',
  group: 'Clean',
  help: 'lower hiss, rumble and other noise',
  scope: 'sound',
  parameters,
  check,
  findings: { schema: findingsSchema, decide },

  step(decision) {
    const { settings, findings, shape, channels } = decision;
    const isIdle = settings.reduction === 0 && !settings.curve;
    if (findings.source === 'none' || isIdle) return { shape };
    if (findings.source === 'model') {
      const { runIn, blockLength } = voicePlan(shape.sampleRate);
      const chosen = range(channels.length).filter((index) =>
        findings.guides.channels.includes(channels[index]),
      );
      const guides = chosen.length > 0 ? chosen : [0];
      return pieceStep(decision, { margin: runIn, blockLength }, async (piece) =>
        (await import('./voice/render')).keepVoice(piece, guides, findings.guides.gainDb, settings),
      );
    }
    const size = middleFrameSize(shape.sampleRate);
    const layout = { margin: MARGIN_FRAMES * size, blockLength: BLOCK_FRAMES * size };
    return pieceStep(decision, layout, async (piece) =>
      (await import('./shrink')).shrinkNoise(piece, findings.print, settings),
    );
  },

  describe: ({ reduction, voice }) => `De-noise ${voice ? 'voice ' : ''}by ${reduction} dB`,
  report: ({ findings }) => reportOf(findings),
});
