import { isWide } from '../layering';
import type { SourceRequest } from '../strip-source';
import type { StageName } from '../strip-work';
import type { Strip } from '../strips';

/** The last stage of a strip that a drag leaves alone: a rule's layers, or the spectra of one λ. */
export interface Stage {
  readonly name: StageName;
  readonly key: string;
  /** For each four columns. */
  readonly planeCount: number;
}

/** Nothing is worth keeping where the window follows λ, or the source is spectra already. */
export function stageToKeep(request: SourceRequest, { plan, stride }: Strip): Stage | undefined {
  if (plan.rule !== 'single')
    return { name: 'layers', key: `${plan.keys.layers}/${stride}`, planeCount: plan.layers.length };
  if (isWide(request) || !plan.usesFrameWindow) return undefined;
  return { name: 'spectra', key: `${plan.keys.spectra}/${stride}`, planeCount: 2 };
}

export function bytesToKeep(request: SourceRequest, strip: Strip): number {
  const planeCount = stageToKeep(request, strip)?.planeCount ?? 0;
  return planeCount * strip.columns * (strip.plan.size / 2) * Float32Array.BYTES_PER_ELEMENT;
}

/** Where a strip's stage stays from one frame to the next, as copies of the workspace's planes. */
export class KeptStage {
  key?: string;
  planes = new Uint8Array();
  /** For `sparse`, the sums of the survey. */
  sums = new Uint8Array();

  /** Forgets what it holds, and makes room for so many bytes of planes. */
  clear(bytes: number): void {
    this.key = undefined;
    if (this.planes.length !== bytes) this.planes = new Uint8Array(bytes);
  }
}
