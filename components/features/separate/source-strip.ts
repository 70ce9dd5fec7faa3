import type { Signal } from '@preact/signals-core';
import { css, html, type TemplateResult } from 'lit';
import { Download, Headphones, SquarePen, VolumeX, type IconNode } from 'lucide';
import type { SeparatedScene } from '../../../src/app/separate/separated-scene';
import type { Source } from '../../../src/spatial/separation/separate';
import { button, slider } from '../../base/controls';

export const stripStyles = css`
  .strip {
    --label-width: 0px;
    --value-width: 46px;
    padding: 4px 0 0;
    border-top: 1px solid var(--line);
  }
  .strip .head {
    display: flex;
    align-items: center;
    gap: 1px;
  }
  .strip .number {
    flex: none;
    width: 20px;
    margin-right: 6px;
    border: 1.5px solid;
    border-radius: 50%;
    font-size: 11px;
    font-weight: 600;
    line-height: 17px;
    text-align: center;
  }
  .strip .place {
    flex: 1;
  }
  .strip.silent :is(.number, .place) {
    color: var(--muted);
  }
  .strip button.icon {
    width: 26px;
  }
  .strip .field {
    min-height: 26px;
    margin-left: 18px;
  }
  .strip .field > span {
    overflow: hidden;
    white-space: nowrap;
  }
`;

function placeOf({ direction, channel }: Source): { text: string; tooltip: string } {
  if (!direction) return { text: `ch ${channel + 1}`, tooltip: 'The channel where it is loudest' };
  const text = `${direction.azimuth}°, ${direction.elevation}°`.replaceAll('-', '−');
  return { text, tooltip: 'Azimuth, anticlockwise from the front, and elevation' };
}

/** One source: where it is, its solo, mute and gain, and the ways to take it out of the panel. */
export function sourceStrip(scene: SeparatedScene, index: number): TemplateResult {
  const source = scene.separation.sources[index];
  const { gainDb, isMuted, isSolo } = scene.mixer.strips[index];
  const name = `source ${index + 1}`;
  const place = placeOf(source);
  const latch = (label: string, state: Signal<boolean>, icon: IconNode): TemplateResult =>
    button({ label, run: () => (state.value = !state.value) }, { icon, pressed: state.value });
  const isSilent = scene.mixer.gains.value[index] === 0;
  return html`<div
    class="strip ${isSilent ? 'silent' : ''}"
    role="group"
    aria-label="Source ${index + 1}"
  >
    <div class="head">
      <span class="number">${index + 1}</span>
      <span class="place clipped">
        <span title=${place.tooltip}>${place.text}</span>
        <span class="muted" title="Confidence">· ${Math.round(100 * source.confidence)}%</span>
      </span>
      ${latch(`Solo ${name}`, isSolo, Headphones)} ${latch(`Mute ${name}`, isMuted, VolumeX)}
      ${button({ label: `Open ${name} in the editor`, run: () => scene.open(index) }, { icon: SquarePen })}
      ${button({ label: `Export ${name}`, run: () => scene.exportStems([index]) }, { icon: Download })}
    </div>
    ${slider(`Gain of ${name}`, gainDb, { min: -40, max: 12, format: (db) => `${db} dB`, tooltip: `Gain of ${name}` })}
  </div>`;
}
