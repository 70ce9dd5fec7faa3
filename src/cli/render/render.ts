import { basename, extname } from 'node:path';
import { npyHeader } from '../../audio/npy';
import type { Recording } from '../../audio/recording';
import { InputError, LimitError } from '../../core/errors';
import { stepOf, type Job } from '../../core/job';
import { clamp } from '../../core/numbers';
import type { AnalysisRequest } from '../../transform/analysis';
import { CpuAnalyser } from '../../transform/cpu/analyser';
import { analyseRows, spectrogramRows } from '../../transform/cpu/strip-rows';
import { describeSettings } from '../../transform/describe';
import { checkRequest } from '../../transform/settings';
import { analyseVariant, binsOf, isVariant, type Variant } from '../../transform/variants/analyse';
import { rowEdges } from '../../view/frequency-axis';
import { hueLegend, levelLegend } from '../../view/legend';
import { huePalette, levelPalette } from '../../view/palette';
import { checkOutput, openInput, writeAtomically, writeBytes } from '../files';
import { channelsOption, wholeNumberOption } from '../options';
import { progressJob } from '../progress';
import { lookOf, subjectOf, type RenderOptions, type Subject } from './options';

const USUAL_WIDTH = 1600;
const USUAL_TOTAL_HEIGHT = 800;
const MOST_ARRAY_COLUMNS = 2 ** 24;
const MOST_PIXELS_A_SIDE = 16384;
const MOST_PIXELS = 2 ** 26;
/** Columns are made this many at a time, so that memory does not grow with the width. */
const PIECE_COLUMNS = 512;

interface Piece {
  readonly firstColumn: number;
  /** The channel's place among those asked for. */
  readonly lane: number;
  readonly request: AnalysisRequest & Variant;
  readonly job: Job;
}

export async function render(input: string, options: RenderOptions): Promise<void> {
  const kind = extname(options.output).toLowerCase();
  if (kind !== '.png' && kind !== '.npy')
    throw new InputError(`${options.output}: Name a .png or a .npy file.`);
  checkOutput(options.output);
  const { recording } = await openInput(input);
  const subject = subjectOf(options, recording);
  const channels = options.iq ? [0] : channelsOption(options.channel, recording);
  if (kind === '.npy') await writeArray(recording, subject, channels, options);
  else await writePicture(recording, subject, channels, options, basename(input));
}

async function writeArray(
  recording: Recording,
  subject: Subject,
  channels: number[],
  options: RenderOptions,
): Promise<void> {
  const { span, settings } = subject;
  const length = span.endSample - span.startSample;
  const usual = Math.min(length, options.singleFrame ? settings.size : USUAL_WIDTH);
  const width = wholeNumberOption('--width', options.width ?? `${usual}`, 1, MOST_ARRAY_COLUMNS);
  if (width > length)
    throw new InputError(`--width ${width} is more than one column for each of ${length} samples.`);
  if (channels.length > 1 && (settings.quantity ?? 'magnitude') !== 'magnitude')
    throw new InputError(
      `An array holds the ${settings.quantity} of one channel. Name it with --channel.`,
    );
  await writeAtomically(options.output, async (sink) => {
    await sink.write(npyHeader('float32', [width, binsOf(settings)]));
    let power = new Float64Array();
    for (const { lane, request, job } of pieces(subject, channels, width)) {
      const { magnitudes, phases, frequencies } = await (isVariant(request)
        ? analyseVariant(recording, request, job)
        : new CpuAnalyser().analyse(recording, request, job));
      const angles = phases ?? frequencies;
      if (angles) {
        await sink.write(new Uint8Array(angles.buffer as ArrayBuffer));
        continue;
      }
      if (lane === 0) power = new Float64Array(magnitudes.length);
      for (let cell = 0; cell < power.length; cell++) power[cell] += magnitudes[cell] ** 2;
      if (lane < channels.length - 1) continue;
      const rms = new Float32Array(power.map((sum) => Math.sqrt(sum / channels.length)));
      await sink.write(new Uint8Array(rms.buffer));
    }
  });
}

async function writePicture(
  recording: Recording,
  subject: Subject,
  channels: number[],
  options: RenderOptions,
  name: string,
): Promise<void> {
  const { span, settings } = subject;
  const look = lookOf(options, recording);
  const usualHeight = clamp(
    Math.floor(USUAL_TOTAL_HEIGHT / channels.length),
    160,
    USUAL_TOTAL_HEIGHT,
  );
  const width = wholeNumberOption(
    '--width',
    options.width ?? `${USUAL_WIDTH}`,
    1,
    MOST_PIXELS_A_SIDE,
  );
  const height = wholeNumberOption(
    '--height',
    options.height ?? `${usualHeight}`,
    1,
    MOST_PIXELS_A_SIDE,
  );
  if (width * height * channels.length > MOST_PIXELS) {
    throw new LimitError(
      `A picture holds at most ${MOST_PIXELS} pixels. Lower --width or --height.`,
    );
  }
  const { Figure } = await import('./figure');
  const title = `${name}  ·  ${describeSettings(settings)}`;
  const { sampleRate } = recording;
  const hue = settings.quantity === 'magnitude' ? undefined : settings.quantity;
  const legend = hue
    ? hueLegend(hue, sampleRate / settings.size)
    : levelLegend(look, look.colourMap);
  const layout = { ...look, title, legend, span, channels, width, height, sampleRate };
  const figure = await Figure.blank(layout, hue ? huePalette(hue) : levelPalette(look.colourMap));
  const columns = Math.min(width, span.endSample - span.startSample);
  // The bins of I/Q lie like those of a real sound at twice the rate, moved down by half of this one.
  const shiftHz = settings.iq ? sampleRate / 2 : 0;
  const { scale, lowHz, highHz } = look.frequency;
  const band = { scale, lowHz: lowHz + shiftHz, highHz: highHz + shiftHz };
  const edges = rowEdges(band, height, sampleRate + 2 * shiftHz);
  for (const { lane, firstColumn, request, job } of pieces(subject, channels, columns)) {
    const strips = isVariant(request)
      ? [spectrogramRows(await analyseVariant(recording, request, job), edges)]
      : analyseRows(recording, request, edges, job);
    for await (const rows of strips)
      figure.paint(lane, { ...rows, firstColumn: firstColumn + rows.firstColumn }, columns);
  }
  await writeBytes(options.output, figure.png());
}

/** From left to right, with every channel of one piece before the next. */
function* pieces({ span, settings }: Subject, channels: number[], width: number): Generator<Piece> {
  const job = progressJob('Rendering');
  const samplesPerColumn = (span.endSample - span.startSample) / width;
  for (let firstColumn = 0; firstColumn < width; firstColumn += PIECE_COLUMNS) {
    const columns = Math.min(PIECE_COLUMNS, width - firstColumn);
    const startSample = span.startSample + firstColumn * samplesPerColumn;
    const share = (lane: number): number =>
      (firstColumn + (columns * lane) / channels.length) / width;
    for (const [lane, channel] of channels.entries()) {
      const request = { ...settings, channel, startSample, samplesPerColumn, columns };
      checkRequest(request);
      yield { firstColumn, lane, request, job: stepOf(job, share(lane), share(lane + 1)) };
    }
  }
  job.onProgress?.(1);
}
