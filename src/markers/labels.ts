// Audacity's label files: a start, an end and a label a line, between tabs.
import type { Marker } from '../audio/audio-file';
import type { RecordingShape } from '../audio/recording';
import { InputError, LimitError } from '../core/errors';
import { formatTime, parseTime } from '../core/quantities';
import { atLine, linesOf, quoted, type TextFile } from '../core/text-file';
import { counted } from '../core/words';
import { inOrderOfTime, markerOver, MOST_MARKERS, tidyLabel } from './markers';

export const LABEL_FILE: TextFile = { noun: 'label file', mostBytes: 4 << 20 };

/** An end and a label are optional. A time may be on the clock, or have a decimal comma. */
const LABEL_LINE = /^(-?\d[\d.,:]*(?:smp)?)(?:\s+(-?\d[\d.,:]*(?:smp)?))?(?:\s(.*))?$/is;
/** Under a label, Audacity gives its frequencies on a line that starts with a backslash. */
const NO_LABEL = /^\s*[\\#]/;
/** What a spreadsheet would take for the start of a formula, or of one in quotes. */
const FORMULA_START = /^[=+\-@"]/;

function markerOf(text: string, sampleRate: number): Marker {
  const [, start, end = start, label = ''] = LABEL_LINE.exec(text.trim()) ?? [];
  if (!start) throw new InputError(`${quoted(text)} does not start with a time in seconds.`);
  const [startSample, endSample] = [start, end].map((time) =>
    time.startsWith('-') ? 0 : parseTime(time.replace(',', '.'), sampleRate),
  );
  if (endSample < startSample)
    throw new InputError(`The end, ${end}, is before the start, ${start}.`);
  return markerOver({ startSample, endSample }, tidyLabel(label));
}

/** A region stops at the recording's end, and a label past it is left out with a warning. */
export function parseLabels(
  content: Uint8Array | string,
  { sampleRate, frameCount }: RecordingShape,
): { markers: Marker[]; warnings: string[] } {
  const lines = linesOf(content, LABEL_FILE).filter(({ text }) => !NO_LABEL.test(text));
  if (lines.length === 0) throw new InputError('The label file holds no labels.');
  if (lines.length > MOST_MARKERS)
    throw new LimitError(
      `The file has ${counted(lines.length, 'label')}, and the limit is ${MOST_MARKERS.toLocaleString('en')}.`,
    );
  const markers = lines
    .map(({ number, text }) => atLine(number, () => markerOf(text, sampleRate)))
    .filter(({ sample }) => sample <= frameCount)
    .map(({ sample, length = 0, label }) =>
      markerOver({ startSample: sample, endSample: Math.min(frameCount, sample + length) }, label),
    );
  const lost = lines.length - markers.length;
  const warning = `Left out ${counted(lost, 'label')} past the end, ${formatTime(frameCount / sampleRate)}.`;
  return { markers: inOrderOfTime(markers), warnings: lost > 0 ? [warning] : [] };
}

/** Six decimals name a sample at rates under 1 MHz. */
export function formatLabels(markers: readonly Marker[], sampleRate: number): string {
  const lines = markers.map(({ sample, length = 0, label }) => {
    const times = [sample, sample + length].map((at) => (at / sampleRate).toFixed(6));
    return `${times.join('\t')}\t${tidyLabel(label).replace(FORMULA_START, ' $&')}\n`;
  });
  return lines.join('');
}
