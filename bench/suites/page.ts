// The built page in headless Chromium, on its default engine, at 1400 × 850.
import { scratchFolder } from '../../tests/support/command';
import type { Row } from '../measure';
import { interactionRows, strokeRows } from '../page/interaction';
import { longFileRows, openingRow } from '../page/opening';
import { writeMusic } from '../page/sound';

export default async function* page(): AsyncGenerator<Row> {
  const scratch = scratchFolder();
  try {
    const minutes = (count: number): string => writeMusic(scratch.path(`${count}.wav`), 60 * count);
    const fiveMinutes = minutes(5);
    yield await openingRow(fiveMinutes);
    yield* interactionRows(fiveMinutes);
    yield* strokeRows(fiveMinutes);
    yield* longFileRows(minutes(6), minutes(60));
  } finally {
    scratch.remove();
  }
}
