import { css, type PropertyValues } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import type { SeparatedScene } from '../../../src/app/separate/separated-scene';
import { clamp } from '../../../src/core/numbers';
import type { Direction } from '../../../src/spatial/harmonics';
import { valueAt, type SphereMap } from '../../../src/spatial/sphere-map';
import { colourTable, type ColourMap } from '../../../src/view/colour-map';
import { context2d } from '../../../src/view/painter';
import { CanvasElement } from '../../base/canvas-element';
import type { Size } from '../../base/redraw';

const RANGE_DB = 20;
const CAPTION_HEIGHT = 16;
const MARK_RADIUS = 8;
const BEARINGS = ['back', 'left', 'front', 'right', 'back'];

/** One pixel for every 2°, with the left of the scene on the left. */
function pictureOf(energy: SphereMap, colourMap: ColourMap): HTMLCanvasElement {
  const [width, height] = [180, 90];
  const [colours, peak] = [colourTable(colourMap), Math.max(...energy)];
  const image = new ImageData(width, height);
  for (let pixel = 0; pixel < width * height; pixel++) {
    const direction = {
      azimuth: 179 - 2 * (pixel % width),
      elevation: 89 - 2 * Math.floor(pixel / width),
    };
    const level = clamp(1 + (10 * Math.log10(valueAt(energy, direction) / peak)) / RANGE_DB, 0, 1);
    const entry = 4 * Math.round(255 * level);
    image.data.set(colours.subarray(entry, entry + 4), 4 * pixel);
  }
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  context2d(canvas).putImageData(image, 0, 0);
  return canvas;
}

/** The whole sphere, unrolled: the energy from each direction, and a numbered mark for each source. */
@customElement('burin-sphere-map')
export class SphereMapElement extends CanvasElement {
  static override styles = [
    CanvasElement.styles,
    css`
      :host {
        height: ${134 + CAPTION_HEIGHT}px;
      }
    `,
  ];

  @property({ attribute: false }) scene!: SeparatedScene;

  override updated(changed: PropertyValues<this>): void {
    if (changed.has('scene')) this.redraw.request();
  }

  protected draw(context: CanvasRenderingContext2D, { width, height: fullHeight }: Size): void {
    const { energy, sources } = this.scene.separation;
    if (!energy) return;
    const height = fullHeight - CAPTION_HEIGHT;
    context.drawImage(pictureOf(energy, this.editor.display.colourMap.value), 0, 0, width, height);
    drawGrid(context, width, height);

    const gains = this.scene.mixer.gains.value;
    const pointOf = ({ azimuth, elevation }: Direction): [x: number, y: number] => [
      clamp(((180 - azimuth) / 360) * width, MARK_RADIUS, width - MARK_RADIUS),
      clamp(((90 - elevation) / 180) * height, MARK_RADIUS, height - MARK_RADIUS),
    ];
    sources.forEach(({ direction }, index) => {
      if (direction) drawMark(context, `${index + 1}`, pointOf(direction), gains[index] > 0);
    });
  }
}

function drawGrid(context: CanvasRenderingContext2D, width: number, height: number): void {
  context.fillStyle = '#ffffff26';
  for (const share of [0.25, 0.5, 0.75]) {
    context.fillRect(Math.round(share * width), 0, 1, height);
    context.fillRect(0, Math.round(share * height), width, 1);
  }
  Object.assign(context, { font: '11px system-ui, sans-serif', fillStyle: '#a3abb8' });
  Object.assign(context, { strokeStyle: '#000000', lineWidth: 3, lineJoin: 'round' });
  for (const [name, y] of [
    ['up', 12],
    ['down', height - 4],
  ] as const) {
    context.strokeText(name, 4, y);
    context.fillText(name, 4, y);
  }
  BEARINGS.forEach((name, index) => {
    const share = index / (BEARINGS.length - 1);
    context.fillText(name, share * (width - context.measureText(name).width), height + 13);
  });
}

function drawMark(
  context: CanvasRenderingContext2D,
  label: string,
  [x, y]: [number, number],
  isHeard: boolean,
): void {
  context.beginPath();
  context.arc(x, y, MARK_RADIUS, 0, 2 * Math.PI);
  const ink = isHeard ? '#ffffff' : '#7d8594';
  Object.assign(context, { fillStyle: '#14161bd9', strokeStyle: ink, lineWidth: 1.5 });
  context.fill();
  context.stroke();
  Object.assign(context, {
    font: '600 11px system-ui, sans-serif',
    fillStyle: ink,
    textAlign: 'center',
  });
  context.fillText(label, x, y + 4);
}
