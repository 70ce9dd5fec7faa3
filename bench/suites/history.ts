// Strokes and undo on a long history, beside the last commit that kept edits as samples.
import { scratchFolder } from '../../tests/support/command';
import type { Row } from '../measure';
import { historyRows } from '../page/interaction';
import { writeMusic } from '../page/sound';

export default async function* (): AsyncGenerator<Row> {
  const scratch = scratchFolder();
  try {
    yield* historyRows(writeMusic(scratch.path('music.wav'), 300), '0e35696');
  } finally {
    scratch.remove();
  }
}
