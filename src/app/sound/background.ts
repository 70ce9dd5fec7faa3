import { signal } from '@preact/signals-core';
import { mergedSpans, type Span } from '../../core/span';
import type { Flow } from '../../flow/flow';
import { URGENCY } from '../../flow/shared-work';
import type { Stage } from '../../flow/stage';
import { taskPool } from '../workers/link';
import { openSpill } from './page-cache';

/** The picture's own requests get in first. */
const PAUSE_MS = 400;

/** Renders what edits have altered and nobody has read yet, so that later reads find it ready. */
export class BackgroundRendering {
  /** From 0 to 1, while there is any to do. */
  readonly progress = signal<number | undefined>(undefined);
  private pending: readonly Span[] = [];
  private run?: AbortController;

  constructor(private readonly flow: Flow) {}

  start(stage: Stage, altered: readonly Span[]): void {
    this.stop();
    this.pending = mergedSpans([...this.pending, ...altered]);
    const run = (this.run = new AbortController());
    setTimeout(() => void this.render(stage, run.signal), PAUSE_MS);
  }

  stop(): void {
    this.run?.abort();
    this.progress.value = undefined;
  }

  private async render(stage: Stage, signal: AbortSignal): Promise<void> {
    if (signal.aborted || this.pending.length === 0) return;
    const onProgress = (done: number): void => {
      if (!signal.aborted) this.progress.value = Math.floor(100 * done) / 100;
    };
    await openSpill();
    const reader = { signal, onProgress, urgency: URGENCY.background };
    // A block that fails is reported to whoever reads it.
    await this.flow.prepare(stage, this.pending, reader, taskPool.size).catch(() => undefined);
    if (signal.aborted) return;
    this.pending = [];
    this.progress.value = undefined;
  }
}
