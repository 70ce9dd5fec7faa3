import { excerptOf, wholeSpan, type Recording } from '../../audio/recording';
import type { Job } from '../../core/job';
import { intersection, widened } from '../../core/span';
import type { Selection } from '../../flow/sampling';
import type { Defect } from '../../restore/defect';
import { detectDefects } from '../../restore/detect';
import { defectAfter } from '../../restore/operation';

/** The detector judges a click by the sound round it. */
const CONTEXT_SECONDS = 1;

/** The events that lie wholly within the selection. */
export async function findInSelection(
  input: Recording,
  { span, channels }: Selection,
  leastStrength: number,
  job: Job,
): Promise<Defect[]> {
  const around =
    intersection(widened(span, Math.ceil(CONTEXT_SECONDS * input.sampleRate)), wholeSpan(input)) ??
    span;
  const excerpt = excerptOf(input, around);
  const { events } = await detectDefects(excerpt, { leastStrength }, job);
  const move = { from: excerpt, to: input, map: [{ from: wholeSpan(excerpt), to: around }] };
  return events
    .flatMap((event) => defectAfter(event, move) ?? [])
    .filter(
      ({ channel, startSample, endSample }) =>
        channels.includes(channel) &&
        startSample >= span.startSample &&
        endSample <= span.endSample,
    );
}
