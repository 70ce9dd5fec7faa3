import { colourTable } from '../view/colour-map';
import { channelName, lanesOf } from '../view/lanes';
import { context2d } from '../view/painter';
import { lambdaColour } from '../view/palette';
import {
  drawFrequencyRuler,
  drawLegend,
  drawTag,
  drawTimeRuler,
  levelLegend,
  type Legend,
} from '../view/rulers';
import { FREQUENCY_RULER_WIDTH, LEGEND_WIDTH, TIME_RULER_HEIGHT } from '../view/rulers';
import type { Display } from './display';
import { download } from './download';
import type { Editor } from './editor';

const MARGIN = 8;

export function legendOf(display: Display): Legend {
  return display.isLambdaMap.value
    ? { unit: 'λ', bottom: 0, top: 0.9, colourAt: (share) => lambdaColour(0.9 * share) }
    : levelLegend(display.levels.value, colourTable(display.colourMap.value));
}

/** Saves the spectrogram's canvas as a PNG with its axes. `height` is in CSS pixels. */
export function savePicture(editor: Editor, picture: HTMLCanvasElement, height: number): void {
  const { viewport, shape, stem } = editor.document;
  const time = viewport.time.value;
  const ratio = picture.width / time.width;
  const canvas = document.createElement('canvas');
  canvas.width = ratio * (FREQUENCY_RULER_WIDTH + time.width + LEGEND_WIDTH);
  canvas.height = ratio * (TIME_RULER_HEIGHT + height + MARGIN);
  const context = context2d(canvas);
  context.fillStyle = '#14161b';
  context.fillRect(0, 0, canvas.width, canvas.height);
  const at = (x: number, y: number): CanvasRenderingContext2D => {
    context.setTransform(ratio, 0, 0, ratio, Math.round(ratio * x), Math.round(ratio * y));
    return context;
  };
  const lanes = lanesOf(viewport.channels.value, height);
  drawTimeRuler(at(FREQUENCY_RULER_WIDTH, 0), time, shape.sampleRate);
  at(0, 0).fillText('Hz', FREQUENCY_RULER_WIDTH - 24, TIME_RULER_HEIGHT / 2);
  drawFrequencyRuler(at(0, TIME_RULER_HEIGHT), viewport.frequency.value, lanes);
  drawLegend(
    at(FREQUENCY_RULER_WIDTH + time.width, TIME_RULER_HEIGHT),
    legendOf(editor.display),
    height,
  );
  at(FREQUENCY_RULER_WIDTH, TIME_RULER_HEIGHT).drawImage(picture, 0, 0, time.width, height);
  for (const { channel, top } of shape.channelCount > 1 ? lanes : [])
    drawTag(context, channelName(channel, shape.channelCount), 4, top + 4);
  const { split, splitAt, splitNames } = editor.display;
  if (split.value) {
    const [x, [left, right]] = [splitAt.value * time.width, splitNames.value];
    drawTag(context, left, x - 5, 4, true);
    drawTag(context, right, x + 6, 4);
    context.fillRect(x, 0, 1, height);
  }
  canvas.toBlob((png) => png && download(png, `${stem}.png`));
}
