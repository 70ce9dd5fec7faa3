import { release } from '../../core/memory';
import type { AnalysisSettings } from '../analysis';
import type { StripSource } from '../strip-source';
import { stripOf } from '../strips';
import { bytesToKeep, KeptStage } from './kept-stage';
import { stripRows } from './strip-rows';

export interface RowsOrder {
  readonly id: number;
  readonly settings: AnalysisSettings;
  readonly edges: Float32Array;
  /** Needed the first time, and again if it is no longer held. */
  readonly source?: StripSource;
}

interface Held {
  readonly source: StripSource;
  readonly stage?: KeptStage;
}

/** The sources and stages that a worker holds between one step of a drag and the next. */
export class HeldStrips {
  /** From the one that was used longest ago. */
  private readonly held = new Map<number, Held>();

  /**
   * The order's cells, or nothing if its source is not at hand. Room is made at the cost of strips
   * that are not `inUse`. Where that is too little, the stage is not kept.
   */
  rows(
    { id, settings, edges, source: given }: RowsOrder,
    budgetBytes: number,
    inUse: readonly number[] = [],
  ): Int32Array<ArrayBuffer> | undefined {
    const earlier = this.held.get(id);
    const source = given ?? earlier?.source;
    if (!source) return undefined;
    this.held.delete(id);
    const strip = stripOf(source.request, settings);
    const needed = source.values.byteLength + bytesToKeep(source.request, strip);
    const hasRoom = this.trimTo(budgetBytes - needed, inUse);
    const stage = hasRoom ? (earlier?.stage ?? new KeptStage()) : undefined;
    this.held.set(id, { source, stage });
    return stripRows(source, strip, edges, stage);
  }

  /** Frees the strip's source too, which must be used nowhere else. */
  forget(id: number): void {
    const held = this.held.get(id);
    if (held) release(held.source.values);
    this.drop(id);
  }

  private drop(id: number): void {
    const stage = this.held.get(id)?.stage;
    if (stage) release(stage.planes);
    this.held.delete(id);
  }

  private trimTo(maxBytes: number, inUse: readonly number[]): boolean {
    let bytes = [...this.held.values()].reduce((total, held) => total + bytesOf(held), 0);
    for (const [id, held] of this.held) {
      if (bytes <= maxBytes) break;
      if (inUse.includes(id)) continue;
      bytes -= bytesOf(held);
      this.drop(id);
    }
    return bytes <= maxBytes;
  }
}

function bytesOf({ source, stage }: Held): number {
  return source.values.byteLength + (stage?.planes.byteLength ?? 0);
}
