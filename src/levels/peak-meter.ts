// The ballistics of a digital peak meter, by IEC 60268-18: it rises at once, and falls slowly.
import { gainToDb } from '../core/numbers';

const FALL_DB_PER_SECOND = 20 / 1.7;
const HOLD_SECONDS = 1.5;

/** One channel's. Levels are in dBFS, and times in seconds. */
export class PeakMeter {
  level = -Infinity;
  held = -Infinity;
  private fedAt = 0;
  private heldAt = 0;

  /** Takes the largest sample since the last call. */
  feed(peak: number, time: number): void {
    const db = gainToDb(peak);
    this.level = Math.max(db, this.level - FALL_DB_PER_SECOND * (time - this.fedAt));
    this.fedAt = time;
    if (db >= this.held || time - this.heldAt > HOLD_SECONDS)
      [this.held, this.heldAt] = [this.level, time];
  }
}
