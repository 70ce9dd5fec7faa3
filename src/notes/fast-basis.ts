// Local cosines along the frequency axis: exactly orthonormal, in O(N log N).
import { noteToHz } from '../core/pitch';
import { dct4, fastLength } from '../dsp/fourier';
import { padded, tilesOf, type Band, type BasisRequest, type SemitoneBasis } from './basis';
import { highestNote, LOWEST_NOTE, notesFrom } from './note-range';

/** How far two bands reach into each other, as a share of the narrower. */
export const OVERLAP = 0.2;

/** Its sine is a band's weight, which goes from 0 to 1 as `depth` into the band goes from −1 to 1. */
export function crossingAngle(depth: number): number {
  return (Math.PI / 4) * (1 + Math.sin((Math.PI / 2) * depth));
}

export class FastBasis implements SemitoneBasis {
  readonly length: number;
  readonly bands: readonly Band[];

  constructor({ length, sampleRate, tuningHz }: BasisRequest) {
    this.length = fastLength(length);
    const nyquistHz = sampleRate / 2;
    const notes = notesFrom(LOWEST_NOTE, highestNote(sampleRate, tuningHz));
    const quarterTones = notesFrom(LOWEST_NOTE, LOWEST_NOTE + notes.length).map((note) =>
      Math.min(nyquistHz, noteToHz(note - 0.5, tuningHz)),
    );
    const edgesHz = [0, ...quarterTones, nyquistHz];
    const edges = edgesHz.map((hz) => Math.round((this.length * hz) / nyquistHz));
    this.bands = [undefined, ...notes, undefined].map((note, index) => {
      const tileCount = edges[index + 1] - edges[index];
      const [lowHz, highHz] = edgesHz.slice(index);
      const tileLength = this.length / Math.max(1, tileCount);
      return { note, lowHz, highHz, offset: edges[index], tileCount, tileLength };
    });
  }

  analyse(samples: ArrayLike<number>, only?: ReadonlySet<Band>): Float64Array {
    const values = padded(samples, this.length);
    dct4(values);
    this.foldEdges(values, 1);
    for (const band of this.bands) {
      if (only && !only.has(band)) tilesOf(values, band).fill(0);
      else dct4(tilesOf(values, band));
    }
    return values;
  }

  synthesise(coefficients: Float64Array): Float64Array {
    const values = coefficients.slice();
    for (const band of this.bands) {
      const tiles = tilesOf(values, band);
      if (!isSilent(tiles)) dct4(tiles);
    }
    this.foldEdges(values, -1);
    dct4(values);
    return values;
  }

  /** Rotates the pairs of frequencies mirrored about each edge, one way or back. */
  private foldEdges(spectrum: Float64Array, direction: 1 | -1): void {
    for (let index = 1; index < this.bands.length; index++) {
      const { offset: edge, tileCount } = this.bands[index];
      const overlap = Math.round(OVERLAP * Math.min(tileCount, this.bands[index - 1].tileCount));
      for (let step = 0; step < overlap; step++) {
        const angle = crossingAngle((step + 0.5) / overlap);
        const own = Math.sin(angle);
        const other = direction * Math.cos(angle);
        const left = spectrum[edge - 1 - step];
        const right = spectrum[edge + step];
        spectrum[edge + step] = own * right + other * left;
        spectrum[edge - 1 - step] = own * left - other * right;
      }
    }
  }
}

function isSilent(values: Float64Array): boolean {
  for (let index = 0; index < values.length; index++) if (values[index] !== 0) return false;
  return true;
}
