import { release } from '../core/memory';
import { Spill, type SpillFile } from './spill';

export const USUAL_CACHE_BYTES = 32 * 2 ** 20;

/** A reader that crosses from one block to the next needs both, however large they are. */
const LEAST_BLOCKS = 2;

interface Held {
  readonly rows: readonly Float32Array[];
  /** Blocks that only fed other blocks are not worth the disk. */
  readonly isWorthSpilling: boolean;
}

function bytesOf(rows: readonly Float32Array[]): number {
  return rows.reduce((sum, row) => sum + row.byteLength, 0);
}

/** Rendered blocks by their plan's id: the most recent in memory, and others on disk. */
export class BlockCache {
  /** The least recently used first. */
  private readonly held = new Map<number, Held>();
  /** How many readers are at each block. */
  private readonly pins = new Map<number, number>();
  private readonly spill?: Spill;
  private heldBytes = 0;

  constructor(
    private readonly budget: number = USUAL_CACHE_BYTES,
    file?: SpillFile,
  ) {
    this.spill = file && new Spill(file);
  }

  /** In bytes. */
  get capacity(): number {
    return Math.max(this.budget, this.spill?.capacity ?? 0);
  }

  has(id: number): boolean {
    return this.held.has(id) || (this.spill?.has(id) ?? false);
  }

  inMemory(id: number): readonly Float32Array[] | undefined {
    return this.held.get(id)?.rows;
  }

  async onDisk(id: number): Promise<readonly Float32Array[] | undefined> {
    return this.spill?.get(id);
  }

  /** Blocks are freed when they leave memory, so their samples may be touched only within this. */
  async using<Result>(ids: readonly number[], work: () => Promise<Result>): Promise<Result> {
    for (const id of ids) this.pins.set(id, (this.pins.get(id) ?? 0) + 1);
    try {
      return await work();
    } finally {
      for (const id of ids) {
        const others = (this.pins.get(id) ?? 1) - 1;
        if (others > 0) this.pins.set(id, others);
        else this.pins.delete(id);
      }
    }
  }

  /** Also marks a block that is already held as just used. */
  put(id: number, rows: readonly Float32Array[], isWorthSpilling: boolean): void {
    const earlier = this.held.get(id);
    if (earlier) this.held.delete(id);
    else this.heldBytes += bytesOf(rows);
    this.held.set(id, {
      rows: earlier?.rows ?? rows,
      isWorthSpilling: isWorthSpilling || (earlier?.isWorthSpilling ?? false),
    });
    for (const [oldestId, oldest] of this.held) {
      if (this.heldBytes <= this.budget || this.held.size <= LEAST_BLOCKS) break;
      this.held.delete(oldestId);
      this.heldBytes -= bytesOf(oldest.rows);
      if (oldest.isWorthSpilling) this.spill?.put(oldestId, oldest.rows);
      if (!this.pins.has(oldestId)) release(...oldest.rows);
    }
  }
}
