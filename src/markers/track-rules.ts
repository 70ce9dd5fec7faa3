/** What counts as a gap between tracks. */
export interface TrackRules {
  readonly gapSeconds: number;
  /** Sound that is shorter belongs to the nearer track. */
  readonly shortestSeconds: number;
  /** What stays below this is silence. By default it is found from the recording's own noise. */
  readonly silenceLufs?: number;
}

/** Bands on a record lie 2 s or more apart, and rests within a piece are seldom as long. */
export const USUAL_TRACK_RULES: TrackRules = { gapSeconds: 1.5, shortestSeconds: 10 };
