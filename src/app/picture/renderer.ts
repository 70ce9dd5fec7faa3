import type { Job } from '../../core/job';
import type { AnalysisSettings } from '../../transform/analysis';
import type { SourceRequest } from '../../transform/strip-source';
import { stripOf, type Strip } from '../../transform/strips';
import type { PaneLook, Resident, Scene } from '../../view/painter';
import type { Quality } from '../../view/tiles';
import type { PortableSound } from '../workers/portable-sound';

/** What the cells of a strip on screen are to be. */
export interface Order<Data extends Resident = Resident> extends PaneLook {
  readonly resident: Data;
  /** Cells that were made under this key have the right settings. */
  readonly key: string;
}

/** One engine's way from sources to pixels. */
export interface Renderer<Data extends Resident> {
  readonly canvas: HTMLCanvasElement;
  /** For the strips that are not on screen. */
  readonly budgetBytes: number;
  /** Whether cells are made for the screen's rows, and not for every bin. */
  readonly makesRows: boolean;
  load(sound: PortableSound, request: SourceRequest, look: PaneLook, job: Job): Promise<Data>;
  bytesOf(resident: Data): number;
  unload?(resident: Data): void;
  /** Brings every order to its settings, as exactly as one frame allows, and paints the scene. */
  draw(scene: Scene<Data>, orders: readonly Order<Data>[]): void;
  dispose(): void;
}

/** A source of another frame size stands in for a while, and follows λ meanwhile. */
export function settingsFor(request: SourceRequest, settings: AnalysisSettings): AnalysisSettings {
  return { ...settings, size: request.size, singleFrameOrigin: request.singleFrameOrigin };
}

export function cellsKey(request: SourceRequest, look: PaneLook, makesRows: boolean): string {
  return stripOf(request, look.settings).plan.keys.cells + (makesRows ? look.rowsKey : '');
}

export function stripFor({ resident, settings }: Order, stride: number = 1): Strip {
  return stripOf(resident.request, settings, stride);
}

export function qualityOfOrder({ resident: { made }, key }: Order): Quality {
  return made?.key !== key ? 'outdated' : made.strip.stride > 1 ? 'draft' : 'exact';
}
