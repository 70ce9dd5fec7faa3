import { isCancellation } from '../core/errors';
import { overlaps, type Span } from '../core/span';
import { cover, tilesOver, type Piece, type Tile, type TilePlace, type TileView } from './tiles';

/** Computes one kind of tile, whose data is `Data`, from settings that are plain JSON. */
export interface TileMaker<Settings, Data> {
  readonly columnsPerTile: number;
  /** How many tiles may be in the making at once. */
  readonly concurrency: number;
  readonly budgetBytes: number;
  /** A tile more than this many times finer than a view does not stand in for it. */
  readonly finestStandIn?: number;
  /** How many times coarser than the view its draft is, or nothing where it needs no draft. */
  draftFactor(samplesPerColumn: number, settings: Settings): number | undefined;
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
  readonly look: string;
  readonly settings: Settings;
}

interface Entry<Settings, Data> extends Order<Settings>, Tile<Data> {
  stale: boolean;
  lastShown: number;
}

/** The widest draft is up to this many times coarser than the exact tiles that follow it. */
const WIDE_RANGE = 8;
/** A tile that failed is tried again after a pause, which doubles each time up to the longest. */
const RETRY_MS = { first: 1000, longest: 30_000 };

interface Failure {
  readonly pauseMs: number;
  /** Absent once the pause is over. */
  timer?: ReturnType<typeof setTimeout>;
}

/**
 * Keeps tiles within a byte budget and decides which to compute next: drafts of what is visible,
 * then the exact tiles, then those just off screen. Work that no view wants any more is cancelled.
 */
export class TileCache<Settings, Data> {
  private readonly entries = new Map<string, Entry<Settings, Data>>();
  private readonly running = new Map<string, [Order<Settings>, AbortController]>();
  private wanted: Order<Settings>[] = [];
  private clock = 0;
  private shownAt = 0;
  private readonly failures = new Map<string, Failure>();

  constructor(
    private readonly maker: TileMaker<Settings, Data>,
    private readonly frameCount: number,
    private readonly events: TileEvents,
  ) {}

  /** The best that is at hand for each view. These views replace the last as the ones to fill. */
  show(views: readonly TileView<Settings>[]): Piece<Data>[][] {
    this.shownAt = ++this.clock;
    const pieces = views.map((view) =>
      cover(view, this.entries.values(), this.maker.finestStandIn),
    );
    for (const { tile } of pieces.flat()) tile.lastShown = this.shownAt;
    const exact = (reach: number): Order<Settings>[] =>
      views.flatMap((view) => this.ordersFor(view, view.samplesPerColumn, false, reach));
    const leftToRight = exact(0).sort((a, b) => a.startSample - b.startSample);
    this.wanted = [...this.draftsFor(views, pieces), ...leftToRight, ...exact(1)];
    // A draft is left to finish: it ends soon, and beats the older picture that it replaces.
    const keys = new Set(this.wanted.map(({ key }) => key));
    for (const [key, [order]] of this.running) if (!order.draft && !keys.has(key)) this.cancel(key);
    for (const key of this.failures.keys()) if (!keys.has(key)) this.forgetFailure(key);
    this.keepToBudget();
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
    for (const key of this.failures.keys()) this.forgetFailure(key);
    this.events.onChange();
  }

  dispose(): void {
    this.wanted = [];
    for (const key of this.failures.keys()) this.forgetFailure(key);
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
    const kind = [track, channel, look, samplesPerColumn, draft].join();
    const spans = tilesOver(view, samplesPerColumn * columns, extraTiles, this.frameCount);
    return spans.map(({ startSample, endSample }) => {
      const key = `${kind},${startSample}`;
      return {
        key,
        channel,
        track,
        settings,
        look,
        samplesPerColumn,
        columns,
        draft,
        startSample,
        endSample,
      };
    });
  }

  /** Drafts go where the picture is missing, much too coarse or made with other settings. */
  private draftsFor(
    views: readonly TileView<Settings>[],
    pieces: readonly Piece<Data>[][],
  ): Order<Settings>[] {
    const drafts = views.flatMap((view, index) => {
      const factor = this.maker.draftFactor(view.samplesPerColumn, view.settings);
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
    // Oldest first, so that settings that keep changing refresh every part of the picture in turn.
    return drafts.sort((a, b) => a.madeAt - b.madeAt).map(({ order }) => order);
  }

  private startWork(): void {
    for (const order of this.wanted) {
      if (this.running.size >= this.maker.concurrency) return;
      const { key, draft } = order;
      const isFresh = this.entries.get(key)?.stale === false;
      if (isFresh || this.running.has(key) || this.failures.get(key)?.timer) continue;
      // Exact tiles are slow, and would share a thread with the drafts.
      if (!draft && [...this.running.values()].some(([other]) => other.draft)) return;
      void this.make(order);
    }
  }

  private async make(order: Order<Settings>): Promise<void> {
    const controller = new AbortController();
    this.running.set(order.key, [order, controller]);
    const { channel, track, startSample, endSample, samplesPerColumn, columns, draft } = order;
    const place = { channel, track, startSample, endSample, samplesPerColumn, columns, draft };
    try {
      const data = await this.maker.make(place, order.settings, controller.signal);
      if (controller.signal.aborted) return this.maker.dispose?.(data);
      this.drop(order.key);
      this.forgetFailure(order.key);
      const now = ++this.clock;
      this.entries.set(order.key, { ...order, data, stale: false, madeAt: now, lastShown: now });
      this.keepToBudget();
      this.events.onChange();
    } catch (error) {
      if (controller.signal.aborted) return;
      if (this.failures.size === 0 && !isCancellation(error)) this.events.onError(error);
      this.retryLater(order.key);
    }
    this.running.delete(order.key);
    this.startWork();
  }

  private retryLater(key: string): void {
    const last = this.failures.get(key)?.pauseMs;
    const failure: Failure = {
      pauseMs: last ? Math.min(2 * last, RETRY_MS.longest) : RETRY_MS.first,
    };
    failure.timer = setTimeout(() => {
      failure.timer = undefined;
      this.startWork();
    }, failure.pauseMs);
    this.failures.set(key, failure);
  }

  private forgetFailure(key: string): void {
    clearTimeout(this.failures.get(key)?.timer);
    this.failures.delete(key);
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
   * Drops what was shown longest ago, but never what is on screen or wanted. The widest tiles go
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
    for (const { key, data, lastShown } of all) {
      if (bytes <= this.maker.budgetBytes) return;
      if (wanted.has(key) || lastShown >= this.shownAt) continue;
      bytes -= this.maker.bytesOf(data);
      this.drop(key);
    }
  }
}
