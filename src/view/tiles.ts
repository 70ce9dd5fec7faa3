import { overlaps, type Span } from '../core/span';

/** Where a tile lies. Its span is `columns · samplesPerColumn` long, and starts on a multiple. */
export interface TilePlace extends Span {
  readonly channel: number;
  readonly track: string;
  readonly samplesPerColumn: number;
  readonly columns: number;
  readonly draft: boolean;
}

export interface Tile<Data> extends TilePlace {
  readonly data: Data;
  /** The settings that it was made with, as text. */
  readonly look: string;
  /** Whether an edit has reached it since it was made. */
  readonly stale: boolean;
  /** Later tiles have larger numbers. */
  readonly madeAt: number;
}

/** A stretch of one channel that is on screen. */
export interface TileView<Settings> extends Span {
  readonly channel: number;
  /** Tiles stand in for one another only within a track, such as one half of a split view. */
  readonly track: string;
  readonly settings: Settings;
  /** A power of two: see `columnLengthFor`. */
  readonly samplesPerColumn: number;
}

/** The part of a view that one tile fills. */
export interface Piece<Data> extends Span {
  readonly tile: Tile<Data>;
  /** `draft` has the right settings and sound. `exact` has the right resolution as well. */
  readonly quality: Quality;
}

/** From worst to best. */
export const QUALITIES = ['outdated', 'draft', 'exact'] as const;
export type Quality = (typeof QUALITIES)[number];

/** Columns come in powers of two, so that tiles outlast small changes of zoom. */
export function columnLengthFor(samplesPerPixel: number): number {
  return 2 ** Math.max(0, Math.round(Math.log2(samplesPerPixel)));
}

/** The spans of the tiles under `span`, and of `extra` more each side, within the recording. */
export function tilesOver(span: Span, length: number, extra: number, frameCount: number): Span[] {
  const spans: Span[] = [];
  const end = Math.min(frameCount, span.endSample + extra * length);
  const first = Math.max(0, Math.floor(span.startSample / length) - extra);
  for (let startSample = first * length; startSample < end; startSample += length) {
    spans.push({ startSample, endSample: startSample + length });
  }
  return spans;
}

/** Fills as much of a view as the tiles can, each part with the best tile that reaches it. */
export function cover<Candidate extends Tile<unknown>>(
  view: TileView<unknown>,
  tiles: Iterable<Candidate>,
  finestStandIn: number = Infinity,
): (Span & { tile: Candidate; quality: Quality })[] {
  const look = JSON.stringify(view.settings);
  const isCurrent = (tile: Candidate): boolean => tile.look === look && !tile.stale;
  const blur = (tile: Candidate): number =>
    Math.abs(Math.log2(tile.samplesPerColumn / view.samplesPerColumn)) + (tile.draft ? 1.5 : 0);
  // An edit leaves most of a tile true, so a sharp stale tile beats a blurred fresh one.
  const flaws = (tile: Candidate): number =>
    tile.look === look ? blur(tile) + (tile.stale ? 2.75 : 0) : 1000;
  const candidates = [...tiles]
    .filter((tile) => tile.track === view.track && tile.channel === view.channel)
    .filter((tile) => tile.samplesPerColumn * finestStandIn >= view.samplesPerColumn)
    .filter((tile) => overlaps(tile, view))
    .sort((a, b) => flaws(a) - flaws(b) || b.madeAt - a.madeAt);

  const pieces: (Span & { tile: Candidate; quality: Quality })[] = [];
  let gaps: Span[] = [view];
  for (const tile of candidates) {
    const quality = !isCurrent(tile) ? 'outdated' : blur(tile) === 0 ? 'exact' : 'draft';
    gaps = gaps.flatMap((gap) => {
      if (!overlaps(gap, tile)) return [gap];
      const startSample = Math.max(gap.startSample, tile.startSample);
      const endSample = Math.min(gap.endSample, tile.endSample);
      pieces.push({ tile, quality, startSample, endSample });
      return [
        { startSample: gap.startSample, endSample: startSample },
        { startSample: endSample, endSample: gap.endSample },
      ].filter((rest) => rest.startSample < rest.endSample);
    });
  }
  return pieces;
}

/** The worst quality among a view's pieces. A view with a hole in it is outdated. */
export function qualityOf(view: Span, pieces: readonly Piece<unknown>[]): Quality {
  const filled = pieces.reduce((total, piece) => total + piece.endSample - piece.startSample, 0);
  if (filled < view.endSample - view.startSample - 1e-3) return 'outdated';
  return worstOf(pieces.map(({ quality }) => quality));
}

export function worstOf(qualities: readonly Quality[]): Quality {
  return QUALITIES.find((quality) => qualities.includes(quality)) ?? 'exact';
}
