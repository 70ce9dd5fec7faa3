import { noteName } from '../../core/pitch';
import { isBlackKey, pitchToY, rowOf, visibleNotes, type PitchAxis } from './pitch-axis';

const IVORY = '#d9dce3';
const EBONY = '#14161b';
const BLACK_KEY_LENGTH = 0.52;
/** From this height of a row on, every white key has room for its name. */
const ROOMY_ROW = 12;
const NAME = { width: 16, height: 10 };

/** Draws a keyboard whose keys line up with the roll's rows. `tintOf` colours the keys that are lit. */
export function drawKeyboard(
  context: CanvasRenderingContext2D,
  axis: PitchAxis,
  width: number,
  tintOf: (note: number) => string | undefined,
): void {
  const notes = visibleNotes({ bottom: axis.bottom - 1, top: axis.top + 1 });
  const isRoomy = axis.height / (axis.top - axis.bottom) >= ROOMY_ROW;
  Object.assign(context, { textAlign: 'right', textBaseline: 'middle' });
  const names = [];
  for (const note of notes.filter((key) => !isBlackKey(key))) {
    // A white key reaches to the middle of each black key beside it.
    const top = Math.round(pitchToY(axis, note + (isBlackKey(note + 1) ? 1 : 0.5)));
    const bottom = Math.round(pitchToY(axis, note - (isBlackKey(note - 1) ? 1 : 0.5)));
    context.fillStyle = tintOf(note) ?? IVORY;
    context.beginPath();
    context.roundRect(0, top, width, bottom - top - 1, [0, 2, 2, 0]);
    context.fill();
    if (isRoomy || note % 12 === 0) names.push({ note, y: (top + bottom) / 2 });
  }
  for (const { note, y } of names) {
    // On narrow keys, the gaps between them would strike through the name.
    context.fillStyle = tintOf(note) ?? IVORY;
    if (!isRoomy)
      context.fillRect(
        width - NAME.width - 2,
        y - NAME.height / 2 - 1,
        NAME.width + 2,
        NAME.height + 1,
      );
    const isC = note % 12 === 0;
    context.font = `${isC ? 600 : 400} ${NAME.height}px system-ui, sans-serif`;
    context.fillStyle = isC ? EBONY : '#555c6a';
    context.fillText(noteName(note), width - 3, y);
  }
  for (const note of notes.filter(isBlackKey)) {
    const { y, height } = rowOf(axis, note);
    context.fillStyle = tintOf(note) ?? EBONY;
    context.strokeStyle = EBONY;
    context.beginPath();
    context.roundRect(-1, y + 0.5, Math.round(BLACK_KEY_LENGTH * width) + 0.5, height - 2, 1.5);
    context.fill();
    context.stroke();
  }
}
