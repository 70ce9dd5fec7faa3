import { isCancellation } from '../core/errors';
import { overlaps, type Span } from '../core/span';
import { cover, tilesOver, type Piece, type Tile, type TilePlace, type TileView } from './tiles';

/** Computes one kind of tile, whose data is `Data`, from settings that are plain JSON. */
export interface TileMaker<Settings, Data> {
  readonly columnsPerTile: number;
  /** How many tiles may be in the making at once. */
  readonly concurrency: number;
  readonly budgetBytes: number;
  /** How many times coarser than the view its draft is, or nothing where it needs no draft. */
  draftFactor(samplesPerColumn: number): number | undefined;
  /** How far beyond its own span a tile looks, in samples. */
  margin(settings: Settings): number;
  make(place: TilePlace, settings: Settings, signal: AbortSignal): Promise<Data>;
  bytesOf(data: Data): number;
  dispose?(data: Data): void;
}

export interface TileEvents {
  /** A tile arrived or went stale, so what `show` returns has changed. */
  onChange(): void;
  onError(error: unknown): void;
}

interface Order<Settings> extends TilePlace {
  readonly key: string;
  readonly track: string;
  readonly look: string;
  readonly settings: Settings;
}

interface Entry<Settings, Data> extends Order<Settings>, Tile<Data> {
  stale: boolean;
  lastShown: number;
}

/** The widest draft is up to this many times coarser than the exact tiles that follow it. */
const WIDE_RANGE = 8;

/**
 * Keeps tiles within a byte budget and decides which to compute next: drafts of what is visible,
 * then the exact tiles, then those just off screen. Work that no view wants any more is cancelled.
 */
export class TileCache<Settings, Data> {
  private readonly entries = new Map<string, Entry<Settings, Data>>();
  private readonly running = new Map<string, [Order<Settings>, AbortController]>();
  private wanted: Order<Settings>[] = [];
  private clock = 0;
  private failed = false;

  constructor(
    private readonly maker: TileMaker<Settings, Data>,
    private readonly frameCount: number,
    private readonly events: TileEvents,
  ) {}

  /** The best that is at hand for each view. These views replace the last as the ones to fill. */
  show(views: readonly TileView<Settings>[]): Piece<Data>[][] {
    const now = ++this.clock;
    const pieces = views.map((view) => cover(view, this.entries.values()));
    for (const { tile } of pieces.flat()) tile.lastShown = now;
    const exact = (reach: number): Order<Settings>[] =>
      views.flatMap((view) => this.ordersFor(view, view.samplesPerColumn, false, reach));
    const leftToRight = exact(0).sort((a, b) => a.startSample - b.startSample);
    this.wanted = [...this.draftsFor(views, pieces), ...leftToRight, ...exact(1)];
    // A draft is left to finish: it ends soon, and beats the older picture that it replaces.
    const keys = new Set(this.wanted.map(({ key }) => key));
    for (const [key, [order]] of this.running) if (!order.draft && !keys.has(key)) this.cancel(key);
    this.startWork();
    return pieces;
  }

  /** Marks what an edit reaches. Stale tiles are still shown until their successors arrive. */
  invalidate(edits: readonly (Span & { readonly channel: number })[]): void {
    const isReached = (order: Order<Settings>): boolean => {
      const margin = this.maker.margin(order.settings);
      const reach = {
        startSample: order.startSample - margin,
        endSample: order.endSample + margin,
      };
      return edits.some((edit) => edit.channel === order.channel && overlaps(edit, reach));
    };
    for (const entry of this.entries.values()) entry.stale ||= isReached(entry);
    for (const [key, [order]] of this.running) if (isReached(order)) this.cancel(key);
    this.failed = false;
    this.events.onChange();
  }

  dispose(): void {
    this.wanted = [];
    for (const key of this.running.keys()) this.cancel(key);
    for (const key of this.entries.keys()) this.drop(key);
  }

  private ordersFor(
    view: TileView<Settings>,
    samplesPerColumn: number,
    draft: boolean,
    extraTiles: number,
  ): Order<Settings>[] {
    const { channel, track, settings } = view;
    const look = JSON.stringify(settings);
    const columns = this.maker.columnsPerTile;
    return tilesOver(view, samplesPerColumn * columns, extraTiles, this.frameCount).map((span) => ({
      ...span,
      ...{ channel, track, settings, look, samplesPerColumn, columns, draft },
      key: [track, channel, look, samplesPerColumn, draft, span.startSample].join(),
    }));
  }

  /** Drafts go where the picture is missing, much too coarse or made with other settings. */
  private draftsFor(
    views: readonly TileView<Settings>[],
    pieces: readonly Piece<Data>[][],
  ): Order<Settings>[] {
    const drafts = views.flatMap((view, index) => {
      const factor = this.maker.draftFactor(view.samplesPerColumn);
      if (!factor) return [];
      const coarse = view.samplesPerColumn * factor;
      return this.ordersFor(view, coarse, true, 0).flatMap((order) => {
        const there = pieces[index].filter((piece) => overlaps(piece, order));
        const lengthIn = (span: Span): number =>
          Math.min(span.endSample, order.endSample) - Math.max(span.startSample, order.startSample);
        const served = there
          .filter(({ tile }) => tile.look === order.look && tile.samplesPerColumn <= coarse)
          .reduce((total, piece) => total + lengthIn(piece), 0);
        const madeAt = Math.max(0, ...there.map(({ tile }) => tile.madeAt));
        return served < lengthIn(view) - 1e-3 ? [{ order, madeAt }] : [];
      });
    });
    // Oldest first, so that a dragged slider refreshes every part of the picture in turn.
    return drafts.sort((a, b) => a.madeAt - b.madeAt).map(({ order }) => order);
  }

  private startWork(): void {
    for (const order of this.wanted) {
      if (this.failed || this.running.size >= this.maker.concurrency) return;
      const isFresh = this.entries.get(order.key)?.stale === false;
      if (!isFresh && !this.running.has(order.key)) void this.make(order);
    }
  }

  private async make(order: Order<Settings>): Promise<void> {
    const controller = new AbortController();
    this.running.set(order.key, [order, controller]);
    const { channel, startSample, endSample, samplesPerColumn, columns, draft } = order;
    const place = { channel, startSample, endSample, samplesPerColumn, columns, draft };
    try {
      const data = await this.maker.make(place, order.settings, controller.signal);
      if (controller.signal.aborted) return this.maker.dispose?.(data);
      this.drop(order.key);
      const now = ++this.clock;
      this.entries.set(order.key, { ...order, data, stale: false, madeAt: now, lastShown: now });
      this.keepToBudget();
      this.events.onChange();
    } catch (error) {
      if (controller.signal.aborted || isCancellation(error)) return;
      // Asking again at once would fail again, for ever.
      if (!this.failed) this.events.onError(error);
      this.failed = true;
    }
    this.running.delete(order.key);
    this.startWork();
  }

  private cancel(key: string): void {
    this.running.get(key)?.[1].abort();
    this.running.delete(key);
  }

  private drop(key: string): void {
    const entry = this.entries.get(key);
    if (entry) this.maker.dispose?.(entry.data);
    this.entries.delete(key);
  }

  /**
   * Drops what was shown longest ago, but never what a view is waiting for. The widest tiles go
   * last, since they are the slowest to make and every zooming out needs them.
   */
  private keepToBudget(): void {
    const all = [...this.entries.values()];
    let bytes = all.reduce((total, { data }) => total + this.maker.bytesOf(data), 0);
    if (bytes <= this.maker.budgetBytes) return;
    const wanted = new Set(this.wanted.map(({ key }) => key));
    const current = all.filter(({ look }) => look === this.wanted[0]?.look);
    const widest = Math.max(...current.map(({ samplesPerColumn }) => samplesPerColumn));
    const wide = new Set(current.filter((tile) => tile.samplesPerColumn >= widest / WIDE_RANGE));
    all.sort((a, b) => Number(wide.has(a)) - Number(wide.has(b)) || a.lastShown - b.lastShown);
    for (const { key, data } of all) {
      if (bytes <= this.maker.budgetBytes) return;
      if (wanted.has(key)) continue;
      bytes -= this.maker.bytesOf(data);
      this.drop(key);
    }
  }
}
