import { signal } from '@preact/signals-core';
import { isFloat } from '../../audio/pcm/formats';
import { isCancellation } from '../../core/errors';
import { intersection, mergedSpans, type Span } from '../../core/span';
import type { ProcessOperation } from '../../edit/operation';
import { lineageOf, type Stage } from '../../flow/stage';
import { NO_OVERS, type Overs } from '../../levels/overs';
import { TaskHandle, type Activity } from '../activity';
import { perDocument, type EditorDocument } from '../document';
import { levelWorker } from './worker';

interface Search {
  readonly stage: Stage;
  readonly place: string;
  readonly overs: Promise<Overs | undefined>;
}

/** Looks for samples that an export would clip, and remembers its last answer. */
export class ClippingCheck {
  readonly running = new TaskHandle();
  private readonly answer = signal<{ search: Search; overs: Overs } | undefined>(undefined);
  private latest?: Search;

  constructor(private readonly document: EditorDocument) {}

  /** Undefined until `find` has answered for these spans of the sound as it is now. */
  knownIn(spans: readonly Span[]): Overs | undefined {
    const answer = this.answer.value;
    return answer && this.concerns(answer.search, spans) ? answer.overs : undefined;
  }

  /** Gives undefined if it was cancelled. */
  find(spans: readonly Span[], activity: Activity): Promise<Overs | undefined> {
    if (this.latest && this.concerns(this.latest, spans)) return this.latest.overs;
    const { stage } = this.document.history.peek();
    const search = {
      stage,
      place: JSON.stringify(spans),
      overs: this.search(stage, spans, activity),
    };
    void search.overs.then((overs) => {
      if (overs) this.answer.value = { search, overs };
      else if (this.latest === search) this.latest = undefined;
    });
    return (this.latest = search).overs;
  }

  /** Adds a step that brings the highest peak of all down to a level. */
  lowerTo(peak: number): Promise<boolean> {
    const { document } = this;
    const draft: ProcessOperation = { kind: 'process', name: 'normalise', settings: { peak } };
    return document.revise('Lower the level', async (history, job) =>
      history.add(await document.decide(draft, history.stage, job), job),
    );
  }

  private concerns({ stage, place }: Search, spans: readonly Span[]): boolean {
    return stage === this.document.history.value.stage && place === JSON.stringify(spans);
  }

  private async search(
    stage: Stage,
    wanted: readonly Span[],
    activity: Activity,
  ): Promise<Overs | undefined> {
    const { file, sounds } = this.document;
    // An integer file has no overs of its own, so only what was changed need be read.
    const isBounded = file.sampleFormat && !isFloat(file.sampleFormat);
    const spans = mergedSpans(
      isBounded
        ? lineageOf(stage).changed.flatMap((one) =>
            wanted.flatMap((span) => intersection(one, span) ?? []),
          )
        : wanted,
    );
    if (spans.length === 0) return NO_OVERS;
    return activity.run(
      'Check for clipping',
      (job) =>
        levelWorker
          .run('overs', { sound: sounds.portable(stage), spans }, job)
          .catch((error: unknown) => {
            if (isCancellation(error)) throw error;
            // The export will meet the same failure, and knows what to offer.
            return NO_OVERS;
          }),
      this.running,
    );
  }
}

export const clippingCheckOf = perDocument((document) => new ClippingCheck(document));
