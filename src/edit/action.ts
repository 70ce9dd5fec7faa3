import type { Resolution } from '../transform/filter';
import type { Region } from './region';

/** What is done to a region. */
export type Action =
  | { readonly kind: 'gain'; readonly gainDb: number }
  /** `strength` is the share of the amplitude that goes, and 1 by default. */
  | { readonly kind: 'erase'; readonly strength?: number }
  /** Silences the rest of the region's channels, from end to end. */
  | { readonly kind: 'keep' }
  /** With `roomTone`, the steady background goes on through the region. */
  | { readonly kind: 'heal'; readonly roomTone?: boolean }
  | { readonly kind: 'phase'; readonly degrees: number }
  /** The region's content replaces that of the same region, moved in time. */
  | { readonly kind: 'paste'; readonly offsetSamples: number };

export type RegionOperation = Action & Resolution & { readonly region: Region };
