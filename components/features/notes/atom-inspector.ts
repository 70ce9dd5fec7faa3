import { effect, signal } from '@preact/signals-core';
import { css, html, nothing, svg, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { afterPause } from '../../../src/app/after-pause';
import { notesViewOf } from '../../../src/app/notes/notes-view';
import { noteName } from '../../../src/core/pitch';
import { formatFrequency } from '../../../src/core/quantities';
import type { AtomPortrait } from '../../../src/notes/atom-portrait';
import { EditorElement } from '../../base/editor-element';

const WIDTH = 266;
const HEIGHT = 52;
const LABEL_HEIGHT = 18;
const FLOOR_DB = -60;
/** Waiting for the pointer to settle spares the notes that it only crosses. */
const DELAY_MS = 30;

interface Plot {
  /** Of the atom's energy, and where that lies. */
  readonly share: number;
  readonly place: string;
  /** x runs to either side of 0, and y from 0 at the bottom to 1. */
  readonly points: readonly (readonly [x: number, y: number])[];
  /** The shaded stretch of x reaches this far to either side. */
  readonly shaded: number;
  readonly ticks: readonly (readonly [x: number, text: string])[];
}

/**
 * Plots the atom of the note under the pointer, in time and in frequency. `data-quality` tells
 * whether the plot has caught up with the pointer.
 */
@customElement('burin-atom-inspector')
export class AtomInspector extends EditorElement {
  static override styles = [
    EditorElement.styles,
    css`
      svg {
        display: block;
        width: 100%;
        height: auto;
        fill: var(--muted);
        font-size: 10px;
        text-anchor: middle;
      }
      polyline {
        fill: none;
        stroke: var(--accent);
        stroke-linejoin: round;
      }
      p {
        margin: 6px 0 4px;
        font-size: 12px;
      }
    `,
  ];

  private readonly shown = signal<{ note: number; atom: AtomPortrait } | undefined>(undefined);
  private stopFollowing?: () => void;

  override connectedCallback(): void {
    super.connectedCallback();
    this.stopFollowing = effect(() => {
      const { basis, inspectedNote, tuningHz, workers } = notesViewOf(this.editor);
      const wanted = { basis: basis.value, note: inspectedNote.value, tuningHz: tuningHz.value };
      this.dataset.quality = 'outdated';
      return afterPause(DELAY_MS, async (isLatest) => {
        try {
          const atom = await workers.measurements.run('portrait', wanted);
          this.shown.value = { note: wanted.note, atom };
          if (isLatest()) this.dataset.quality = 'exact';
        } catch (error) {
          this.editor.activity.report('Plot the atom', error);
        }
      });
    });
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.stopFollowing?.();
  }

  override render(): TemplateResult | typeof nothing {
    if (!this.shown.value) return nothing;
    const { note, atom } = this.shown.value;
    const ms = (tiles: number): string =>
      `${Number((1000 * tiles * atom.tileSeconds).toPrecision(2))} ms`.replace('-', '−');
    return html`
      <p>
        <strong>Atom of ${noteName(note)}</strong>
        <span class="muted">${formatFrequency(atom.lowHz)} to ${formatFrequency(atom.highHz)}</span>
      </p>
      ${plot({
        share: atom.nearCentre,
        place: 'in 5 tiles',
        points: atom.waveform.map(([tiles, value]) => [tiles, 0.5 + 0.47 * value]),
        shaded: 2.5,
        ticks: [-5, -2.5, 0, 2.5, 5].map((tiles) => [tiles, ms(tiles)]),
      })}
      ${plot({
        share: atom.inBand,
        place: 'in its band',
        points: atom.spectrum.map(([pitch, db]) => [pitch, 0.92 * Math.max(0, 1 - db / FLOOR_DB)]),
        shaded: 0.5,
        ticks: [-2, -1, 0, 1, 2].map((step) => [step, noteName(note + step)]),
      })}
    `;
  }
}

function plot({ share, place, points, shaded, ticks }: Plot): TemplateResult {
  const reach = Math.max(...points.map(([x]) => Math.abs(x)));
  const xOf = (x: number): number => (WIDTH / 2) * (1 + x / reach);
  const line = points.map(([x, y]) => `${xOf(x).toFixed(1)},${(HEIGHT * (1 - y)).toFixed(1)}`);
  const percent = `${(100 * share).toFixed(1)}%`;
  return html`<svg
    viewBox="0 0 ${WIDTH} ${HEIGHT + LABEL_HEIGHT}"
    role="img"
    aria-label="${percent} of its energy lies ${place}"
  >
    <rect width=${WIDTH} height=${HEIGHT} rx="4" fill="var(--background)" />
    <rect x=${xOf(-shaded)} width=${xOf(shaded) - xOf(-shaded)} height=${HEIGHT} fill="#8fd8ff1a" />
    <polyline points=${line.join(' ')} stroke-width="0.8" />
    <text x="4" y="11" text-anchor="start" fill="var(--text)">${percent}</text>
    <text x=${WIDTH - 4} y="11" text-anchor="end">${place}</text>
    ${ticks.map(([x, text]) => svg`<text x=${xOf(x)} y=${HEIGHT + 11}>${text}</text>`)}
  </svg>`;
}
