import { InputError, LimitError } from '../core/errors';
import type { Job } from '../core/job';
import { describeSettings } from '../transform/describe';
import { channelName, lanesOf } from '../view/lanes';
import { context2d } from '../view/painter';
import { drawFrequencyRuler, drawLegend, drawTag, drawTimeRuler } from '../view/rulers';
import { FREQUENCY_RULER_WIDTH, LEGEND_WIDTH, TIME_RULER_HEIGHT } from '../view/rulers';
import type { TimeAxis } from '../view/time-axis';
import { download } from './download';
import type { Editor } from './editor';
import { spectrogramPicture } from './spectrogram';

/** Of the spectrogram without its axes, in pixels. */
export interface PictureSize {
  readonly width: number;
  readonly height: number;
}

const MARGIN = 8;
const TITLE_HEIGHT = 24;
/** With its axes, this is within every browser's largest canvas. */
const SIDE_PIXELS = { least: 100, most: 8192 };
/** The lettering doubles with every so many pixels of width. */
const WIDTH_A_SCALE = 1500;
const POLL_MS = 50;

export function parsePictureSize(text: string): PictureSize {
  const [, width, height] = (/^\s*(\d+)\s*[x×*, ]\s*(\d+)\s*$/i.exec(text) ?? []).map(Number);
  if (width === undefined)
    throw new InputError(`"${text}" is not a size. Write it as 1920 × 1080.`);
  const { least, most } = SIDE_PIXELS;
  if (Math.min(width, height) < least || Math.max(width, height) > most)
    throw new LimitError(`A side of the picture has ${least} to ${most} pixels.`);
  return { width, height };
}

/** Draws the view afresh at a size, and saves it as a PNG with a title and axes. */
export async function savePicture(
  editor: Editor,
  size: PictureSize,
  ratio: number = Math.max(1, Math.floor(Math.min(size.width, 2 * size.height) / WIDTH_A_SCALE)),
): Promise<void> {
  const { document, activity } = editor;
  const shown = document.viewport.time.value;
  const [width, height] = [size.width / ratio, size.height / ratio];
  const time = { ...shown, width, samplesPerPixel: (shown.samplesPerPixel * shown.width) / width };
  await activity.run('Save the picture', async (job) => {
    const canvas = withAxes(
      editor,
      await finishedPicture(editor, time, height, ratio, job),
      time,
      height,
      ratio,
    );
    const png = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
    if (!png) throw new LimitError('The browser has no room for a picture of that size.');
    download(png, `${document.stem}.png`);
  });
}

/** On the CPU engine, whose canvas can have any size and be copied at any time. */
async function finishedPicture(
  editor: Editor,
  time: TimeAxis,
  height: number,
  ratio: number,
  job: Job,
): Promise<HTMLCanvasElement> {
  const picture = spectrogramPicture(editor.document, editor, undefined);
  try {
    while (picture.draw(time, height, ratio) !== 'exact') {
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
      job.signal?.throwIfAborted();
    }
    return picture.canvas;
  } finally {
    picture.dispose();
  }
}

function withAxes(
  editor: Editor,
  picture: HTMLCanvasElement,
  time: TimeAxis,
  height: number,
  ratio: number,
): HTMLCanvasElement {
  const { viewport, shape, source } = editor.document;
  const { drawn, legend, split, splitAt, splitNames } = editor.display;
  const top = TITLE_HEIGHT + TIME_RULER_HEIGHT;
  const canvas = document.createElement('canvas');
  canvas.width = ratio * (FREQUENCY_RULER_WIDTH + time.width + LEGEND_WIDTH);
  canvas.height = ratio * (top + height + MARGIN);
  const context = context2d(canvas);
  context.fillStyle = '#14161b';
  context.fillRect(0, 0, canvas.width, canvas.height);
  const at = (x: number, y: number): CanvasRenderingContext2D => {
    context.setTransform(ratio, 0, 0, ratio, Math.round(ratio * x), Math.round(ratio * y));
    return context;
  };
  const lanes = lanesOf(viewport.channels.value, height);
  drawTag(
    at(FREQUENCY_RULER_WIDTH, 0),
    `${source.name}  ·  ${describeSettings(drawn.value)}`,
    -5,
    6,
  );
  drawTimeRuler(at(FREQUENCY_RULER_WIDTH, TITLE_HEIGHT), time, shape.sampleRate);
  at(0, TITLE_HEIGHT).fillText('Hz', FREQUENCY_RULER_WIDTH - 24, TIME_RULER_HEIGHT / 2);
  drawFrequencyRuler(at(0, top), viewport.frequency.value, lanes);
  drawLegend(at(FREQUENCY_RULER_WIDTH + time.width, top), legend.value, height);
  at(FREQUENCY_RULER_WIDTH, top).drawImage(picture, 0, 0, time.width, height);
  for (const lane of shape.channelCount > 1 ? lanes : [])
    drawTag(context, channelName(lane.channel, shape.channelCount), 4, lane.top + 4);
  if (split.value) {
    const [x, [left, right]] = [splitAt.value * time.width, splitNames.value];
    drawTag(context, left, x - 5, 4, true);
    drawTag(context, right, x + 6, 4);
    context.fillRect(x, 0, 1, height);
  }
  return canvas;
}
